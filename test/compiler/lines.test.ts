// The line engine changes no result: not for any program, any input, or any place where a block happens to end.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { evaluate, munger, RULES, scratch, shell } from '../support';
import { lineProgram } from './line-programs';

/** FUZZ_SCALE makes the run longer. */
const PROGRAMS = 300 * Number(process.env.FUZZ_SCALE ?? 1);

afterEach(() => vi.unstubAllEnvs());

test.for(RULES)(
  'random line loops do the same with spans as without, under %s rules',
  { timeout: 3_600_000 },
  ([, start]) => {
    const cwd = scratch();
    let ended = 0;
    for (let seed = 1; seed <= PROGRAMS; seed++) {
      const { program, input, other } = lineProgram(seed, start !== '');
      writeFileSync(join(cwd, 'other'), other, 'latin1');
      const run = (optimize, blockSize?) => {
        vi.stubEnv('MUNGER_OPTIMIZE', optimize);
        return JSON.stringify(evaluate(start + program, { input, cwd, blockSize })).replace(/#\d+>/g, '>');
      };
      const plain = run('0');
      for (const blockSize of [undefined, 200, 23]) expect(run('1', blockSize), `seed ${seed}: ${program}`).toBe(plain);
      expect(plain, `seed ${seed}: ${program}`).not.toContain('internal error');
      if (plain.startsWith('{"value"')) ended++;
    }
    expect(ended).toBeGreaterThan(0.8 * PROGRAMS);
  },
);

const COPIES = [
  ['-pe', 'line'],
  ['-e', '(next) (foreach_line print)'],
  ['-e', '(while (setq line (getline)) (print (join "a" (split "a" line))))'],
  ['-pe', '(gsub "[a-c]+" "\\&" line)'],
];

test.for(COPIES)('%s %s copies any bytes', (args) => {
  const everyByte = Array.from({ length: 300_000 }, (_, index) =>
    String.fromCharCode((index * index + (index >> 8)) & 255),
  );
  const input = `${everyByte.join('')}\r\n\r\n\n\r\r\n${'long a'.repeat(50_000)}\nno newline\r`;
  expect(munger(args, { input }).stdout === input).toBe(true);
});

test('a field that is read again shows a change to the row', () => {
  const code = '(when (field "a") (hash row "a" "new") (println (field "a")))';
  expect(munger(['--csv', '-ne', code], { input: 'a,b\nold,1\n' }).stdout).toBe('new\n');
});

test('a line of 100 MB goes through among short ones', () => {
  const make = "{ echo a; head -c 100000000 /dev/zero | tr '\\0' x; printf ' y\\nb c\\n'; } > f";
  const run = `munger -ne '(print (length line) (field -1 ) " ")' f | cut -c 1-40; munger -pe line f | cmp - f`;
  expect(shell(`${make}; ${run}`)).toEqual({ stdout: '1a 100000002y 3c \n', stderr: '', status: 0 });
});

test('a pipe that dribbles gives the same lines, and each comes out before the next goes in', () => {
  const script = `mkfifo back
    { for n in 1 2 3 4 5 6 7 8; do printf 'a'; sleep 0.01; printf ' %s\\r' $n; sleep 0.01; echo; read -r answer <&3; echo "$answer" >&2; done; } 3< back |
      munger -pe '(concat (field 2) (field 1))' > back`;
  expect(shell(script).stderr).toBe([1, 2, 3, 4, 5, 6, 7, 8].map((n) => `${n}a\r\n`).join(''));
});

test('a filter finds every line across blocks, and keeps the count of lines', () => {
  const lines = Array.from({ length: 60_000 }, (_, index) =>
    index % 997 === 0 ? `a Needle ${index}` : `just some hay ${index}`,
  );
  const input = `${lines.join('\n')}\nneedle`;
  const wanted = `${lines.filter((line) => line.includes('Needle')).join('\n')}\nneedle`;
  const programs = [
    ['-e', '(next) (foreach_line (lambda (l) (when (match (regcomp "needle|pin" 1) l) (print l))))'],
    ['-e', '(setq rx (regcomp "[Nn]eedle")) (while (setq l (getline)) (and (matches rx l) (print l)))'],
    ['-pe', '(if (~ line "[Nn]eedle") line ())'],
    ['-pe', '(if (>= (position line "eedle") 0) line ())'],
  ];
  for (const args of programs) expect(munger(args, { input }).stdout).toBe(wanted);
  expect(munger(['-ne', '(when (~ line "needle") (print nr " "))', '-E', '(print fnr)'], { input }).stdout).toBe(
    '60001 60001',
  );
});

test("a loop's line outlasts a loop over a large file in a function that it calls", () => {
  const cwd = scratch({ big: 'some words\n'.repeat(60_000) });
  const program = `(let () (defun size () (let ((n 0) (l 0)) (with_input_file "big" (while (setq l (getline)) (inc n (length (upcase l 1))))) n)))
    (while (setq line (getline)) (let ((words (tokenize (concat line "!")))) (print (car words) (size) (cdr words) line)))`;
  expect(evaluate(program, { cwd, input: 'a b\nc d\n' }).stdout).toBe('a660000("b" "!")a b\nc660000("d" "!")c d\n');
});

test('output that outgrows the scratch space of a block stays in order', () => {
  const input = 'abcdefgh\n'.repeat(20_000);
  const { stdout } = munger(['-ne', '(iterate 40 (print (upcase line 1) nr "--"))'], { input });
  expect(stdout === Array.from({ length: 20_000 }, (_, index) => `ABCDEFGH${index + 1}--`.repeat(40)).join('')).toBe(
    true,
  );
});

test('the handler of a signal sees the globals of the loop, and can change them', () => {
  const program = `(progn (trap "USR1" (lambda () (print "[" line count "]") (setq count 10)))
    (setq count 0) (while (setq line (getline)) (inc count) (when (eq count 2) (kill (getpid) 10)) (print count)))`;
  expect(munger(['-e', program], { input: 'a\nb\nc\n' }).stdout).toBe('1[b\n2]1011');
});

test('an error in a function that was written in place has its trace', () => {
  const cwd = scratch({
    f: '(defun width (text)\n  (substring text "0" 1))\n(next)\n(foreach_line (lambda (line)\n  (foreach width (tokenize line))))',
  });
  const [fast, plain] = ['1', '0'].map(
    (MUNGER_OPTIMIZE) => munger(['f'], { cwd, input: 'a\n', env: { MUNGER_OPTIMIZE } }).stderr,
  );
  expect(fast).toMatch(/^f:2:3: substring: argument 2[^]*in width, called at f:5:3\n {2}in lambda, called at f:4:1\n$/);
  expect(fast).toBe(plain);
});
