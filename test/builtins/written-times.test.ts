import { afterEach, describe, expect, test, vi } from 'vitest';
import { seeded } from '../random';
import { errors, evaluate, munger, scratch, values } from '../support';

const TEN = Date.UTC(2026, 2, 12, 10) / 1000;
const MIDNIGHT = TEN - 36_000;

/** Rows for `values` or `errors`, from the arguments of parse_time with `|` between them. */
const parsing = (rows) =>
  Object.fromEntries(
    Object.entries(rows).map(([args, expected]) => [
      `(parse_time ${args
        .split('|')
        .map((arg, index) => (index > 0 && arg === '' ? '()' : `"${arg}"`))
        .join(' ')})`,
      `${expected}`,
    ]),
  );
const all = (expected, texts) => parsing(Object.fromEntries(texts.map((text) => [text, expected])));

describe('parse_time with no format', () => {
  values({
    ...all(TEN, [
      '2026-03-12T10:00:00Z',
      '2026-03-12t10:00z',
      ' 2026-03-12  10:00:00\n',
      '2026-03-12T10:00:00.000Z',
      '2026-03-12T11:00:00+01:00',
      '2026-03-12 04:30:00 -0530',
      '2026-03-12T12+02',
      '2026-03-12 11:00:00 +0100 CET',
      '2026-03-12 10:00:00 UTC',
      '2026-03-12 19:00 Asia/Tokyo',
      '2026-03-12T09:59:60Z',
      '20260312T100000Z',
      '2026-071T10:00',
      '2026-W11-4T10:00',
      '2026/03/12 10:00:00',
      'Thu, 12 Mar 2026 11:00:00 +0100 (CET)',
      'thu, 12 MAR 2026 10:00 gmt',
      '12 Mar 26 05:00:00 EST',
      'Thursday, 12-Mar-26 10:00:00 GMT',
      '[12/Mar/2026:03:00:00 -0700]',
      'Thu Mar 12 05:00:00 AM EST 2026',
      'Thu Mar 12 03:00:00 PDT 2026',
      '12/mar/2026:10:00:00 +0000',
      'March 12th, 2026 at 10am',
      'Thu Mar 12 10:00:00 2026',
      'Thu Mar 12 10:00:00 UTC 2026',
      'Thu Mar 12 12:00:00 2026 +0200',
      'Thu Mar 12 2026 11:00:00 GMT+0100 (Central European Standard Time)',
    ]),
    ...all(MIDNIGHT, [
      '2026-03-12',
      '20260312',
      '12 March 2026',
      'March 12, 2026',
      'Mar. 12 2026 12:00 AM',
      '2026-03-11T24:00:00',
    ]),
    ...parsing({
      '1970-01-02T01:00:00+01:00': 86400,
      '[02/Jan/1970:00:00:00 +0000]': 86400,
      '1970-02': 31 * 86400,
      '1970-01-01 12:30 p.m.': 45000,
      '1970-01-01T00:00:01.118Z': 1.118,
      '1970-01-01 00:00:01,5': 1.5,
      '1969-12-31T23:59:59.75Z': -0.25,
      '2026-03-12T10:00:00.123456000000Z': `${TEN}.123456`,
      '1 Jan 70 00:00 +0000': 0,
      '2000-02-29': 951782400,
    }),
  });
  errors(
    parsing({
      '03/04/2026':
        'parse_time: cannot read "03/04/2026" as a time: the order of day and month is not certain; give a format',
      '': 'it is empty',
      yesterday: 'it is not ISO 8601, RFC 2822 or the Common Log Format; give a format',
      '1773309600': 'give the format "%s"',
      '[12/Mar/2026:10:00:00': 'its bracket is not closed',
      '12 Mar 26': 'its year has two digits',
      '2026-02-30': 'February 2026 has no day 30',
      '1900-02-29T00:00:00Z': 'February 1900 has no day 29',
      '[00/Mar/2026:10:00:00 +0000]': 'March 2026 has no day 0',
      '2026-13-01': 'there is no month 13',
      '2026-366': '2026 has no day 366',
      '2025-W53': '2025 has no week 53',
      '2026-03-12T25:00:00Z': 'there is no hour 25',
      '2026-03-12T24:00:01Z': 'there is no hour 24',
      '2026-03-12T10:60:00Z': 'there is no minute 60',
      '2026-03-12T10:00:61Z': 'there is no second 61',
      '2026-03-12 13:00 AM': 'there is no hour 13 AM',
      '2026-03-12T10:00:00+25:00': 'there is no offset +25:00',
      '2026-03-12T10:00:00+01:00 tomorrow': 'it is not ISO 8601',
      '2026-03-12T10:00:00Z and more': 'it is not ISO 8601',
      '2026-03-12 10:00 CST': 'CST names no zone for certain',
      '12 Mar 2026 10:00 IST': 'IST names no zone for certain',
      '2026-03-12 10:00 Mars/Olympus': 'no time zone is called Mars/Olympus',
      'Fri, 12 Mar 2026 10:00:00 +0000': 'that day is a Thursday, not a Friday',
      '12 Marz 2026': 'no month is called Marz',
    }),
  );
  errors({
    '(parse_time 5)': 'parse_time: argument 1 must be a string, got 5',
    '(parse_time "2026" 5)': 'argument 2 must be a format, or () for none, got 5',
    '(parse_time (format "%9999s" "x"))': 'it is too long',
  });
});

