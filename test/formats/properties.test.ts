// The indexed readers against the plain ones, one process against several, and every writer against its reader.
import { describe, expect, test } from 'vitest';
import { seeded } from '../random';
import { munger, scratch, shell } from '../support';
import { randomCsv, randomJson } from './random-files';

const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEEDS = Array.from({ length: 3 * SCALE }, (_, seed) => seed + 1);

const KEEPING = ['-b', '(setq kept (stack)) (setq last 0) (defun same (x) (eval (quote x)))'];
const PROGRAMS = [
  ['-pe', 'row'],
  ['-pe', '(if (eq (field "a") "north") () row)'],
  [
    '-ne',
    '(println nr (json_encode (list (field "c") (field 1) (field -2) (field 7) (nf) (haskey row "z") (tablep (field 2)))))',
  ],
  [
    '-ne',
    '(println (json_encode (list (lookup row "b") (lookup_in row "a" "b") (lookup_in row "c" -1 "a") (lookup row "A"))))',
  ],
  [...KEEPING, '-pe', '(when (eq (% nr 3) 0) (hash row "b" nr)) (setq last row) (same (field "b")) last'],
  [
    ...KEEPING,
    '-pe',
    '(letn ((a (field "a"))) (when (tablep a) (hash a "b" 0)) (prog1 (list last (eq a (field "a")) a) (setq last row)))',
    '--to',
    'jsonl',
  ],
  [
    ...KEEPING,
    '-ne',
    '(when (eq (% nr 7) 0) (push kept row) (with_input_file "f" (while (getline) (break))))',
    '-E',
    '(emit kept)',
  ],
  ['--to', 'jsonl'],
  ['--to', 'json'],
  ['--to', 'csv'],
  ['--to', 'tsv'],
  ['--to', 'excel'],
];

function expectSameEveryWay(text, args, random) {
  const cwd = scratch({ f: text });
  const run = (env) => munger([...args, 'f'], { cwd, env });
  const plain = run({ MUNGER_OPTIMIZE: '0' });
  expect(plain.stderr).not.toContain('internal error');
  expect(plain.stdout, plain.stderr).not.toBe('');
  const env = random.pick([{}, { MUNGER_BLOCK_SIZE: `${200 + random.below(3000)}` }]);
  expect(run(env), JSON.stringify([args, env])).toEqual(plain);
}

describe.each(SEEDS)('seed %i', (seed) => {
  test('CSV reads the same with and without the index', () => {
    const random = seeded(seed);
    for (const program of PROGRAMS) {
      const text = randomCsv(random, { rows: 2500, isSound: false });
      const format = text[1] === '\t' && random.below(2) ? random.pick(['--tsv', '--from=tsv_escaped']) : '--csv';
      const options = random.pick([[], ['--comment', '%'], ['--footer', '3']]);
      expectSameEveryWay(text, [format, '--skip-bad', ...options, ...program], random);
    }
  });

  test('so does JSON', () => {
    const random = seeded(seed);
    for (const program of [...PROGRAMS, ['-ne', '(println nr line)']]) {
      const [isSound, isArray] = [random.below(2) === 0, random.below(3) === 0];
      const text = randomJson(random, { rows: 2500, isSound, isArray });
      expectSameEveryWay(text, [isArray ? '--json' : '--jsonl', '--skip-bad', ...program], random);
    }
  });

  test('-j gives what one process gives', () => {
    const random = seeded(seed);
    const cwd = scratch({ f: randomCsv(random, { rows: 40_000, isSound: true }), g: 'c,b,a\n1,2,3\n' });
    for (const args of [
      ['--csv', '--comment', '%', '-pe', '(if (eq (field "a") "north") row ())'],
      ['--csv', '--comment', '%', '-ne', '(emit (list row))'],
      ['--comment', '%', '--to', random.pick(['json', 'csv', 'table', 'jsonl'])],
      [
        '--csv',
        '-ne',
        '(println (field "a")) (when (and (eq (field 1) "007") (eq (field 2) "007") (eq (field 3) "007")) (car 1))',
      ],
    ]) {
      const [one, many] = ['1', '3'].map((count) => munger(['-j', count, ...args, 'f', 'g'], { cwd }));
      const errorsIn = ({ stderr }) => stderr.replace(/.*warning.*\n/g, '');
      expect([errorsIn(many), many.status, many.stdout === one.stdout], args.join(' ')).toEqual([
        errorsIn(one),
        one.status,
        true,
      ]);
    }
  });

  test.each(['csv', 'tsv_escaped', 'json', 'jsonl'])('what --to %s writes reads back the same', (format) => {
    const { below, pick } = seeded(seed);
    const text = () => Array.from({ length: below(4) }, () => pick([...'atn1 ",;|#\\\t\r\n[', 'é'])).join('');
    for (const width of [1, 2, 4]) {
      const names = Array.from({ length: width }, (_, at) => `${pick(['', '#', 'x;', '"', 'a,'])}n${at}`);
      const rows = Array.from({ length: 1500 }, () => Object.fromEntries(names.map((name) => [name, text()])));
      const input = Buffer.from(rows.map((row) => `${JSON.stringify(row)}\n`).join('')).toString('latin1');
      const header = format.includes('sv') ? '--header 1' : '';
      const script = `munger --to ${format} | munger --from ${format} ${header} -e '(println (json_encode row))'`;
      expect(shell(script, { input }), names.join(' ')).toEqual({ stdout: input, stderr: '', status: 0 });
    }
  });
});

test('-j really divides a CSV file', () => {
  const cwd = scratch({ f: `a,b\n${'1,"x\n2,y"\n'.repeat(200_000)}` });
  const { stdout } = munger(['-j', '2', '--csv', '-e', '(println (getpid) (field "a"))', 'f'], { cwd });
  expect(new Set(stdout.trim().split('\n')).size).toBeGreaterThan(2);
});

test.each([
  ['--csv', '(println (lookup row "b"))', 'lookup'],
  ['--jsonl', '(println (lookup_in row "a" "b" 0))', 'lookup_in'],
  ['--json', '(println (field "a"))', 'field'],
  ['--no-init', '(foreach_row (lambda (row) (println (lookup row "b"))))', 'lookup'],
])('%s %s reads the row in the block', (flag, code, name) => {
  expect(munger([flag, '--emit-js', '-e', code]).stdout).toContain(`instanceof RecordIndex ? $${name}_span(`);
});
