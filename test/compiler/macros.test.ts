import { describe } from 'vitest';
import { errors, values } from '../support';

describe('macros', () => {
  values({
    "(defun f (n) (twice (inc n)) n) (defmac twice (e) (list 'progn e e)) (f 0)": '2',
    "(let ((n 0)) (defmac bump (v) (list 'inc v)) (bump n) n)": '1',
    "(let ((n 0)) (defmac thunk (e) (list 'lambda () e)) (setq g (thunk (inc n))) (g) (inc n) (g))": '3',
    "(let ((n 3)) (defmac again (e) (list 'tailcall 0 e)) (if n (again (- n 1)) 'done))": 'done',
    "(defun use (m) (let ((x 1)) (m x) x)) (list (use list) (use inc) (use (macro (v) (list 'setq v 7))) (use dec))":
      '(1 2 7 0)',
    '(defun f (x) ((if x when unless) 0 (return 1)) 2) (list (f 0) (f 1))': '(1 2)',
    "(defmac down (n) (qquote (if (> ,n 0) (down (- ,n 1)) 'end))) (down 20)": 'end',
    '(labels ((f (lambda (v) v)) (g (lambda (x) (f x) x))) (list (g 1) (progn (setq f inc) (g 1))))': '(1 2)',
    '(defmac bad () (car 1)) (if 0 (bad) (if 0 (car 1 2) 3))': '3',
    '(setq count 0) (defmac m () (inc count)) (defun f () (m)) (f) (f) count': '1',
    '(defmac m (a (b)) (qquote (list ,a ,@b))) (test (m 1 2 3))': '(list 1 2 3)',
    "(qquote (a (b ,(+ 1 1)) ,@'(c d) ,@() e))": '(a (b 2) c d e)',
    '(qquote a)': 'a',
    '(mapcar explode \'("ab"))': '(("a" "b"))',
    '(map concat \'("a") \'("b"))': '("ab")',
  });
  errors({
    '(defmac m (a) a) (m)': 'm: takes 1 argument, got 0',
    '(defmac m () (car 1)) (m)': 'car: argument 1 must be a list, got 1',
    '(test (car 1))': 'test: car is not a macro',
    '(test 1)': 'test: argument 1 must be a macro call',
    '(qquote (,@1))': ',@ needs a list, got 1',
    '(quote)': 'quote: takes 1 argument, got 0',
  });
});

describe('a first call is as later ones are', () => {
  const twice = (call) => `(list ${call} ${call})`;
  values({
    [`(defun f (m) (let ((x 1)) (let ((g (m x))) (inc x) (g)))) (defmac delay (v) (list 'lambda () v)) ${twice('(f delay)')}`]:
      '(2 2)',
    [`(defun f (m) (m) 'late) (defmac leave () '(return 'early)) ${twice('(f leave)')}`]: '(early early)',
    [`(defun f (m n) (if n (m) 'done)) (defmac again () '(tailcall 0 m (- n 1))) ${twice('(f again 300000)')}`]:
      '(done done)',
    [`(defun g () 'global) (defun f (n) (extend n (lambda () 'local)) (g)) ${twice("(f 'g)")}`]: '(local local)',
    [`(defun f (n) (list (abs -1) (progn (extend n list) 0) (abs -1))) ${twice("(f 'abs)")}`]:
      '((1 0 (-1)) (1 0 (-1)))',
    [`(defun f (m) (m) (if 0 y)) (defmac bind () '(progn (extend 'y 5) (extend 'if list))) ${twice('(f bind)')}`]:
      '((0 5) (0 5))',
    [`(defun f () (eval '(extend 'car cdr)) (car '(1 2))) ${twice('(f)')}`]: '((2) (2))',
  });
});

describe("running code sees at once a name that is not the manual's", () => {
  values({
    '(defun redo () (defun format (s) (list s))) (defun f () (redo) (format "x")) (f)': '("x")',
    '(defun redo () (defun keep (a) a)) (defun f (n) (redo) (keep (inc n)) n) (f 1)': '2',
    '(defun redo () (defun return (a) a)) (defun f () (redo) (return 1) 2) (f)': '2',
    '(defun redo () (defun timed (a) a)) (defun f () (redo) (timed "t")) (f)': '"t"',
    "(defun g (x) x) (defun redo () (defmac g (x) (list 'inc x))) (defun f (n) (g n) (redo) (g n) n) (f 1)": '2',
    '(defmac m () 1) (defun redo () (defmac m () 2)) (defun f () (list (m) (progn (redo) 0) (m))) (f)': '(1 0 2)',
    "(defun g (x) x) (defun redo () (setq g eval)) (defun f (n) (redo) (g 'n)) (f 7)": '7',
    '(setq l ()) (for (i 1 2) (setq l (cons (max 1 2) l)) (load_string "(setq max min)" "text")) l': '(1 2)',
  });
  errors({
    '(defun g () 1) (defun redo () (setq g 5)) (defun f () (g) (redo) (g)) (f)': 'g is not a function: it is 5',
  });
});

describe('rebinding', () => {
  values({
    '(defun f (x) (+ x x)) (f 1) (setq + *) (f 5)': '25',
    "(let () (setq car cdr) (car '(1 2)))": '(2)',
    '(let ((l ())) (iterate 2 (setq l (cons (abs -1) l)) (setq abs list)) l)': '((-1) 1)',
    '(defun g () 1) (defun f () (g)) (f) (defun g () 2) (f)': '2',
    "(defun g (x) x) (defun f () (g (+ 1 1))) (f) (defmac g (x) (list 'quote x)) (f)": '(+ 1 1)',
    '(defun f () (abs -1)) (setq l ()) (iterate 5 (setq l (cons (list (f) (dynamic_let (abs +) (f))) l))) (car l)':
      '(1 -1)',
    "(defun redo () (setq car cdr)) (defun f (l) (list (car l) (progn (redo) (car l)))) (f '(1 2))": '(1 (2))',
    '(defun redo () (setq when list)) (defun f () (redo) (when 0 1)) (f)': '(0 1)',
    '(setq if list) (if 1 2 3)': '(1 2 3)',
    '(setq when_ when) (defun f (x) (when_ x 1 2)) (f 1)': '2',
    '(let ((eq 1) (cond 2) (letn 3)) (case 2 (1 eq) (2 cond)))': '2',
    '(setq lambda 0) (setq cons 0) (defun f () 1) (mapcar abs (list (f)))': '(1)',
    "(boundp 'concat_text)": '0',
  });
  errors({ '(defun g () 1) (defun f () (g)) (f) (setq g 5) (f)': 'g is not a function: it is 5' });
});
