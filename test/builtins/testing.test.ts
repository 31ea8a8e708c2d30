import { describe, expect, test } from 'vitest';
import { errors, LIB, munger, scratch, values } from '../support';

const runTests = (files) => munger(['--test', ...Object.keys(files)], { cwd: scratch(files) });

describe('in an ordinary run', () => {
  values({
    '(deftest never (car 1)) (testing)': '0',
    '(assert (eq 1 1) (car 1))': '1',
    '(setq n 0) (assert (< (inc n) (inc n))) n': '2',
  });
  errors({
    '(assert (eq (+ 1 1) "2"))': '(eq (+ 1 1) "2") is false: got 2 and "2"',
    '(setq n 3) (assert (not (< n 4)) "small")': 'small: (not (< n 4)) is false: got 3 and 4',
    '(assert (equal (table) (table)))': 'deep_equal compares contents',
    '(assert (json_decode "false"))': '(json_decode "false") is false',
    '(deftest (a) 1)': 'the name must be a symbol or a string',
  });
});

describe('--test', () => {
  test('goes on after a failure, and keeps output and names from forging results', () => {
    const { stdout, status } = runTests({
      'a.munger': `(deftest first (print "ok 9"))
        (deftest "second # SKIP" (assert (eq 1 2)))
        (deftest third (exit 0))
        (deftest later (assert (defined_later)))
        (defun defined_later () (testing))`,
    });
    expect(stdout.split('\n').filter((line) => !line.startsWith('#'))).toEqual([
      'TAP version 13',
      'ok 1 - first',
      'not ok 2 - second \\# SKIP',
      'not ok 3 - third',
      'ok 4 - later',
      '1..4',
      '',
    ]);
    expect(stdout).toMatch(/^# ok 9\n[^]*^# .*a\.munger:2:.*got 1 and 2/m);
    expect(status).toBe(1);
  });

  test('exit and die fail their own test, say why, and close nothing', () => {
    const a = `(setq db (sqlite_open ":memory:")) (deftest a (exit 0)) (deftest b (die "bye"))
      (deftest c (sqlite_query db "select 1"))`;
    expect(runTests({ a }).stdout).toMatch(
      /^not ok 1 - a\n# it called exit.*\nnot ok 2 - b\n# it called die: bye\nok 3 - c\n/m,
    );
  });

  test('files do not see each other', () => {
    const files = { a: '(setq x 1) (deftest a 1)', b: "(deftest b (assert (not (boundp 'x))))" };
    expect(runTests(files)).toEqual({ stdout: 'TAP version 13\nok 1 - a\nok 2 - b\n1..2\n', stderr: '', status: 0 });
  });

  test.each(['(deftest a 1', '(deftest a 1) (car 1)', '(deftest a 1) (exit 0)', '(tcp_serve 0 list)'])(
    '%s fails to load',
    (a) => {
      expect(runTests({ a })).toMatchObject({ stdout: expect.stringContaining('not ok 1 - loading a\n'), status: 1 });
    },
  );

  test('a missing file fails', () => {
    expect(munger(['--test', 'absent']).status).not.toBe(0);
  });

  test('a fork does not run the other tests', () => {
    const { stdout } = runTests({ a: '(deftest a (when (setq pid (fork)) (wait pid))) (deftest b 1)' });
    expect(stdout).toBe('TAP version 13\nok 1 - a\nok 2 - b\n1..2\n');
  });

  test.each(['notes', 'chat'])('%s passes its own', (name) => {
    expect(munger(['--test', `${LIB}/${name}.munger`])).toMatchObject({
      stdout: expect.stringMatching(/^ok 2/m),
      status: 0,
    });
  });
});

describe('choosing tests', () => {
  const cwd = scratch({
    'a.munger': '(chdir "d") (deftest "first one" 1) (deftest second 1)',
    'd/b.munger': '(deftest "third one" 1)',
    'd/c.munger': `(require "b") (when 0 (deftest never 1))`,
    'd/script.munger': '(die "ran") ; (deftest',
    'node_modules/c.munger': '(deftest other 1)',
  });
  const run = (...args) => munger(['--test', ...args], { cwd });
  const passed = (...args) => run(...args).stdout.match(/(?<=ok \d - ).*/g);

  test('a folder stands for its files that have tests', () => {
    expect(passed()).toEqual(['first one', 'second', 'third one']);
    expect(passed('d/')).toEqual(['third one']);
  });

  test("a file's tests may come from another's macro", () => {
    const cwd = scratch({
      'checks.munger': '(defmac check (name form) (qquote (deftest ,name (assert ,form))))',
      'user.munger': '(require "checks") (check "it fails" 0)',
      'other.munger': '(require "checks") (println "run")',
    });
    expect(munger(['--test'], { cwd })).toMatchObject({
      stdout: expect.stringMatching(/^TAP version 13\nnot ok 1 - it fails\n/),
      status: 1,
    });
  });

  test('--only takes a pattern, which must match', () => {
    expect(passed('--only', String.raw`\bone$`)).toEqual(['first one', 'third one']);
    expect(run('--only', 'nothing')).toMatchObject({
      stdout: expect.stringContaining('no test has such a name'),
      status: 1,
    });
  });
});