describe('a stamp of syslog', () => {
  afterEach(() => vi.useRealTimers());
  test.each([
    ['2027-01-01T00:10:00Z', 'Dec 31 23:59:00', '2026-12-31'],
    ['2026-12-31T23:00:00Z', 'Jan  1 08:00:00', '2027-01-01'],
    ['2026-03-12T10:00:00Z', 'Mar 13 10:00:01', '2025-03-13'],
    ['2027-06-01T00:00:00Z', 'Feb 29 10:00:00', '2024-02-29'],
  ])('at %s, %s is on %s', (now, stamp, day) => {
    vi.useFakeTimers({ now: new Date(now), toFake: ['Date'] });
    expect(evaluate(`(format_time (parse_time "${stamp}") "%F")`).value).toBe(`"${day}"`);
  });
});

describe('parse_time with a format', () => {
  values({
    ...all(TEN, [
      '12/03/2026 10:00|%d/%m/%Y %H:%M',
      '3/12/26 10:00:00 am|%D %r',
      'THURSDAY 12 march 2026, 10h\n|%A %-d %B %Y, %Hh',
      'Thu Mar 12 10:00:00 2026|%c',
      '2026-03-12 11:00:00+01:00|%F %T%z',
      '2026-03-12 10:00:00Z|%F %T%z',
      '2026-03-12 10:00 GMT|%F %R %Z',
      '2026-03-12 13:00 +03|%F %R %Z',
      '2026-03-12 11:00 +0100 CET|%F %R %z %Z',
      'PM 2026-03-12 +0200 12|%p %F %z %I',
      '2026 071 10|%Y %j %H',
      '20260312100000|%Y%m%d%H%M%S',
      `${TEN}|%s|Asia/Tokyo`,
    ]),
    ...parsing({
      '01:02:03|%T': 3723,
      '03:00:01.25 PM|%I:%M:%S.%f %p': 54001.25,
      '03:00 PM|%H:%M %p': 54000,
      '01.500000000|%S.%N': 1.5,
      '-1.25|%s': -1.25,
      '1.25|%s.%f': 1.25,
      '69|%y': -31536000,
      '0001|%Y': -62135596800,
      '1970%|%Y%%': 0,
    }),
  });
  errors(
    parsing({
      '30/02/2026|%d/%m/%Y': 'February 2026 has no day 30',
      '2026-03-12 25:00|%F %R': 'the text has "25:00" where the format has "%H"',
      '2026-03-12|%F %R': 'the text ends where the format has "%H"',
      '2026-03-12 10:00|%F': '"10:00" is left after the format',
      '03/04/26|%d/%m/%Y': '%Y takes a year of four digits',
      'Fri 2026-03-12|%a %F': 'that day is a Thursday, not a Friday',
      '2026-03-12 072|%F %j': 'day 72 of 2026 is 13 March',
      '2026-03-12 EST|%F %Z': 'EST names no zone for certain',
      '2026-03-12 x|%F %z': 'the text has "x" where the format has "%z"',
      '1773309600000|%s': 'not within the years 0 to 9999',
      'Mar 12 10:00:00|%b %d %T': 'the format has no year; put one before the text',
      '10:00|%I:%M': 'the format has %I but no %p',
      '2026-03-12|%Y-%M-%d': 'the format has a day but no month',
      '2026-03-12 10:05|%F %H:%m': 'the format has the month twice',
      '2026 11|%Y %V': '%V in the format counts in weeks',
      '2026|%Q': '%Q in the format is not a directive',
      '2026|%Y%': 'has no letter after it',
    }),
  );
});

