// A few properties of the JavaScript that speed depends on.
import { expect, test } from 'vitest';
import { munger } from '../support';

const emitted = (code) => munger(['--emit-js', '-e', code]).stdout;

test('the program is not run', () => {
  expect(emitted('(print (concat "ab" "cd"))')).not.toContain('abcd');
});

test('extend and set with quoted names need no frame', () => {
  const js = emitted("(defun f (n) (extend 'a 1) (set 'a (* a n)) a)");
  expect(js).toContain('let a$1');
  expect(js).not.toContain('frame');
});

test('exits within a function are jumps', () => {
  const js = emitted(
    '(defun f (n) (while n (when (eq n 3) (continue)) (when (eq n 4) (break)) (return 1)) (tailcall 0 n))',
  );
  expect(js).toContain('continue again');
  expect(js).not.toMatch(/throw|land|try/);
});

test('text from the program stays text', () => {
  const program = '(let ((s "`${1}` */ \\" \\\\")) (set (intern "a\nb; throw 1") 1) (print s))';
  expect(munger(['-e', program]).stdout).toBe('`${1}` */ " \\');
});
