import { errors, values } from '../support';

const LONG = '(setq long ()) (for (i 300000 1) (setq long (cons i long)))';

values({
  "(cons 1 '(2))": '(1 2)',
  '(cons () ())': '(())',
  "(list (car '(x y)) (cdr '(x y)) (car ()) (cdr ()))": '(x (y) () ())',
  "(setq l '(1 2 3 4)) (list (cadr l) (caddr l) (cadddr l) (cddr l) (cdddr l))": '(2 3 4 (3 4) (4))',
  "(setq l '(1 2 3 4 5)) (list (caddddr l) (cddddr l))": '(5 (5))',
  "(list (caar '((1 2))) (cdar '((1 2))))": '(1 (2))',
  '(list (list) (list 1 "s" (list 2)))': '(() (1 "s" (2)))',
  '(mapcar length (list () \'(1 (2 3)) "é" (table) (stack 3) (record 4)))': '(0 2 2 0 3 4)',
  "(list (append) (append () ()) (append '(1) () '((2) 3) ()))": '(() () (1 (2) 3))',
  "(setq l '(1)) (list (eq (append l) l) (eq (append () l ()) l))": '(0 0)',
  "(setq l '(1)) (append l '(2)) l": '(1)',
  "(list (nth '(x y) 0) (nth '(x y) 1) (nth '(x y) 2) (nth '(x) (maxidx)))": '(x y () ())',
  "(list (nthcdr '(x y) 0) (nthcdr '(x y) 1) (nthcdr '(x y) 5))": '((x y) (y) ())',
  '(list (reverse \'(1 (2 3))) (reverse ()) (reverse "stop") (reverse ""))': '(((2 3) 1) () "pots" "")',
  "(list (member '(2) '(1 (2))) (member 3 '(1 (3))) (member () '(())) (member 1 ()))": '(1 0 1 0)',
  "(list (remove '(2) '((2) 1 (2) 2)) (remove 1 ()))": '((1 2) ())',
});

// Sorting
values({
  '(sort)': '()',
  '(sort 10 (maxidx) -1 9)': '(-1 9 10 9223372036854775807)',
  '(sort "b" "B" "_" "a" "")': '("" "_" "a" "b" "B")',
  '(mapcar code (sort (char 224) (char 200)))': '(200 224)',
  "(list (sortlist '(3 1 2)) (sortlist ()))": '((1 2 3) ())',
  '(sortcar \'(("b" 1) ("A" 2) ("B" 3) ("a" 4)))': '(("A" 2) ("a" 4) ("b" 1) ("B" 3))',
});

// Association lists
values({
  '(alist_lookup "k" \'(("j" 1) ("k" 2 3) ("k" 4)))': '(2 3)',
  "(alist_lookup 'z '((k 1)))": '()',
  "(alist_remove 'k '((j 1) (k 2) (k 3)))": '((j 1) (k 3))',
  "(alist_remove 'z '((j 1)))": '((j 1))',
  "(alist_replace 'k '((j 1) (k 2)) '(8 9))": '((k 8 9) (j 1))',
  "(alist_replace 'k () '(1))": '((k 1))',
});

// Mapping
values({
  "(mapcar (lambda (x) x) '(unbound (car 1)))": '(unbound (car 1))',
  '(mapcar negate ())': '()',
  "(map list '(a b) '(c d) '(e f))": '((a c e) (b d f))',
  "(map negate '(1 2))": '(-1 -2)',
  "(setq seen ()) (list (foreach (lambda (x) (setq seen (cons x seen))) '(a b)) seen)": '(() (b a))',
});

// Nothing recurses on a list's length.
values({
  [`${LONG} (list (length (append long long)) (car (reverse long)) (member 0 long) (length (remove 1 long)))`]:
    '(600000 300000 0 299999)',
  [`${LONG} (equal long (sortlist (reverse (map + (mapcar negate long) long long))))`]: '1',
});

errors({
  '(cons 1 2)': 'cons: argument 2 must be a list, got 2',
  '(car "s")': 'car: argument 1 must be a list',
  '(cdr 1)': 'cdr: argument 1 must be a list',
  '(cadr 1)': 'must be a list',
  '(length 5)': 'length: argument 1 must be a list, string, table, stack or record, got 5',
  '(append () 1)': 'append: argument 2 must be a list',
  '(nth () -1)': 'nth: argument 2 must be a fixnum that is not negative',
  '(nthcdr 1 1)': 'nthcdr: argument 1 must be a list',
  '(sort 1 "a")': 'sort: argument 2 must be a number, got "a"',
  "(sort 'a)": 'sort: argument 1 must be a number or a string, got a',
  '(sortlist \'("a" 1))': 'sortlist: argument 1 must be a list whose element 1 is a string, got 1',
  "(sortcar '((1) ()))": 'element 1 is a list that starts with a number or a string, got ()',
  '(reverse 1)': 'reverse: argument 1 must be a list or a string',
  '(member 1 2)': 'member: argument 2 must be a list',
  '(remove 1 2)': 'remove: argument 2 must be a list',
  '(mapcar 1 ())': 'mapcar: argument 1 must be a function',
  '(foreach car 1)': 'foreach: argument 2 must be a list',
  "(map + '(1 2) '(1))": 'map: the lists must have the same length, got (1 2) and (1)',
  '(alist_lookup 1 2)': 'alist_lookup: argument 2 must be a list',
  '(alist_remove 1 2)': 'alist_remove: argument 2 must be a list',
  '(alist_replace 1 () 2)': 'alist_replace: argument 3 must be a list',
});

values({
  '(sort_by (lambda (x) x) (list "b" "a" "B"))': '("B" "a" "b")',
  '(sort_by abs (list 2 -1.5 -2 1))': '(1 -1.5 2 -2)',
  '(sort_with (lambda (a b) (> (abs a) (abs b))) (list 1 -2 3 2 -1))': '(3 -2 2 1 -1)',
  '(list (sort_by abs ()) (sort_with < ()))': '(() ())',
});

errors({ '(sort_by (lambda (x) x) (list 1 "a"))': 'sort_by: the key of element 1 must be a number, got "a"' });
