import { describe } from 'vitest';
import { errors, values } from '../support';

describe('conditionals', () => {
  values({
    '(list (if () 1) (if 1 2 3) (if 0 1 2 3) (if (< 2 1) 1))': '(() 2 3 0)',
    '(list (when "" 1) (when 5) (unless 5 1) (unless 0 1 2))': '("" 5 5 2)',
    '(list (and 1 2) (and (< 1 2) "") (or 0 ()) (or (< 1 2) 5))': '(2 "" () 1)',
    '(list (cond (0 1) (2 3 4)) (cond (0 1) (() 2)) (cond (7)))': '(4 () 7)',
    '(list (case "b" ("a" 1) ("b" 2)) (case 9 (1 1)) (case 9 (1 1) (? 2)))': '(2 0 2)',
    '(let ((a 1.5)) (list (eq a 1.5) (eq a (+ a 0)) (case a (1.5 "hit") (? "miss")) (eq 1 1.0) (map eq (list a) \'(1.5))))':
      '(1 1 "hit" 0 (1))',
    '(list (prog1) (prog1 1 2) (progn 1 2))': '(() 1 2)',
  });
  errors({
    '(if 1)': 'if: takes at least 2 arguments, got 1',
    '(when)': 'when: takes at least 1 argument',
    '(unless)': 'unless: takes at least 1 argument',
    '(and)': 'and: takes at least 1 argument',
    '(or)': 'or: takes at least 1 argument',
    '(cond 1)': 'cond: a clause must be a list',
    '(case 1 2)': 'case: a clause must be',
  });
});

describe('loops', () => {
  const collect = (head) => `(setq l ()) (for ${head} (setq l (cons i l))) (reverse l)`;
  values({
    [collect('(i 1 6 -2)')]: '(1 3 5)',
    [collect('(i 3 -3 4)')]: '(3 -1)',
    [collect('(i (- (maxidx) 1) (maxidx))')]: '(9223372036854775806 9223372036854775807)',
    [collect('(i 9007199254740991 9007199254740993)')]: '(9007199254740991 9007199254740992 9007199254740993)',
    [collect("(((extend 'i 0)) ((< i 2)) ((inc i)))")]: '(0 1)',
    '(setq n 0) (for (() ((< n 4) n) ((inc n))) (continue) (car 1))': '4',
    '(for (i 1 3) (when (eq i 3) (continue)) i)': '2',
    '(setq n 3) (list (while n (dec n)) (until (eq n 2) (inc n)) (do (dec n)))': '(0 1 0)',
    '(setq n 0) (do (when (< (inc n) 3) (continue)) 0) n': '3',
    '(list (eq (iterate (maxidx)) (maxidx)) (iterate -9007199254740993))': '(1 9007199254740993)',
    '(list (iterate 0 1) (iterate -3) (iterate 2 7))': '(0 3 7)',
    '(defun leave () (break 5)) (list (loop (leave)) (while 1 (break)))': '(5 ())',
    "(setq n 0) (for (i 1 3) (foreach (lambda (x) (continue)) '(1)) (inc n)) n": '0',
  });
  errors({
    '(for (i 1 "2") i)': 'for: the last value must be a fixnum, got "2"',
    '(for (i 1 2 0) i)': 'for: the step must not be 0',
    '(for (i 1) i)': 'for: a counting loop starts with',
    '(for (() () ()) 1)': 'for: it starts with',
    '(iterate "3" 1)': 'iterate: argument 1 must be a fixnum',
    '(while)': 'while: takes at least 1 argument',
    '(until)': 'until: takes at least 1 argument',
    '(do)': 'do: takes at least 1 argument',
    '(loop)': 'loop: takes at least 1 argument',
    '(continue)': 'continue: not inside a loop',
    '((lambda () (break)))': 'break: not inside a loop',
  });
});

describe('exits', () => {
  values({
    '(catch (+ 1 (catch (throw 2))))': '3',
    "(catch (mapcar (lambda (x) (throw x)) '(8)))": '8',
    '(setq l ()) (for (i 1 2) (protect (continue) (setq l (cons i l)))) l': '(2 1)',
    '(eval_string "(protect (car 1) (setq ran 1))") ran': '1',
    '(let ((x 1)) (protect x (setq x 2)))': '1',
    '(defun f () (let () (return 1)) 2) (f)': '1',
    '(defun g (x) x) (+ 1 (let () (tailcall g 1) 5))': '2',
    '(defun f (n (rest)) (if n (tailcall 0 (- n 1) n n) rest)) (f 3)': '(1 1)',
    '(defun f (a b n) (if n (tailcall f b a (- n 1)) (list a b))) (f 1 2 3)': '(2 1)',
    '(defun f (n) (case n (0 0) (? (letn ((m (- n 1))) (tailcall 0 m))))) (f 100000)': '0',
    '(defun a (n) (let () (if n (tailcall b n) 0))) (defun b (n) (tailcall a (- n 1))) (a 500000)': '0',
    '(defun g () l) (defun f () (protect (tailcall g) (setq l 1))) (setq l 0) (f)': '1',
    '(setq zero 0) (let ((n 3)) (if n (tailcall zero (- n 1)) 7))': '7',
    '(letf sum ((n 4)) (if n (+ n (sum (- n 1))) 0))': '10',
  });
  errors({
    '(throw 4)': 'throw: no catch is waiting for 4',
    '(catch)': 'catch: takes at least 1 argument',
    '(protect)': 'protect: takes at least 1 argument',
    '(tailcall 0)': 'tailcall: not inside a function',
    '(let () (tailcall 5))': 'tailcall: argument 1 must be a function or 0, got 5',
    '(let ((a 1)) (tailcall 0))': 'tailcall: this let takes 1 argument, got 0',
    '(return)': 'return: not inside a function',
  });
});

describe('depth', () => {
  values(
    {
      "(defun f (n) (if n (car (mapcar f (list (- n 1)))) 'bottom)) (f 200000)": 'bottom',
      '(setq d 0) (defun up () (dec d)) (defun f () (inc d) (protect (f) (up))) (eval_string "(f)") d': '0',
    },
    { command: true },
  );
  errors({ '(defun f () (list (f))) (f)': 'nested too deeply' }, { command: true });
});
