import { expect, test } from 'vitest';
import { munger, scratch } from '../support';

const check = (text, others = {}) => munger(['--check', 's'], { cwd: scratch({ s: text, ...others }) });

test('findings are listed in order, and nothing runs', () => {
  const text = `(print "ran") (defmac m () (print "expanded"))
(defun f (a) (m) (g a a) (lenght a))
(defun g (a) (if) (cadr 1 2) (with_input_file))
(let (x) 1) (with_output_file "f" (print misspelt))`;
  expect(check(text)).toEqual({
    stdout: [
      's:2:18: g: takes 1 argument, got 2',
      's:2:26: lenght is not bound; did you mean length?',
      's:3:14: if: takes at least 2 arguments, got 0',
      's:3:19: cadr: takes 1 argument, got 2',
      's:3:30: with_input_file: takes at least 1 argument, got 0',
      's:4:1: let: a binding must be (name value), got x',
      's:4:42: misspelt is not bound\n',
    ].join('\n'),
    stderr: '',
    status: 1,
  });
});

test('a syntax error is a finding', () => {
  expect(check('(list\n')).toMatchObject({ stdout: 's:1:1: syntax error: this ( is never closed\n', status: 1 });
});

test('what follows a syntax error is checked too', () => {
  expect(check('(list a-b 1x)\n(if))').stdout.match(/^s:\S+/gm)).toEqual(['s:1:7:', 's:1:11:', 's:2:1:', 's:2:5:']);
  expect(check('(list a-b)\n(zork)').stdout).toMatch(/^s:1:7: syntax.*\ns:2:1: zork is not bound.*\n$/);
  expect(munger(['--check', '-pe', '(upcase $1))']).stdout).toBe('-e:1:12: syntax error: this ) closes nothing\n');
  expect(check('(defun f (a)\n  (list a)\n(f 1 2)\n').stdout).toBe(
    's:1:1: syntax error: this ( is never closed\ns:3:1: f: takes 1 argument, got 2\n',
  );
});

test('loaded and required files are followed', () => {
  const others = {
    a: '(defun from_a () (list oops))',
    'b.munger': '(defun from_b (x) x)',
    'c.cjs': 'exports.from_c = () => process.exit(9);',
  };
  const { stdout } = check('(load "a") (require "b") (require "c") (from_a) (from_b) (from_c)', others);
  expect(stdout).toBe('s:1:49: from_b: takes 1 argument, got 0\na:1:24: oops is not bound\n');
});

test.each([
  '(defun f () (later) total) (defun later () (setq total 1))',
  "(defun f () (extend 'g (lambda () b)) (extend 'b 1) (g))",
  '(defun f (name) (extend name 1) anything)',
  '(defun f () (binding (x 1) (car x y z))) (defmac binding ((forms)) 1)',
  "(defmac declare (n) (list 'setq n 0)) (declare counter) counter",
  '(labels ((m (macro (a) 1))) (m (not valid code)))',
  '(defun range (a) a) (range 1)',
  '(defun f (a) a) (f 1) (defun f (a b) a) (f 1 2)',
  '(defun f () dynamic) (dynamic_let (dynamic 1) (f))',
  "(when (boundp 'maybe) maybe)",
  '(load (next)) (from_there)',
  '(destructure (a (? stringp b) & c) 1 (list a b c)) (replace (regcomp "a") m1 "a")',
])('no alarm for %s', (text) => {
  expect(check(text)).toEqual({ stdout: '', stderr: '', status: 0 });
});

test('a one-liner has its variables', () => {
  expect(munger(['--check', '-b', '(setq n 0)', '-ne', '(print line nr n rwo)']).stdout).toBe(
    '-e:1:18: rwo is not bound\n',
  );
});

test('a folder stands for its files', () => {
  const cwd = scratch({ 'a.munger': '(car)', 'd/b.munger': '(cdr)' });
  expect(munger(['--check', '.'], { cwd }).stdout).toMatch(/^a.munger:1:1.*\nd\/b.munger:1:1.*\n$/);
});

describe('globals', () => {
  const warnings = (text) => {
    const cwd = scratch({
      's.munger': text,
      'a.munger': '(defun f () 1) (setq unused 1)',
      'b.munger': '(defun f () 2)',
    });
    return munger(['--check', 's.munger'], { cwd }).stderr.replaceAll(`${cwd}/`, '');
  };

  test.each([
    ['(defun f () 1)\n(defmac f () 2)', 's.munger:2:1: warning: f is also defined at s.munger:1:1'],
    ['(require "a") (require "b") (f)', 'rename one, or keep it to its file with export'],
    ['(defun f (code) (setq cod 1) code)', 'the global cod is set but never read; did you mean code?'],
    ['(setq verbose 1) (print 1)', 'the global verbose is set but never read'],
    ['(export) (setq n 1)', 'the global n is set but never read'],
  ])('%s gets a warning', (text, warning) => expect(warnings(text)).toContain(warning));

  test.each([
    '(defun f () 1) (setq old f) (defun f () (old)) (f)',
    '(if (arguments) (defun f () 1) (defun f () 2)) (f)',
    '(require "a") (f)',
    '(setq limit 10) (defun f () 1)',
    '(export n) (defun f () (setq n 1))',
    "(setq n 1) (defmac m () 'n) (m)",
    '(while (setq text (getline)) (print "."))',
  ])('%s gets none', (text) => expect(warnings(text)).toBe(''));
});
