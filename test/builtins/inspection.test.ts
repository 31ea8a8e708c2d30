import { expect, test } from 'vitest';
import { errors, evaluate, values } from '../support';

test('help answers for every global name', () => {
  const names = evaluate('(help)')
    .stdout.match(/^ {2}.*/gm)
    .join(' ')
    .trim()
    .split(/ +/);
  const { stdout, error } = evaluate(names.map((name) => `(help '${name})`).join(' '));
  expect([error, names.length > 400, stdout.match(/^\(.*\n {2}\S/gm).length]).toEqual([undefined, true, names.length]);
});

test("help shows a program's own functions", () => {
  expect(evaluate('(defun f (a (b)) "Does\n  things." a) (help \'f) (setq n 1) (help "n")').stdout).toBe(
    '(f a b...)\n  Does things.\nn is 1\n',
  );
});

test('trace logs nested calls until untrace', () => {
  const { stderr, value } = evaluate(
    '(defun f (n) (if n (+ 1 (f (- n 1))) 0)) (f 1) (trace f) (trace f) (f 1) (untrace f) (f 2)',
  );
  expect([stderr, value]).toEqual(['(f 1)\n  (f 0)\n  => 0\n=> 1\n', '2']);
});

values({
  '(let ((a 1) (unused 2) (b 3)) (let ((c 4)) (closure_bindings (lambda (b) (list a b c)))))': '((c 4) (a 1))',
  '(closure_bindings (lambda () car))': '()',
});

errors({
  "(help 'splt)": 'help: splt is not bound; did you mean split?',
  '(closure_bindings car)': 'closure_bindings: argument 1 must be a closure',
  '(setq n 1) (trace n)': 'trace: argument 1 must be the name of a function',
  '(untrace 1)': 'untrace: argument 1 must be a name',
});

test.each(['(range first last [step])', '(replace regex replacement text [limit])', '(split_rx regex text [limit])'])(
  'help shows %s',
  (usage) => {
    expect(evaluate(`(help '${usage.slice(1).split(' ')[0]})`).stdout).toContain(usage);
  },
);
