import { errors, values } from '../support';

const FILLED = '(setq t (table)) (hash t "b" 1) (hash t "a" 2) (hash t "c" 3)';

values({
  '(list (keys (table)) (values (table)) (lookup (table) "toString"))': '(() () ())',
  [`${FILLED} (list (hash t "b" 0) (lookup t "b") (keys t) (values t))`]: '(0 0 ("b" "a" "c") (0 2 3))',
  [`${FILLED} (list (unhash t "b") (unhash t "z") (lookup t "b") (length t))`]: '("b" "z" () 2)',
  [`${FILLED} (unhash t "b") (hash t "b" 4) (keys t)`]: '("a" "c" "b")',
  '(setq t (table)) (foreach (lambda (key) (hash t key key)) (list 1 "1" (intern "1") (maxidx) t)) (length t)': '5',
  '(setq t (table)) (for (n 1 5000) (hash t n (* n n))) (for (n 1 4998) (unhash t n)) (list (keys t) (lookup t 5000))':
    '((4999 5000) 25000000)',
});

errors({
  '(table 1)': 'table: the key 1 has no value',
  '(hash () 1 2)': 'hash: argument 1 must be a table',
  "(hash (table) '(1) 2)": 'hash: argument 2 must be an atom, got (1)',
  '(lookup (table) ())': 'lookup: argument 2 must be an atom',
  '(unhash 1 1)': 'unhash: argument 1 must be a table',
  '(keys (stack))': 'keys: argument 1 must be a table',
  '(values 1)': 'values: argument 1 must be a table',
});

values({
  '(setq t (table)) (list (tally t "x") (tally t "y" 0.5) (tally t "x" 4) (pairs t))': '(1 0.5 5 (("x" 5) ("y" 0.5)))',
  '(setq t (table)) (hash t 1 ()) (list (haskey t 1) (haskey t "1"))': '(1 0)',
  [`${FILLED} (unhash t "a") (pairs t)`]: '(("b" 1) ("c" 3))',
});

errors({ '(setq t (table)) (hash t 1 "x") (tally t 1)': 'tally: the value under 1 must be a number, got "x"' });
