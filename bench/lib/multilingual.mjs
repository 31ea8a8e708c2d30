// Inputs that are not all ASCII. Each export takes a size in MB and gives the path of a file, unless it says otherwise.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { cached, dataPath, dataset } from './data.mjs';
import { prose } from './datasets.mjs';
import { Random } from './random.mjs';

const NAMES = 'Ana José Zoë Björn Łukasz Mei Омар Søren Chloé Ivan Priya Noah Ömer Emma Δάφνη Kenji Tom Lucía'.split(
  ' ',
);
const FAMILIES = 'Smith Müller García Nowak Иванов Dubois Rossi Tanaka Novák Jones Öztürk Silva Brown Khan'.split(' ');
const CITIES = 'Zürich Paris Kraków Москва Lisbon Malmö 東京 Oslo Córdoba Leeds Αθήνα Dublin'.split(' ');
const WORDS = 'gift fragile café urgent naïve return доставка spare blue größe bulk 再送 sample late paid'.split(' ');
const DOMAINS = ['example.com', 'example.org', 'mail.example.net', 'bücher.example'];
const DELIVERIES = [...Array(17).fill('sent'), 'deferred', 'deferred', 'bounced'];
const YEAR_START = Date.UTC(2025, 0, 1);
const SMALL_FILE = 50_000;

/** These make up about a third of the characters of the prose. */
const LETTERS = { e: 'é', o: 'ö', r: 'р', i: 'い', t: 'τ' };
/** A log keeps the words that the jobs look for, and gets a message with a third of its bytes. */
const MESSAGE = ' запрос обработан, 完了 déjà réglé à Zürich\n';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const several = (count, make) => Array.from({ length: count }, make);
const stamp = (time) => `${new Date(time).toISOString().slice(0, 19)}Z`;
const person = (random) => `${random.pick(NAMES)} ${random.pick(FAMILIES)}`;
const words = (random, least, most) => several(random.between(least, most), () => random.zipf(WORDS));

/** As many bytes as an ASCII file has, of which a third of the characters are changed. */
export function accented(path) {
  return cached(`accented-${basename(path)}`, (append) => {
    const text = readFileSync(path, 'latin1');
    for (let start = 0, size = 0; size < text.length && start < text.length;) {
      const end = text.indexOf('\n', start + 100_000) + 1 || text.length;
      const part = text.slice(start, end);
      const changed = Buffer.from(
        path.endsWith('.log') ? part.replaceAll('\n', MESSAGE) : part.replace(/[eorit]/g, (letter) => LETTERS[letter]),
      );
      append(changed);
      size += changed.length;
      start = end;
    }
  });
}

export const accentedProse = (mb) => accented(prose(mb));

/** Time, host, queue id, to=<ADDRESS>, delay=SECONDS, size BYTES, status=WORD and a subject, between spaces. */
export const mailLog = dataset('mail.log', function* () {
  const random = new Random(21);
  for (let time = YEAR_START; ; time += random.between(0, 9000)) {
    const origin = `${stamp(time)} mx${random.between(1, 9)} ${random.between(2 ** 28, 2 ** 31).toString(16)}:`;
    const to = `to=<${random.pick(NAMES).toLowerCase()}${random.between(1, 999)}@${random.pick(DOMAINS)}>`;
    const cost = `delay=${random.between(1, 9999) / 100} size ${random.between(500, 99_999)}`;
    const subject = random.chance(0.0001) ? 'quarantined' : words(random, 1, 4).join(' ');
    yield utf8(`${origin} ${to} ${cost} status=${random.pick(DELIVERIES)} ${subject}\n`);
  }
});

/** The paths of the mail log's lines in files of 50 KB. */
export function mailFiles(mb) {
  const folder = dataPath(`${mb}mb-mail`);
  const bytes = readFileSync(mailLog(mb));
  const parts = [];
  for (let start = 0; start < bytes.length; start += parts.at(-1).length)
    parts.push(bytes.subarray(start, bytes.indexOf('\n', start + SMALL_FILE) + 1 || bytes.length));
  if (!existsSync(folder)) {
    mkdirSync(`${folder}.part`, { recursive: true });
    parts.forEach((part, number) => writeFileSync(`${folder}.part/${number}.log`, part));
    renameSync(`${folder}.part`, folder);
  }
  return parts.map((_, number) => `${folder}/${number}.log`);
}

