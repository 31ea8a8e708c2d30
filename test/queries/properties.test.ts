// Random queries beside a plain implementation, with tiny blocks and shares, on one core and several, and with spills.
import { expect, test } from 'vitest';
import { seeded } from '../random';
import { munger, scratch } from '../support';

const SETTINGS = [
  [['-j', '1'], {}],
  [['-j', '1'], { MUNGER_OPTIMIZE: '0', MUNGER_SORT_MEMORY: '3000' }],
  [['-j', '3'], { MUNGER_BLOCK_SIZE: '2000', MUNGER_SORT_MEMORY: '20000' }],
];
const NAMES = ['a', 'b', 'n', 'm'];
const several = (count, make) => Array.from({ length: count }, (_, at) => make(at));

function randomRows({ below, pick }) {
  const numeral = pick([
    () => `${below(40) - 10}`,
    () => ((below(20_000) - 5000) / 100).toFixed(2),
    () => pick([`${below(9)}`, `${below(99)}.5`, `0.${below(10)}25`, `${below(5)}e2`]),
  ]);
  const word = pick([
    () => pick(['x', 'y', 'X', 'é']),
    () => `key-number-${below(900)}`,
    () => several(below(4), () => pick(['a', 'b', '\x01', 'aaaa'])).join(''),
  ]);
  const sometimesEmpty = (make) => (below(15) === 0 ? '' : make());
  const mixed = () => (below(2) ? word() : numeral());
  return several(500 + below(2500), (at) => ({
    a: sometimesEmpty(word),
    b: sometimesEmpty(mixed),
    n: sometimesEmpty(numeral),
    m: `${at}`,
  }));
}

const FORMATS = {
  csv: {
    header: `${NAMES}\n`,
    line: (row) => `${NAMES.map((name) => (row.m % 97 === 0 ? `"${row[name]}"` : row[name]))}\n`,
  },
  jsonl: { header: '', line: (row) => `${JSON.stringify(row)}\n` },
  logfmt: { header: '', line: (row) => `${NAMES.map((name) => `${name}="${row[name]}"`).join(' ')}\n` },
};

const inBytes = (text) => Buffer.from(text).toString('latin1');
const rankOf = (cell) => (cell === '' ? 2 : /^-?\d/.test(cell) ? 0 : 1);

