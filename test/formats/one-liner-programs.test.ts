// Random one-liners over every kind of record give the same with the optimiser off, in small blocks, and on several cores.
import { expect, test } from 'vitest';
import { seeded } from '../random';
import { munger, scratch } from '../support';
import { randomCsv, randomJson } from './random-files';

const SEEDS = Array.from({ length: 120 * Number(process.env.FUZZ_SCALE ?? 1) }, (_, seed) => seed + 1);
const OUTPUTS = ['csv', 'tsv', 'json', 'jsonl', 'table', 'markdown', 'excel'];

function randomText({ below, pick }, end) {
  const line = () =>
    Array.from({ length: 1 + below(4) }, () => pick(['x', 'north', '12', 'a,b', 'two', 'lines', '3.50'])).join(
      pick([' ', '\t']),
    );
  const record = () => Array.from({ length: end === '\n' ? 1 : 1 + below(3) }, line).join('\n');
  return Array.from({ length: 400 }, record).join(end) + pick(['', end]);
}

function indentedJson({ pick }) {
  const record = () => ({
    a: pick(['north', 'x y', 12]),
    b: pick([{ a: 'two lines' }, [1, 'north'], null]),
    c: pick([1.5, false]),
  });
  return Array.from({ length: 400 }, () => `${JSON.stringify(record(), null, pick([0, 0, 1, 2]))}\n`).join('');
}

/** The options that name a kind of record, and a file of that kind. */
function randomInput(random) {
  const sound = { rows: 400, isSound: true };
  return random.pick([
    () => [[], randomText(random, '\n')],
    () => [['--split', '[, ]+'], randomText(random, '\n')],
    () => [['-F', ','], randomText(random, '\n')],
    () => [['-z'], randomText(random, '\0')],
    () => [['--paragraphs'], randomText(random, '\n\n')],
    () => [['--slurp'], randomText(random, '\n')],
    () => [['--csv', '--comment', '%'], randomCsv(random, sound)],
    () => [['--csv'], `a,b,c\n${'1,"two\nlines x","3\n"\nnorth,"x\r\ny",\n4,5,6\n'.repeat(150)}`],
    () => [['--tsv'], `a\tb\tc\n${'1\ttwo\\nlines\tx\nnorth\ta\\\\b\t2\n'.repeat(150)}`],
    () => [['--jsonl'], randomJson(random, { ...sound, isArray: false })],
    () => [['--jsonl'], indentedJson(random)],
    () => [['--json'], indentedJson(random)],
    () => [['--json'], randomJson(random, { ...sound, isArray: true })],
  ])();
}

