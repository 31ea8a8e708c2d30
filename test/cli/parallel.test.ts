import { describe, expect, test } from 'vitest';
import { errors, munger, scratch, shell } from '../support';

const numbers = Array.from({ length: 400_000 }, (_, index) => `${index + 1}\n`).join('');
const cwd = scratch({
  big: `\xef\xbb\xbf${numbers}${'long'.repeat(400_000)}\r\nend`,
  small: 'a\nb\n',
  empty: '',
  wide: '\xff\xfea\0\n\0',
  numbers,
});
const run = (...args) => munger(args, { cwd });

describe('-j', () => {
  test.each([
    [['-pe', '(concat filename (reverse line))', 'small', 'big', 'empty', 'small']],
    [['-ne', '(when (~ line "00000") (system (concat "echo " line)))', 'big']],
    [['--jsonl', '-pe', '(list row)', 'numbers']],
    [['-pe', 'line', 'big', 'wide', 'absent']],
    [['-pe', '(if (eq line "390000") (car line) line)', 'big']],
    [['-pe', '(if (eq line "200000") (break) line)', 'big']],
    [['-pe', '(if (eq line "200000") (exit 7) line)', 'big']],
    [['--jsonl', '-ne', '1', 'big']],
    [['-b', '(defun g () (setq upcase reverse))', '-pe', '(when (eq $1 "5") (g)) (upcase line)', 'numbers']],
    [['-b', '(defun h (x) (trim x))', '-pe', '(when (eq $1 "5") (setq trim reverse)) (h line)', 'numbers']],
    [['-ne', '(inc n $1)', '-E', '(println n " " nr)', 'numbers']],
    ...['table', 'json', 'csv', 'markdown'].map((format) => [
      ['--split', '1', '--to', format, '-pe', 'line', 'numbers'],
    ]),
  ])('%j gives what one process gives', (args) => {
    const [one, many] = ['1', '3'].map((count) => run('-j', count, ...args));
    expect([many.stderr, many.status, many.stdout === one.stdout]).toEqual([one.stderr, one.status, true]);
  });

  test('it really uses several processes', () => {
    expect(new Set(run('-j', '2', '-pe', '(getpid)', 'numbers').stdout.trim().split('\n')).size).toBe(2);
  });

  test('a worker that is killed fails the run', () => {
    const script = `munger -j 2 -ne '(println (getpid)) (iterate 9999 (+ 1 2))' numbers | { read -r pid; kill -9 $pid; cat > /dev/null; }`;
    const { stderr, status } = shell(`set -o pipefail; ${script}`, { cwd });
    expect([stderr.includes('a worker was killed by signal 9'), status]).toEqual([true, 1]);
  });

  const processesFor = (begin, code) =>
    new Set(
      run('-j', '2', '-b', begin, '-ne', `${code} (when (ends_with line "000") (println (getpid)))`, 'numbers')
        .stdout.trim()
        .split('\n'),
    ).size;

  test.each([
    ['1', '(setq n (length line)) (inc n)'],
    ['(setq names (table 1 2))', '(hash (table) 1 (lookup names 1))'],
    ['(defun twice (x) (* 2 x))', '(mapcar twice (list (length $1)))'],
    ['1', '(extend \'m (matches "1" line)) (when m (replace "1" m0 line))'],
  ])('after %s, it shares out %s', (begin, code) => {
    expect(processesFor(begin, code)).toBe(2);
  });

  test.each([
    ['1', '(inc n)'],
    ['1', 'nr'],
    ['(defun f () fnr)', '(f)'],
    ['(setq last 0)', '(when (eq line "5") (setq last 1)) last'],
    ['(setq t (table))', '(let ((u t)) (hash u 1 line))'],
    ['(setq t (table 1 (stack)))', '(push (lookup t 1) 1)'],
    ['(setq all (list (lambda () (inc n))))', '((car all))'],
    ['(setq f (let ((n 0)) (lambda () (inc n))))', '(f)'],
    ['(load_string "(setq k 0) (defun f () (inc k))" "x")', '(f)'],
    ['1', '(between (eq line "5") 0)'],
    ['1', '(when (eq line "0") (getline))'],
    ['1', '(when (eq line "0") (warn line))'],
    ['1', '(eval 1)'],
  ])('after %s, it runs %s in one process', (begin, code) => {
    expect(processesFor(begin, code)).toBe(1);
  });

  test('a closed pipe ends it quietly', () => {
    expect(shell('munger -j 2 -pe line numbers | head -1', { cwd })).toEqual({ stdout: '1\n', stderr: '', status: 0 });
  });

  test.each([
    [['-j', '0', '-ne', '1'], '-j needs a count'],
    [['-j', '2', '-e', '1'], '-j needs -n or -p'],
  ])('%j is refused', (args, message) => {
    expect(run(...args, 'small')).toMatchObject({ stderr: expect.stringContaining(message), status: 2 });
  });
});

describe('parallel_fold', () => {
  const fold = (make, step, merge) =>
    `(next) (print (parallel_fold (lambda () ${make}) (lambda (s line) ${step}) ${merge}))`;

  test('merges in order, and carries every kind of data', () => {
    const step = '(when (~ line "00000") (push (lookup s 1) (list (chomp line) 1.0 (maxidx)))) s';
    const program = fold(
      "(letn ((t (table))) (hash t 1 (stack)) (hash t 'self t) t)",
      step,
      '(lambda (a b) (foreach (curry push (lookup_in a (quote self) 1)) (flatten (lookup b 1))) a)',
    );
    expect(
      run(
        '-e',
        program.replace('(print ', '(setq all '),
        '-E',
        '(print (mapcar car (flatten (lookup all 1))) (cdr (pop (lookup all 1))))',
        'numbers',
      ).stdout,
    ).toBe('("100000" "200000" "300000" "400000")(1.0 9223372036854775807)');
  });

  test('folds a pipe here', () => {
    expect(munger(['-e', fold('0', '(+ s (digitize line))', '+')], { input: '1\n2\n' }).stdout).toBe('3');
  });

  test("a worker's error is the caller's", () => {
    const { stderr, status } = run('-e', fold('0', '(if (eq line "399999\n") (car line) s)', '+'), 'numbers');
    expect([stderr.split('\n')[0], status]).toEqual(['-e:2:4: car: argument 1 must be a list, got "399999\\n"', 1]);
  });

  errors({ '(parallel_fold 0 + +)': 'parallel_fold: argument 1 must be a function' });
});