describe('parse_time with a zone', () => {
  values({
    ...all(TEN, [
      '2026-03-12 19:00:00||Asia/Tokyo',
      '2026-03-12 12:00||+02:00',
      '2026-03-12T10:00:00Z||Asia/Tokyo',
      '12.3.2026 11|%d.%m.%Y %H|Europe/Berlin',
      'Thu, 12 Mar 2026 18:00:00 CST||Asia/Shanghai',
    ]),
    ...parsing({
      '2026-10-25 02:30:00||Europe/Paris': Date.UTC(2026, 9, 25, 0, 30) / 1000,
      '2026-10-25 02:30 CET||Europe/Paris': Date.UTC(2026, 9, 25, 1, 30) / 1000,
    }),
  });
  errors(
    parsing({
      '2026-03-29 02:30:00||Europe/Paris': 'the clocks of its zone skip that time',
      '2026-03-12 10:00 JST||Europe/Paris': 'the zone that was given is not called JST at that time',
      '2026-03-12||Paris': 'argument 3 must be a time zone, such as "Europe/Paris"',
    }),
  );
});

describe('format_time', () => {
  values({
    '(format_time 86400)': '"1970-01-02T00:00:00Z"',
    '(mapcar format_time (list -1 "60" 2.0))': '("1969-12-31T23:59:59Z" "1970-01-01T00:01:00Z" "1970-01-01T00:00:02Z")',
    '(format_time -0.25)': '"1969-12-31T23:59:59.750Z"',
    '(format_time 1.000001)': '"1970-01-01T00:00:01.000001Z"',
    '(format_time 1.9999999)': '"1970-01-01T00:00:02Z"',
    '(format_time 253402300799.123)': '"9999-12-31T23:59:59.123Z"',
    '(format_time -62167219200)': '"0000-01-01T00:00:00Z"',
    '(format_time 0 "%H:%M" "Asia/Tokyo")': '"09:00"',
    '(format_time 0 () "-03:30")': '"1969-12-31T20:30:00-03:30"',
    '(format_time 0 () "Africa/Monrovia")': '"1969-12-31T23:15:30-00:44:30"',
    '(format_time 0 "%Z %z %:z %s" "Asia/Tokyo")': '"JST +0900 +09:00 0"',
    '(format_time 1.5 "%S %f %N %3N %%f")': '"01 500000 500000000 500 %f"',
    '(format_time 0 "%a %-d %^B %Y, %j %G-W%V %I%P %Z")': '"Thu 1 JANUARY 1970, 001 1970-W01 12am UTC"',
    '(format_time 0 "")': '""',
    '(code (format_time 0 (char 255)))': '255',
  });
  errors({
    '(format_time "noon")': 'format_time: argument 1 must be a time in seconds',
    '(format_time 1773309600000)': '1773309600000 seconds from 1970 is not within the years 0 to 9999',
    '(format_time 1e300 () "Asia/Tokyo")': 'is not within the years 0 to 9999',
    '(format_time 0 "%Q")': '%Q in the format is not a directive',
    '(format_time 0 "%12N")': 'takes only a number of digits',
    '(format_time 0 (char 0))': 'a format cannot contain NUL',
    ...Object.fromEntries(
      ['Asia/Tokio', 'Asia', 'BST', '', 'UTC+2', '+24:00', '../zoneinfo/UTC', 'leapseconds'].map((zone) => [
        `(format_time 0 () "${zone}")`,
        `argument 3 must be a time zone, such as "Europe/Paris", "+02:00", "UTC" or "local", got "${zone}"`,
      ]),
    ),
  });

  test('a named zone leaves TZ as it was, and works in a fork', () => {
    const code = `(defun show () (println (format_time 0 "%H" "Asia/Tokyo") (format_time 0 " %H %Z " "local") (localtime 0)))
      (show) (system "echo \${TZ-unset}")
      (setenv "TZ" "AAA-2") (if (eq (setq pid (fork)) 0) (println (format_time 0 "%H" "Asia/Dubai")) (progn (wait pid) (show)))`;
    const rest = '04\n09 02 AAA (1970 1 1 2 0 0)\n';
    expect(munger(['-e', code], { env: { TZ: 'EST5' } }).stdout).toBe(`09 19 EST (1969 12 31 19 0 0)\nEST5\n${rest}`);
    expect(munger(['-e', code], { env: { TZ: undefined } }).stdout).toContain(`\nunset\n${rest}`);
  });

  test("a host's zone stays as it was", () => {
    const before = [process.env.TZ, new Date(0).toString()];
    expect(evaluate('(format_time 0 "%H" "Asia/Karachi")').value).toBe('"05"');
    expect([process.env.TZ, new Date(0).toString()]).toEqual(before);
  });
});

