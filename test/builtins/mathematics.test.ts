import { errors, values } from '../support';

values({
  "'(1.5 -2e3 1e21 0.1)": '(1.5 -2000.0 1e21 0.1)',
  '(list (/ 7 2) (/ 7 2.0) (* 2 1.0) (+ 0.1 0.2) (< 1 1.5) (if 0.0 1 2))': '(3 3.5 2.0 0.3 1 2)',
  '(list (realp 1.0) (realp 1) (numberp 1.0) (numberp (maxidx)) (numberp "1"))': '(1 0 1 1 0)',
  '(list (= 2 2) (= 2 3) (= 2 2.0) (= 9007199254740993 9007199254740992.0) (apply = (list 1.5 1.5)))': '(1 0 1 0 1)',
  '(list (min 3) (min 3 1.5 2) (max 1 (maxidx) 2.5) (max 1 1.0))': '(3 1.5 9223372036854775807 1)',
  '(list (floor -1.5) (ceil -0.5) (ceil 1.1) (floor 7) (floor 1e18))': '(-2 0 2 7 1000000000000000000)',
  '(list (round 2.5) (round -2.5) (round 0.49999999999999994))': '(3 -3 0)',
  '(list (pow 0 0) (pow -2 3) (pow 3 39) (pow 2 64) (pow -1 (maxidx)))':
    '(1 -8 4052555153018976267 18446744073709552000.0 -1)',
  '(list (pow -2 63) (pow 2 63) (pow 1.1 2) (pow 2.0 0) (pow 2 -1))':
    '(-9223372036854775808 9223372036854776000.0 1.21 1.0 0.5)',
  '(list (round 2.675 2) (round -1.005 2) (round 0.5 0) (round 1250 -2) (round 7 2) (round -0.001 2) (round 1e300 2))':
    '(2.68 -1.01 1 1300 7 0.0 1e300)',
  '(list (// 7 2) (// -7 2) (// 7 -2) (// -6 2) (// 0.3 0.1) (// -0.5 2) (// (maxidx) -2))':
    '(3 -4 -4 -3 3 -1 -4611686018427387904)',
  '(let ((t (table))) (tally t 1 (maxidx)) (tally t 1 1))': '9223372036854776000.0',
  '(list (sum (list (maxidx) 1 -2)) (sum \'("0.10" "0.20" "-0.3")) (% 0.3 0.1) (* -1.5 0))':
    '(9223372036854775806 0.0 0.0 0.0)',
  '(list (pow 2 -1) (pow 2.0 3) (sqrt 9) (exp 0) (log 1))': '(0.5 8.0 3.0 1.0 0.0)',
});

errors({
  '(// 1 0)': '//: division by zero',
  '(round 1.5 1000)': 'round: argument 2 must be from -350 to 350',
  '(= 1 "1")': '=: argument 2 must be a number, got "1"',
  '(max 1 "2")': 'max: argument 2 must be a number, got "2"',
  '(round 1e30)': 'round: 1e30 does not fit in a fixnum',
  '(sqrt -1)': 'sqrt: argument 1 must be a number that is not negative, got -1',
  '(log 0)': 'log: argument 1 must be a positive number, got 0',
  '(exp 1000)': 'exp: the result is too large for a real',
  '(pow 0 -1)': 'pow: division by zero',
  '(pow -8 0.5)': 'pow: the result is not a number',
});
