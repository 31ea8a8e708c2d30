// The benchmark's inputs. Each export takes a size in MB and gives the path of a file.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { cached, dataset } from './data.mjs';
import { Random } from './random.mjs';

const COMMON_WORDS = 'the of and to a in is that it was for on with as be at by this from or'.split(' ');
const ONSETS = 'b c d f g h l m n p r s t v w br ch cl pr sh st th tr'.split(' ');
const RHYMES = 'a e i o u an ar en er es in ing ion it on or ou'.split(' ');
const LEVELS = [...Array(15).fill('INFO'), 'DEBUG', 'DEBUG', 'WARN', 'WARN', 'ERROR'];
const METHODS = ['GET', 'GET', 'GET', 'GET', 'GET', 'POST', 'POST', 'PUT', 'DELETE'];
const STATUSES = [...Array(12).fill(200), 201, 204, 301, 304, 400, 404, 404, 500];
const AREAS = ['api/users', 'api/orders', 'api/search', 'static/img', 'static/js', 'account', 'cart'];
const EVENTS = ['Timeout waiting for upstream', 'read timeout', 'TIMEOUT in pool', 'cache miss', 'retrying'];
const REGIONS = ['north', 'south', 'east', 'west', 'central', 'coast', 'islands', 'overseas'];
const YEAR_START = Date.UTC(2025, 0, 1);
const CUSTOMERS_PER_MB = 2000;

const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const capitalized = (word) => word[0].toUpperCase() + word.slice(1);
const address = (random) => `10.${random.between(0, 31)}.${random.between(0, 255)}.${random.between(1, 254)}`;
const resource = (random) => `/${random.pick(AREAS)}/${random.between(1, 99_999)}`;
const customerId = (index) => `C${String(index).padStart(7, '0')}`;

/** Distinct words, the most frequent first. */
function vocabulary(random, size) {
  const words = new Set(COMMON_WORDS);
  while (words.size < size) {
    const syllables = random.between(1, words.size < 500 ? 2 : 3);
    words.add(several(syllables, () => random.pick(ONSETS) + random.pick(RHYMES)).join(''));
  }
  return [...words];
}

function* paragraphTexts() {
  const random = new Random(1);
  const words = vocabulary(random, 50_000);
  const word = () => random.zipf(words);
  const clause = () => several(random.between(3, 12), word).join(' ');
  const sentence = () => `${capitalized(several(random.between(1, 3), clause).join(', '))}.`;
  for (;;) yield several(random.between(2, 20), sentence).join(' ');
}

/** Paragraphs in lines of up to 70 columns, with blank lines between. */
export const prose = dataset('prose.txt', function* () {
  for (const text of paragraphTexts()) yield `${text.replace(/(.{1,70})(?: |$)/g, '$1\n')}\n`;
});

/** The same paragraphs, each on one long line. */
export const paragraphs = dataset('paragraphs.txt', function* () {
  for (const text of paragraphTexts()) yield `${text}\n\n`;
});

/** Time, host, level, address, method, path, status, bytes, user=NAME, took=Nms and a message, between spaces. */
export const logs = dataset('server.log', function* () {
  const random = new Random(2);
  const users = vocabulary(random, 5000).slice(COMMON_WORDS.length);
  for (let time = YEAR_START; ; time += random.between(0, 200)) {
    const origin = `${new Date(time).toISOString()} web-${random.between(1, 24)} ${random.pick(LEVELS)}`;
    const request = `${address(random)} ${random.pick(METHODS)} ${resource(random)}`;
    const response = `${random.pick(STATUSES)} ${random.between(100, 50_000)}`;
    const cost = `user=${random.zipf(users)} took=${Math.floor(12_000 ** random.fraction())}ms`;
    const event = random.chance(0.1) ? random.pick(EVENTS) : 'request served';
    yield `${origin} ${request} ${response} ${cost} ${random.chance(0.001) ? 'deadlock detected' : event}\n`;
  }
});

/** The same log, with one of 100 tenants before each line. */
export const tenantLogs = dataset('tenants.log', function* (mb) {
  const random = new Random(11);
  for (;;)
    for (const [line] of readFileSync(logs(mb), 'latin1').matchAll(/.*\n/g)) yield `t${random.between(1, 100)} ${line}`;
});