function comparing(keys) {
  return (one, other) => {
    for (const { name, sign } of keys) {
      const [x, y] = [one[name], other[name]];
      const order = rankOf(x) === 0 ? x - y : Buffer.compare(Buffer.from(x), Buffer.from(y));
      if (rankOf(x) !== rankOf(y) || order) return rankOf(x) - rankOf(y) || sign * order;
    }
    return 0;
  };
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const ofNumbers = (least, compute) => (cells) =>
  cells.length < least ? null : compute(cells.map(Number).sort((x, y) => x - y));
const percentile = (percent) =>
  ofNumbers(1, (sorted) => {
    const place = (percent / 100) * (sorted.length - 1);
    return sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
  });
const STATISTICS = {
  count: (cells) => cells.length,
  distinct: (cells) => new Set(cells).size,
  first: (cells) => (cells.length > 0 ? Number(cells[0]) : null),
  last: (cells) => (cells.length > 0 ? Number(cells.at(-1)) : null),
  sum: ofNumbers(1, sum),
  mean: ofNumbers(1, (numbers) => sum(numbers) / numbers.length),
  min: ofNumbers(1, (sorted) => sorted[0]),
  max: ofNumbers(1, (sorted) => sorted.at(-1)),
  median: percentile(50),
  'percentile 90': percentile(90),
  stddev: ofNumbers(2, (all) =>
    Math.sqrt(sum(all.map((each) => (each - sum(all) / all.length) ** 2)) / (all.length - 1)),
  ),
};

function outputsOf(args, name, text) {
  const cwd = scratch({ [name]: inBytes(text) });
  const outputs = SETTINGS.map(([cores, env]) => munger([...cores, ...args, name], { cwd, env }));
  for (const output of outputs) expect(output).toEqual({ stdout: outputs[0].stdout, stderr: '', status: 0 });
  return outputs[0].stdout;
}

function randomCase(seed) {
  const random = seeded(seed);
  const rows = randomRows(random);
  const format = random.pick(Object.keys(FORMATS));
  const { header, line } = FORMATS[format];
  const isFiltered = random.below(3) === 0;
  const run = (args) =>
    outputsOf([...(isFiltered ? ['-w', '(% $m 3)'] : []), ...args], `f.${format}`, header + rows.map(line).join(''));
  return { ...random, rows: rows.filter(({ m }) => !isFiltered || m % 3), header, line, run };
}

test.each(several(24, (seed) => seed))('sorting, with seed %d', (seed) => {
  const { rows, header, line, run, pick, below } = randomCase(seed);
  const keys = several(1 + below(2), () => ({ name: pick(NAMES), sign: pick([1, -1]) }));
  const limit = pick([undefined, undefined, 1, 7, 700]);
  const forms = keys.map(({ name, sign }) => (sign < 0 ? `(desc $${name})` : `$${name}`)).join(' ');
  const args = ['--sort', forms, ...(limit ? ['--head', `${limit}`] : [])];
  const sorted = rows.toSorted(comparing(keys)).slice(0, limit);
  if (below(2)) expect(run(args)).toBe(inBytes(header + sorted.map(line).join('')));
  else {
    const records = JSON.parse(run([...args, '--to', 'json']));
    expect(records.map(({ m }) => `${m}`)).toEqual(sorted.map(({ m }) => m));
  }
});

test.each(several(24, (seed) => 100 + seed))('grouping, with seed %d', (seed) => {
  const { rows, run, pick, below } = randomCase(seed);
  const keys = pick([[], ['a'], ['b'], ['a', 'b'], ['n', 'b', 'a']]);
  const names = several(4, () => pick(Object.keys(STATISTICS)));
  const operand = below(4) ? '$n' : '(or $n null)';
  const groups = new Map();
  for (const row of rows) {
    const id = JSON.stringify(keys.map((key) => row[key]));
    groups.set(id, [...(groups.get(id) ?? []), row]);
  }
  const by = keys.length > 0 ? ['--by', keys.map((key) => `$${key}`).join(' ')] : [];
  const output = run([
    ...by,
    '--stats',
    `(count) ${names.map((name) => `(${name} ${operand})`).join(' ')}`,
    '--to',
    'tsv',
  ]);
  const lines = output
    .split('\n')
    .slice(1, -1)
    .map((each) => each.split('\t'));
  expect(lines.map((cells) => cells.slice(0, keys.length + 1))).toEqual(
    [...groups].map(([id, { length }]) => [...JSON.parse(id).map(inBytes), `${length}`]),
  );
  [...groups.values()].forEach((members, group) => {
    const cells = members.map(({ n }) => n).filter(Boolean);
    const found = lines[group].slice(keys.length + 1).map((cell) => (cell === '' ? null : Number(cell)));
    const wanted = names.map((name) => STATISTICS[name](cells));
    expect(found).toEqual(
      wanted
        .map((number) => number && expect.closeTo(number, 6))
        .map((each, at) => (wanted[at] === 0 ? expect.closeTo(0, 6) : each)),
    );
  });
});

test.each(several(4, (seed) => 200 + seed))('describing, with seed %d', (seed) => {
  const { rows, run } = randomCase(seed);
  const counts = JSON.parse(run(['--describe', '--to', 'json'])).map(({ column, missing, distinct }) => [
    column,
    missing,
    distinct,
  ]);
  const present = (name) => rows.map((row) => row[name]).filter(Boolean);
  expect(counts).toEqual(NAMES.map((name) => [name, rows.length - present(name).length, new Set(present(name)).size]));
});

test.each([
  ['logfmt', 'a=1 bb="x y" c= d=é', ['--to', 'logfmt']],
  ['logfmt', 'a=1 bb="x y" c= d=é', ['--by', '$a $d', '--to', 'csv']],
  ['access', '::1 - u [1/Jan/2026:00:00:00 +0000] "GET /a HTTP/1.1" 200 - "-" "b c"', ['--to', 'csv']],
  [
    'access',
    '::1 - - [1/Jan/2026:00:00:00 +0000] "GET / HTTP/1.1" 200 12',
    ['--by', '$host $user $target $agent', '--to', 'csv'],
  ],
])('the kernel for %s agrees with the plain parser on damaged lines', (format, line, args) => {
  const { below, pick } = seeded(line.length + args.length);
  const damaged = (text) => {
    const at = below(text.length + 1);
    return text.slice(0, at) + pick([...' "=\\-[]\t\rx1/', '']) + text.slice(at + below(3));
  };
  const text = several(20_000, () => several(below(3), () => 0).reduce(damaged, inBytes(line))).join('\n');
  const cwd = scratch({ f: `${inBytes(line)}\n${text}` });
  const [fast, plain] = [{}, { MUNGER_OPTIMIZE: '0' }].map((env) =>
    munger(['--from', format, '--skip-bad', ...args, 'f'], { cwd, env }),
  );
  expect([fast.stderr, fast.status, fast.stdout.split('\n')]).toEqual([plain.stderr, 0, plain.stdout.split('\n')]);
});

test('a percentile of many numbers is that of their order', () => {
  const { below } = seeded(3);
  const numbers = several(60_001, () => below(2) * below(100_000));
  const percents = [0, 1, 50, 75, 100];
  const forms = percents.map((percent) => `(percentile ${percent} $1)`).join(' ');
  const sorted = numbers.toSorted((x, y) => x - y);
  const { stdout } = munger(['--stats', forms], { input: numbers.join('\n') });
  expect(stdout.split(' ').map(Number)).toEqual(percents.map((percent) => sorted[600 * percent]));
});
