import { describe } from 'vitest';
import { errors, values } from '../support';

describe('variables', () => {
  values({
    '(setq a 1) (list (let ((a 2) (b a)) b) (letn ((a 2) (b a)) b))': '(1 2)',
    '(let ((x 1)) (list x (inc x 4) x (dec x) (setq x 0) x))': '(1 5 5 4 0 0)',
    '(defun pair_of () (let ((n 0)) (list (lambda () (inc n)) (lambda () n)))) (setq p (pair_of)) ((car p)) ((cadr p))':
      '1',
    '((lambda ((all)) all))': '()',
    '((lambda (a a) a) 1 2)': '2',
    '(let ((r 1) (t1 2) (self 3) (vm 4) (+ 5) (- 6) (__proto__ 7)) ((lambda () (list r t1 self vm + - __proto__))))':
      '(1 2 3 4 5 6 7)',
    '(labels ((down (lambda (n) (if n (up (- n 1)) 0))) (up (lambda (n) (+ 1 (down n))))) (down 4))': '4',
    '(setq fs ()) (for (i 1 3) (let ((j i)) (setq fs (cons (lambda () (list i j)) fs)))) (mapcar (lambda (f) (f)) fs)':
      '((3 3) (3 2) (3 1))',
    "(let ((a 1) (name 'a)) (set name 2) (set 'b 3) (list a b (boundp name) (boundp 'zz)))": '(2 3 1 0)',
    '(setq n (maxidx)) (inc n)': '-9223372036854775808',
    '(defun peek () v) (list (dynamic_let (v 1) (peek)) (boundp (quote v)))': '(1 0)',
    '(setq v 1) (eval_string "(dynamic_let (v 2) (car v))") v': '1',
  });
  errors({
    nowhere: 'nowhere is not bound',
    '(inc nowhere)': 'nowhere is not bound',
    '(setq s "1") (dec s)': 'dec: argument 1 must be a number, got "1"',
    '(setq 1 2)': 'setq: a variable must be a symbol, got 1',
    '(set "a" 2)': 'set: argument 1 must be a symbol',
    '(boundp 1)': 'boundp: argument 1 must be a symbol',
    '(let (a) a)': 'let: a binding must be (name value), got a',
    '(letn 1 2)': 'letn: the bindings must be a list',
    '(labels ((f)) 1)': 'labels: a binding must be',
    '(letf f (n) 1)': 'letf: a binding must be',
    '(dynamic_let a 1)': 'dynamic_let: a binding must be',
    '(lambda (1) 1)': 'lambda: a parameter must be a symbol',
    '(macro x 1)': 'macro: the parameters must be a list',
    '(defun (a) 1)': 'defun: the name must be a symbol',
    '(defmac 1 () 1)': 'defmac: the name must be a symbol',
    '(defun f (a (b)) a) (f)': 'f: takes at least 1 argument, got 0',
    '(defun f (a b) a) (f 1 2 3)': 'f: takes 2 arguments, got 3',
    '(setq n 3) (n)': 'n is not a function: it is 3',
    '("f" 1)': '"f" is not a function',
  });
});

describe('extend', () => {
  values({
    "(setq a 0) (defun f () (setq b a) (extend 'a 1) (list b a)) (list (f) a)": '((0 1) 0)',
    "(defun f () (extend 'g (lambda () late)) (extend 'late 5) (g)) (f)": '5',
    "(setq x 0) (let ((l ())) (iterate 2 (setq l (cons x l)) (extend 'x 1)) l)": '(1 0)',
    "(let ((l ())) (iterate 2 (setq l (cons (abs -1) l)) (extend 'abs list)) l)": '((-1) 1)',
    "(let () (for (i 1 1) (extend 'inner 1)) (boundp 'inner))": '0',
    "(let ((n 'z)) (extend n 1) (inc z) ((lambda () (list z (boundp 'z)))))": '(2 1)',
    "(let () (eval '(extend 'z 4)) z)": '4',
    "(let ((a 1)) (dynamic_extent (setq a 2) (extend 'a 3)) a)": '2',
    "(let ((n 'z)) (catch (dynamic_extent (extend n 1) (throw 0))) (boundp n))": '0',
    "(let () (dynamic_extent (extend 'a 1) (list (dynamic_extent (extend 'a 2) a) a)))": '(2 1)',
    '(defun f (n) (with_input_string "" (case 1 (1 (extend \'a 1) (extend n 2)))) (list a b)) (f \'b)': '(1 2)',
    "(let () (dynamic_extent (prog1 (extend 'a 1) (extend 'b 2))) (list (boundp 'a) (boundp 'b)))": '(0 0)',
    '(dynamic_extent)': '1',
  });
  errors({
    "(extend 'a 1)": 'extend: there is no local scope',
    '(let () (extend 1 1))': 'extend: argument 1 must be a symbol',
    '(dynamic_extent 1)': 'dynamic_extent: there is no local scope',
  });
});

describe('eval', () => {
  values({
    "(defun f (x) (eval '(lambda () (inc x)))) (setq g (f 1)) (g) (g)": '3',
    "(setq s 0) (for (i 1 300) (inc s (eval (list '+ i 'i)))) s": '90300',
    "(defun f (n) (if n (eval '(tailcall 0 (- n 1))) 'done)) (f 50000)": 'done',
    "(defun f () (eval '(eval '(return 1))) 2) (f)": '1',
    "(let ((n 0)) (for (i 1 3) (eval '(continue)) (inc n)) n)": '0',
    '(let ((x 1)) (eval_string "(inc x) (inc x)") x)': '3',
    '(list (eval_string "") (eval_string "1 (") (blind_eval_string "4"))': '("" 1 4)',
    '(catch (eval_string "(throw 1)") 2)': '1',
    "(let ((x 2)) (list (apply + '(x x)) (apply 'list '('a)) (apply if '(0 (car 1) 3))))": '(4 (a) 3)',
    "(mapcar eval '((+ 1 2) 4))": '(3 4)',
    '(with_output_file "m" (print "(defun nth (a) 9)")) (progn (load "m") (nth 1))': '9',
    '(list (extract (macro (x) x)) (eq (gensym) (gensym)) (symbolp (gensym)))': '((macro (x) x) 0 1)',
    '(list (gc) (gc_freq 5) (gc_freq 6) (length (version)) (stringp (libdir)))': '(1 1048576 5 2 1)',
    "(setq x 'global) (defun f (run x) (run 'x)) (f eval 'local)": 'local',
    "(defun f (x) (apply set '('x 4)) x) (list (f 3) (boundp 'x))": '(4 0)',
    "(defun f (a b c) (a 'y 1) (list (b 'y) (c \"(inc y)\") y)) (list (f extend boundp eval_string) (boundp 'y))":
      '((1 2 2) 0)',
    "(let ((x 1)) ((car (list set)) 'x 2) x)": '2',
    '(loop (load_string "(break 7)" "text"))': '7',
    '(list (fatal) (nofatal) (noprinter) (printer))': '(1 1 1 1)',
  });
  errors({
    '(eval)': 'eval: takes 1 argument, got 0',
    '(eval_string 1)': 'eval_string: argument 1 must be a string',
    '(blind_eval_string 1)': 'blind_eval_string: argument 1 must be a string',
    '(apply + 1)': 'must be a list',
    '(load "absent")': 'load: absent: No such file or directory',
    '(extract car)': 'extract: argument 1 must be a closure',
    '(gc_freq "1")': 'gc_freq: argument 1 must be a fixnum',
    '(exit "1")': 'exit: argument 1 must be a fixnum',
  });
});
