import { errors, values } from '../support';

values({
  '(setq a 1) (list (swap a 2) a)': '(1 2)',
  '(setq a 0) (list (let ((a 1) (b 2)) (swap a (swap b a)) (list a b)) a)': '((2 1) 0)',
  '(setq a 1) (list (swap a (* 10 (inc a))) a)': '(2 20)',
  '(let ((old 1) (new 2)) (list (swap old new) old new))': '(1 2 2)',
  '(setq a 1) (try (swap a (car 1)) list) a': '1',
  "(try (swap fresh 1) list) (boundp 'fresh)": '0',
  '(boundp (intern "car cdr"))': '0',
  '(set (intern "car cdr") 5) (eval (intern "car cdr"))': '5',
  '(unique ())': '()',
  '(unique \'(b 0 "" () a b 0 "" () "b" 1 "1"))': '(b 0 "" () a "b" 1 "1")',
  '(unique \'((1 (2)) "(1 (2))" (1 (2)) (1 2)))': '((1 (2)) "(1 (2))" (1 2))',
  '(setq a (table)) (length (unique (list (list a) (list (table)) (list a) a a (table))))': '4',
  '(setq l (range 1 50000)) (equal l (unique (append l l)))': '1',
  '(setq before (nanoseconds)) (list (fixnump before) (<= before (nanoseconds)))': '(1 1)',
});

errors({
  '(swap fresh 1)': 'fresh is not bound',
  '(swap (car a) 1)': 'swap: argument 1 must be a name, got (car a)',
  '(swap a)': 'swap: takes 2 arguments',
  '(unique "aa")': 'unique: argument 1 must be a list',
  '(nanoseconds 1)': 'nanoseconds: takes 0 arguments, got 1',
});