/** Names of files, each ended by a NUL, as `find -print0` writes them. */
export const fileNames = dataset('names.nul', function* () {
  const random = new Random(22);
  for (;;) {
    const name = `${words(random, 1, 3).join(' ')} ${random.between(1, 9999)}`;
    const suffix = random.pick(['txt', 'pdf', 'jpg', 'jpg', 'odt', 'tar.gz']);
    yield utf8(`./home/${random.pick(NAMES)}/${random.pick(CITIES)}/${name}.${suffix}\0`);
  }
});

/** One note in ten needs quotes. */
export const purchases = dataset('purchases.csv', function* () {
  const random = new Random(23);
  yield 'id,day,name,city,quantity,cents,note\n';
  for (let id = 1; ; id++) {
    const day = new Date(YEAR_START + random.between(0, 729) * 86_400_000).toISOString();
    const note = words(random, 1, 5).join(' ');
    const buyer = [`${day.slice(8, 10)}/${day.slice(5, 7)}/${day.slice(0, 4)}`, person(random), random.pick(CITIES)];
    const goods = [random.between(1, 50), random.between(99, 99_999), random.chance(0.1) ? `"${note}, ""ok"""` : note];
    yield utf8(`${[id, ...buyer, ...goods].join(',')}\n`);
  }
});

/** JSON Lines, with a nested object and two arrays. */
export const posts = dataset('posts.jsonl', function* () {
  const random = new Random(24);
  for (let id = 1; ; id++) {
    const post = {
      id,
      author: { name: person(random), city: random.pick(CITIES) },
      title: words(random, 2, 7).join(' ') + (random.chance(0.05) ? ' "draft"' : ''),
      likes: random.between(0, 5000),
      tags: words(random, 1, 5),
      scores: several(random.between(1, 6), () => random.between(0, 100)),
      public: random.chance(0.8),
    };
    yield utf8(`${JSON.stringify(post)}\n`);
  }
});

/** Pairs of logfmt, of which the message needs quotes. */
export const serviceLog = dataset('service.logfmt', function* () {
  const random = new Random(25);
  for (let time = YEAR_START; ; time += random.between(0, 900)) {
    const level = random.zipf(['info', 'debug', 'warn', 'error']);
    const what = `msg="${words(random, 2, 6).join(' ')}" city=${random.pick(CITIES)} ms=${random.between(1, 2000)}`;
    yield utf8(`time=${stamp(time)} level=${level} ${what}${level === 'error' ? ' retry=true' : ''}\n`);
  }
});

/** The Combined Log Format. */
export const accessLog = dataset('access.log', function* () {
  const random = new Random(26);
  const agents = ['Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0', 'curl/8.5.0'];
  for (let time = YEAR_START; ; time += random.between(0, 900)) {
    const [, day, month, year, clock] = new Date(time).toUTCString().split(' ');
    const who = `192.0.2.${random.between(1, 254)} - - [${day}/${month}/${year}:${clock} +0000]`;
    const request = `"GET /${words(random, 1, 3).join('/')} HTTP/1.1" ${random.zipf([200, 304, 404, 301, 500])}`;
    const referer = random.chance(0.5) ? '-' : `https://${random.pick(DOMAINS)}/`;
    yield utf8(`${who} ${request} ${random.between(100, 90_000)} "${referer}" "${random.zipf(agents)}"\n`);
  }
});

/** Amounts with two decimal places, of 50,000 accounts. */
export const payments = dataset('payments.csv', function* () {
  const random = new Random(27);
  yield 'time,account,name,amount\n';
  for (let time = YEAR_START; ; time += random.between(0, 9000)) {
    const amount = (random.between(1, 99_999) / 100).toFixed(2);
    yield utf8(`${stamp(time)},AC-${random.between(100_000, 149_999)},${person(random)},${amount}\n`);
  }
});