function randomCode({ below, pick }, hasRows) {
  const text = () => pick(['line', 'line', '`{$2}`', '(trim line)', ...(hasRows ? [] : ['$1', '$-1'])]);
  const pattern = () => pick(['r`lines`', 'r`north`', 'r`^x|y"?,?$`', 'r`(?m)^lines`', '"two.lines"', 'r`\\d\\.\\d`']);
  const test = () =>
    pick([
      `(~ ${text()} ${pattern()})`,
      `(not (match ${pattern()} ${text()}))`,
      `(> (length (fields ${text()})) 2)`,
      `$${1 + below(3)}`,
      `(${pick(['eq', '='])} $${1 + below(3)} ${pick(['""', '"north"', '"x"'])})`,
      `(eq $${1 + below(3)} ${pick(['12', '3.5', 'null', '$1'])})`,
      '(< `{$1}` "o")',
    ]);
  const value = () =>
    pick([
      `(length (fields ${text()}))`,
      `(join "|" (fields ${text()}))`,
      `(tokenize ${text()})`,
      `(gsub ${pattern()} "<\\&>" ${text()})`,
      `(find_all ${pattern()} ${text()})`,
      `(format "%-9.7s|" ${text()})`,
      `(table "n" (nf) "v" $2)`,
      '(list $1 $2)',
      `(gsub ${pattern()} (lambda (found) (upcase found)) ${text()})`,
      `(let () (extend 'm (matches ${pattern()} ${text()})) (car m))`,
      '$0',
      '(or $3 "none")',
      `(upcase (substring ${text()} 2 5))`,
      `(table "t" ${test()} "c" (capture ${pattern()} line))`,
    ]);
  const carrying = () =>
    pick([
      'nr',
      '(inc n)',
      '(getline)',
      '(tally seen `{$1}`)',
      `(if (= nr ${1 + below(300)}) (car 1) (when (= 0 (% nr 7)) (getline)))`,
    ]);
  const record = hasRows ? 'row' : 'line';
  const key = () => pick(['a', 'b', 'c', 'A', 'b.a', 'b.0', 'new']);
  const cell = () =>
    pick([value(), test(), '$1', '$2', '$b', '$b.a', 'nr', '-2.5', '(/ 1 3)', 'null', '()', '"a,\\"b"']);
  const reshaped = (depth, isStored = false) => {
    const row = depth > 0 && below(2) ? reshaped(depth - 1) : 'row';
    return pick([
      `(pick ${row} "${key()}" "${key()}")`,
      `(omit ${row} "${key()}")`,
      `(rename_key ${row} "${key()}" "${key()}")`,
      // A row that contains itself is an error that takes long to find, on every record.
      `(table "a" ${cell()} "b" ${isStored ? cell() : pick([row, cell()])})`,
    ]);
  };
  const change = () =>
    pick([
      `(setq $${key()} ${cell()})`,
      `(setq $${key()} ${reshaped(0, true)})`,
      `(hash row "${key()}" ${cell()})`,
      `(setq old ${reshaped(0)})`,
      `(setq $2 ${cell()})`,
    ]);
  const tried = (form, otherwise) => `(try ${form} (lambda (kind detail) ${otherwise}))`;
  const ofRows = [
    () => ['-pe', reshaped(2)],
    () => ['-pe', `${change()} ${change()} ${pick(['row', reshaped(1)])}`],
    () => ['--skip-bad', '-pe', `(when ${test()} ${change()}) ${change()} row`],
    () => ['--skip-bad', '-ne', `(let ((before ${reshaped(1)})) ${change()} (println before row (length row) $1))`],
    () => ['--skip-bad', '-ne', `${change()} (emit ${pick([reshaped(1), `${cell()} ${cell()}`])})`],
    () => [
      '--skip-bad',
      '-ne',
      `(println ${pick(['(join "|" $b)', '(member "north" $b)', '(mapcar stringify $b)', '(length $b)', '(car $b)'])})`,
    ],
    () => ['-pe', tried(reshaped(1), 'row')],
  ];
  const gathering = () =>
    pick([
      `(inc n ${pick(['', '0.1', '(/ 1 (+ 1 (length line)))', '(/ nr 7)', '4611686018427387904'])})`,
      `(tally t ${text()} (sqrt (length line)))`,
      `(hash h (length line) ${value()})`,
      `(push s ${text()})`,
      `(collect c (nf) ${pick([text(), 'fnr'])})`,
      '(setq most (max most (length line)))',
      `(setq last ${pick([text(), value()])})`,
      `(println nr ${value()})`,
      `(when (= nr ${below(900)}) ${pick(['(car 1)', '(warn line)', '(break)', '(exit 3)'])})`,
    ]);
  const gathered = () => [
    ...[
      '-b',
      '(setq n 0) (setq most 0) (setq last 0) (setq t (table)) (setq h (table)) (setq c (table)) (setq s (stack))',
    ],
    ...['-ne', `(when ${test()} ${gathering()}) ${gathering()} ${gathering()}`],
    ...['-E', `(println n t h c s most last nr fnr ${pick(['', 'line'])})`],
  ];
  if (below(3) === 0) return gathered();
  if (hasRows && below(3) > 0) return pick(ofRows)();
  return pick([
    () => ['-w', test()],
    () => ['-w', test(), '-pe', value()],
    () => ['-w', `(progn ${carrying()} ${test()})`],
    () => ['-pe', `(if ${test()} ${value()} ${pick(['()', value()])})`],
    () => ['-pe', `(when ${test()} (setq $1 (length line)))`],
    () => ['--null', pick(['x', '12']), '-pe', `(when ${test()} ${value()})`],
    () => ['-ne', `(when ${test()} (emit ${pick([record, '$1 $2'])}))`],
    () => ['-pe', hasRows ? `(hash row "k" (length line)) row` : record],
    () => ['-pe', `(list ${carrying()} ${value()})`],
    () => ['-ne', `(when ${test()} (emit (list ${value()})))`],
  ])();
}

test.for(SEEDS)('seed %i', (seed) => {
  const random = seeded(seed);
  const [kind, text] = randomInput(random);
  const hasRows = /^--(?:[ct]sv|json)/.test(kind[0] ?? '');
  // Without an option for the records, --to would look for a table in them.
  const to = kind.length > 0 && kind[0] !== '-F' && random.below(3) > 0 ? ['--to', random.pick(OUTPUTS)] : [];
  const args = [
    '--no-warnings',
    ...kind,
    ...to,
    ...randomCode(random, hasRows),
    ...random.pick([['f'], ['f', 'f'], Array(6).fill('f')]),
  ];
  const cwd = scratch({ f: text });
  const run = (env, ...more) => JSON.stringify(munger([...more, ...args], { cwd, env })).replace(/#\d+>/g, '>');
  const plain = run({ MUNGER_OPTIMIZE: '0' });
  expect(plain).not.toMatch(/internal error|"status":2/);
  const small = { MUNGER_BLOCK_SIZE: `${100 + random.below(900)}` };
  expect(run({}), args.join(' ')).toBe(plain);
  expect(run(small), args.join(' ')).toBe(plain);
  expect(run(small, '-j', '3'), `-j ${args.join(' ')}`).toBe(plain);
});