/** Short lines of an address and a path, most of them repeats. */
export const visits = dataset('visits.txt', function* (mb) {
  const random = new Random(3);
  const lines = several(mb * 5000, () => `${address(random)} ${resource(random)}\n`);
  for (;;) yield random.zipf(lines);
});

/** Order number, customer, region, product, quantity, cents, date and a note, between tabs. */
export const orders = dataset('orders.tsv', function* (mb) {
  const random = new Random(4);
  const words = vocabulary(random, 2000);
  const days = several(365, (day) => new Date(YEAR_START + day * 86_400_000).toISOString().slice(0, 10));
  for (let order = 1; ; order++) {
    const buyer = `${customerId(random.between(0, mb * CUSTOMERS_PER_MB - 1))}\t${random.pick(REGIONS)}`;
    const goods = `${random.pick(words)}\t${random.between(1, 50)}\t${random.between(99, 999_999)}`;
    const note = several(random.between(1, 6), () => random.zipf(words)).join(' ');
    yield `${order}\t${buyer}\t${goods}\t${random.pick(days)}\t${note}\n`;
  }
});

/** Customer and name, between tabs, for nine in ten of the customers in that many MB of orders. */
export const customers = (mb) =>
  cached(`${mb}mb-customers.tsv`, (append) => {
    const random = new Random(5);
    const names = vocabulary(random, 5000).map(capitalized);
    const row = (index) => `${customerId(index)}\t${random.pick(names)} ${random.pick(names)}\n`;
    append(several(mb * CUSTOMERS_PER_MB, (index) => (random.chance(0.9) ? row(index) : '')).join(''));
  });

/** One note in ten needs quotes in CSV. */
function* eachSale() {
  const random = new Random(6);
  const words = vocabulary(random, 2000);
  for (let order = 1; ; order++) {
    const buyer = { customer: customerId(random.between(0, 99_999)), region: random.pick(REGIONS) };
    const goods = { product: random.pick(words), quantity: random.between(1, 50), cents: random.between(99, 999_999) };
    const note = several(random.between(1, 6), () => random.zipf(words)).join(' ');
    yield { order, ...buyer, ...goods, note: random.chance(0.1) ? `${note}, "urgent"` : note };
  }
}

export const sales = dataset('sales.csv', function* () {
  const cell = (value) => (`${value}`.includes(',') ? `"${value.replaceAll('"', '""')}"` : value);
  yield 'order,customer,region,product,quantity,cents,note\n';
  for (const order of eachSale()) yield `${Object.values(order).map(cell).join(',')}\n`;
});

export const salesAsJsonLines = dataset('sales.jsonl', function* () {
  for (const order of eachSale()) yield `${JSON.stringify(order)}\n`;
});

/** Requests as JSON Lines, with nested objects, an array and a real. */
export const events = dataset('events.jsonl', function* () {
  const random = new Random(7);
  const words = vocabulary(random, 5000);
  for (let id = 1; ; id++) {
    const event = {
      id,
      level: random.pick(LEVELS),
      user: { name: random.zipf(words), address: address(random), admin: random.chance(0.05) },
      request: { method: random.pick(METHODS), path: resource(random), status: random.pick(STATUSES) },
      seconds: random.between(1, 9999) / 1000,
      tags: several(random.between(1, 3), () => random.zipf(words)),
      message: random.pick(EVENTS),
    };
    yield `${JSON.stringify(event)}\n`;
  }
});

/** The same requests as one array, on one line. */
export function eventArray(mb) {
  return cached(`${mb}mb-events.json`, (append) => {
    const bytes = readFileSync(events(mb));
    for (let at = bytes.indexOf('\n'); at >= 0; at = bytes.indexOf('\n', at))
      bytes.write(at + 1 < bytes.length ? ',' : ']', at);
    append('[');
    append(bytes);
  });
}

export const compressedLogs = (mb) =>
  cached(`${mb}mb-server.log.gz`, (append) => append(gzipSync(readFileSync(logs(mb)))));
