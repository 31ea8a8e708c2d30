import { errors, values } from '../support';

const LOWEST = '-9223372036854775808';

values({
  '(list (+) (+ 5) (+ 1 2 3) (- 2 7) (*) (* 2 3 4) (* 0 -1))': '(0 5 6 -5 1 24 0)',
  '(list (/ 9 2) (/ -9 2) (/ 9 -2) (/ -1 2))': '(4 -4 -4 0)',
  '(list (% 9 2) (% -9 2) (% 9 -2) (% -4 2))': '(1 -1 1 0)',
  "(list (map < '(1 2 3) '(2 2 2)) (map <= '(1 2 3) '(2 2 2)))": '((1 0 0) (1 1 0))',
  "(list (map > '(1 2 3) '(2 2 2)) (map >= '(1 2 3) '(2 2 2)))": '((0 0 1) (0 1 1))',
  '(list (abs -4) (abs 4) (negate 4) (negate -4) (negate 0))': '(4 4 -4 4 0)',
  '(list (unsigned 7) (unsigned -2))': '("7" "18446744073709551614")',
});

// Fixnums are exact at 64 bits, and wrap.
values({
  '(maxidx)': '9223372036854775807',
  '(+ 9007199254740991 2)': '9007199254740993',
  '(list (+ (maxidx) 1) (* (maxidx) 2))': `(${LOWEST} -2)`,
  [`(list (abs ${LOWEST}) (negate ${LOWEST}) (/ ${LOWEST} -1))`]: `(${LOWEST} ${LOWEST} ${LOWEST})`,
  '(list (/ (maxidx) 10) (% (maxidx) 10))': '(922337203685477580 7)',
  '(< 9007199254740992 9007199254740993)': '1',
});

// The chance that one of these fails by luck is below 2^-100.
values({
  '(random 1)': '0',
  '(setq seen (table)) (iterate 5000 (hash seen (random 5) 1)) (sortlist (keys seen))': '(0 1 2 3 4)',
  '(setq seen (table)) (iterate 500 (hash seen (/ (random (maxidx)) 4611686018427387904) 1)) (sortlist (keys seen))':
    '(0 1)',
});

errors({
  '(+ 1 "2")': '+: argument 2 must be a number, got "2"',
  '(- () 1)': '-: argument 1 must be a number',
  "(* 1 2 'x)": '*: argument 3 must be a number',
  '(/ 1 0)': 'division by zero',
  '(% 1 0)': 'division by zero',
  '(< "a" 1)': '<: argument 1 must be a number',
  '(<= 1 "a")': '<=: argument 2 must be a number',
  '(> "a" 1)': '>: argument 1 must be a number',
  '(>= 1 "a")': '>=: argument 2 must be a number',
  '(abs "1")': 'abs: argument 1 must be a number',
  '(negate "1")': 'negate: argument 1 must be a number',
  '(random 0)': 'random: argument 1 must be a positive fixnum, got 0',
  '(unsigned "1")': 'unsigned: argument 1 must be a fixnum',
  '(maxidx 1)': 'maxidx: takes 0 arguments, got 1',
});
