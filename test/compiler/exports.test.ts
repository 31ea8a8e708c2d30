import { evaluate, munger, scratch } from '../support';

const withModule = (module, main) => {
  const { value, error } = evaluate(`(require "m") ${main}`, { cwd: scratch({ 'm.munger': module }) });
  return value ?? error;
};
const HELPER = '(defun helper ((x)) "own")';
const MAIN = '(defun helper ((x)) "main")';

test.each([
  [
    `(export f) ${HELPER} (defun f () (helper))`,
    `(list (boundp 'helper) (progn ${MAIN} (f)) (helper))`,
    '(0 "own" "main")',
  ],
  [`${HELPER} (defun f () (helper)) (export f)`, "(list (f) (boundp 'helper))", '("own" 0)'],
  ['(export f) (defun start () (setq n 1)) (defun f () (start) (inc n))', '(setq n 9) (list (f) n)', '(2 9)'],
  ['(export f n) (defun f () (setq n 1))', '(f) n', '1'],
  ['(export f g) (defun f (n) (setq n 1)) (defun g () n)', '(setq n 9) (g)', '9'],
  ['(export f g) (defun f () (let ((n 0)) (setq n 1))) (defun g () n)', '(setq n 9) (g)', '9'],
  ['(export f) (defun length (x) "own") (defun f () (length 1))', '(list (f) (length "ab"))', '("own" 2)'],
  ['(export f) (setq old length) (defun length (x) (+ 1 (old x))) (defun f () (length "ab"))', '(f)', '3'],
  [`(export f) ${HELPER} (defun f () 'helper)`, "(eq (f) 'helper)", '1'],
  [`(export f) ${HELPER} (defun f () (qquote (helper ,(helper))))`, '(equal (f) \'(helper "own"))', '1'],
  [
    `(export f) ${HELPER} (defun f () (list (eval '(helper)) (eval_string "(helper)") (apply 'helper ())))`,
    `${MAIN} (f)`,
    '("own" "own" "own")',
  ],
  [
    "(export f) (setq n 0) (defun f (name) (set name 2) (set 'n (+ n 1)) (list n (boundp name)))",
    "(list (f 'n) (boundp 'n))",
    '((3 1) 0)',
  ],
  [
    '(export f) (defmac define (name) (qquote (setq ,name 5))) (define n) (defun f () n)',
    "(list (f) (boundp 'n))",
    '(5 0)',
  ],
  [`(export m) ${HELPER} (defmac m () '(helper))`, `${MAIN} (let ((helper 1)) (m))`, '"own"'],
  [`(export m) ${HELPER} (defun build () (list 'helper)) (defmac m () (build))`, `${MAIN} (m)`, '"own"'],
  [
    `(export m) ${HELPER} (defmac m (f x) (qquote (list (helper) (,f) ,x (eq (quote ,f) 'helper))))`,
    `${MAIN} (m helper (helper))`,
    '("own" "main" "main" 1)',
  ],
  ["(export m) (setq n 0) (defmac m () '(inc n))", '(setq n 9) (m) (list (m) n)', '(2 9)'],
  [`(export m) ${HELPER} (defmac m (name) (qquote (defun ,name () (helper))))`, '(m helper) (helper)', '"own"'],
  [
    `(export m) ${HELPER} (defmac inner () '(helper)) (defmac m () '(inner))`,
    `${MAIN} ((lambda (syntax) (syntax)) m)`,
    '"own"',
  ],
  ['(defun export (x) x) (setq n 1) (export n)', 'n', '1'],
  ['(use modern) (export f) (defun g () (/ 1 2)) (defun f () `{(g)}`)', '(f)', '"0.5"'],
  ['(export "f")', '', 'export: it takes names, with no quotes, got "f"'],
  ['(progn (export f))', '', 'export: it must stand at the top level of a file'],
])('%s', (module, main, expected) => {
  expect(withModule(module, main)).toEqual(
    expected.startsWith('export:') ? expect.stringContaining(expected) : expected,
  );
});

describe('what is said of a name that is not exported', () => {
  const cwd = scratch({
    'm.munger': '(export f)\n(defun helper () "Hidden." (car 1))\n(defun f () "Fails on purpose." (helper) 1)',
    'main.munger': '(require "m")\n(helper)',
  });

  test('an error names it', () => {
    expect(munger(['-e', '(require "m") (f)'], { cwd }).stderr).toMatch(/in helper, called at .*m.munger:3/);
    expect(munger(['main.munger'], { cwd }).stderr).toMatch(/m.munger has a helper, but does not export it/);
  });

  test('--check finds a use of it', () => {
    expect(munger(['--check', 'main.munger'], { cwd }).stdout).toMatch(/^main.munger:2:1: helper is not bound/);
  });

  test.each(['(help "m")', '(apropos "purpose")', '(apropos ".")', '(help)'])('%s shows only the others', (form) => {
    const { stdout } = munger(['-e', `(require "m") ${form}`], { cwd });
    expect(stdout).toMatch(/\(f\)\n {2}Fails on purpose|The module m\n {2}f\n/);
    expect(stdout).not.toContain('Hidden.');
  });
});

test('the bundled modules keep their helpers', () => {
  const program = `(require "options") (require "xml") (require "httpfile") (setq program_usage 1) (list (boundp 'answer_help) (boundp 'xml_element))`;
  expect(evaluate(program).value).toBe('(0 0)');
});