describe('on random times', () => {
  const { below, pick } = seeded(1);
  const lines = (texts) => `${texts.join('\n')}\n`;
  const times = Array.from({ length: 1500 }, () => (below(2 ** 32) - 2 ** 31) * 1000 + pick([0, below(1000)]));

  test.for(['UTC', 'America/New_York', 'Asia/Kathmandu'])('both agree with Date under TZ=%s', (TZ) => {
    const iso = times.map((time) => new Date(time).toISOString().replace('.000', ''));
    const seconds = lines(times.map((time) => time / 1000));
    const run = (code, input) => munger(['-pe', code], { input, env: { TZ } }).stdout;
    expect(run('(parse_time line)', lines(iso))).toBe(seconds);
    expect(run('(format_time (number line))', seconds)).toBe(lines(iso));
    const mail = lines(times.map((time) => new Date(time).toUTCString()));
    expect(run('(format_time line "%a, %d %b %Y %T GMT")', seconds)).toBe(mail);
    expect(run('(parse_time line)', mail)).toBe(lines(times.map((time) => Math.floor(time / 1000))));
    expect(run('(parse_time (format_time line () "local"))', seconds)).toBe(seconds);
    expect(run('(let ((f "%d.%m.%Y %I:%M:%S.%f%p%:z")) (parse_time (format_time line f "local") f))', seconds)).toBe(
      seconds,
    );
  });

  test.for(['Europe/London', 'Australia/Lord_Howe', 'America/Sao_Paulo'])('%s agrees with Intl', (timeZone) => {
    // Every half hour of a year, so that each change of the clocks is met exactly.
    const moments = Array.from(
      { length: 17_520 },
      (_, index) => Date.UTC(2015, 0) / 1000 + index * 1800 - (index % 3 ? 0 : 1),
    );
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    const expected = lines(moments.map((time) => format.format(time * 1000)));
    const run = (code) => munger(['-pe', code], { input: lines(moments) }).stdout;
    expect(run(`(format_time line "%F %T" "${timeZone}")`)).toBe(expected);
    if (timeZone === 'Europe/London')
      expect(run(`(parse_time (format_time line "%F %T %Z" "${timeZone}") () "${timeZone}")`)).toBe(lines(moments));
  });

  test('a system without the files of zones is named as the cause', () => {
    const { stderr } = munger(['-e', '(format_time 0 () "Asia/Tokyo")'], { env: { TZDIR: scratch() } });
    expect(stderr).toContain('the time zone Asia/Tokyo needs the package tzdata');
  });

  test('the reader of bytes agrees with the full one, on damaged text too', () => {
    const samples = [
      '2024-02-29T23:59:59.125+01:30',
      '2026-03-12 10:00:00Z',
      '2026-03-12',
      '[31/Oct/2026:10:00:00 -0700]',
    ];
    const damage = (text) => {
      const at = below(text.length + 1);
      return text.slice(0, at) + pick(['', ...'0123456789:-+ .,TZ[]/x']) + text.slice(at + pick([0, 1, 1, 1, 30]));
    };
    const input = lines(
      Array.from({ length: 6000 }, () => pick([damage, (text) => damage(damage(text))])(pick(samples))),
    );
    const run = (args) => munger(['-pe', `(try (parse_time ${args}) (lambda (kind detail) "no"))`], { input }).stdout;
    // A text that starts with a blank goes the long way.
    const full = run('(concat " " line)');
    expect(run('line')).toBe(full);
    expect(run('line () "Europe/Paris"')).toBe(run('(concat " " line) () "Europe/Paris"'));
    expect(full.match(/^\d/gm).length).toBeGreaterThan(500);
  });
});

values({
  '(format_time (parse_time "0001-02-03") "%Y %F %G %C %-Y")': '"0001 0001-02-03 0001 00 1"',
  '(format_time (parse_time "2026-09-06" () "America/Santiago") () "America/Santiago")': '"2026-09-06T01:00:00-03:00"',
  '(parse_time "06.09.2026" "%d.%m.%Y" "America/Santiago")': '1788667200',
});
errors({
  '(parse_time "2026-09-06 00:00" () "America/Santiago")': 'the clocks of its zone skip that time',
  '(parse_time "2011-12-30" () "Pacific/Apia")': 'the clocks of its zone skip that time',
});
