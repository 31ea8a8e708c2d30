import { errors, values } from '../support';

values({
  "'(1.5 -2e3 1e21 0.1)": '(1.5 -2000.0 1e21 0.1)',
  '(list (/ 7 2) (/ 7 2.0) (* 2 1.0) (+ 0.1 0.2) (< 1 1.5) (if 0.0 1 2))': '(3 3.5 2.0 0.30000000000000004 1 1)',
  '(list (realp 1.0) (realp 1) (numberp 1.0) (numberp (maxidx)) (numberp "1"))': '(1 0 1 1 0)',
  '(list (= 2 2) (= 2 3) (= 2 2.0) (= 9007199254740993 9007199254740992.0) (apply = (list 1.5 1.5)))': '(1 0 1 0 1)',
  '(list (min 3) (min 3 1.5 2) (max 1 (maxidx) 2.5) (max 1 1.0))': '(3 1.5 9223372036854775807 1)',
  '(list (floor -1.5) (ceil -0.5) (ceil 1.1) (floor 7) (floor 1e18))': '(-2 0 2 7 1000000000000000000)',
  '(list (round 2.5) (round -2.5) (round 0.49999999999999994))': '(3 -3 0)',
  '(list (pow 0 0) (pow -2 3) (pow 3 39) (pow 2 64) (pow -1 (maxidx)))': '(1 -8 4052555153018976267 0 -1)',
  '(list (pow 2 -1) (pow 2.0 3) (sqrt 9) (exp 0) (log 1))': '(0.5 8.0 3.0 1.0 0.0)',
});

errors({
  '(= 1 "1")': '=: argument 2 must be a number, got "1"',
  '(max 1 "2")': 'max: argument 2 must be a number, got "2"',
  '(round 1e30)': 'round: 1e30 does not fit in a fixnum',
  '(sqrt -1)': 'sqrt: argument 1 must be a number that is not negative, got -1',
  '(log 0)': 'log: argument 1 must be a positive number, got 0',
  '(exp 1000)': 'exp: the result is too large for a real',
  '(pow 0 -1)': 'pow: division by zero',
  '(pow -8 0.5)': 'pow: the result is not a number',
});
