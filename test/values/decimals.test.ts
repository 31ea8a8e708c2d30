// Arithmetic on decimals against whole numbers of any size, and the values that are false.
import { expect, test } from 'vitest';
import { seeded } from '../random';
import { evaluate, munger, values } from '../support';

const written = ([units, places]) => `${units}e-${places}`;
const at = ([units, places], wanted) => units * 10n ** BigInt(wanted - places);

function exactly(operator, a, b) {
  if (operator === '*') return [a[0] * b[0], a[1] + b[1]];
  const places = Math.max(a[1], b[1]);
  return [at(a, places) + (operator === '+' ? 1n : -1n) * at(b, places), places];
}

function isShort([units, places]) {
  for (; places > 0 && units % 10n === 0n; places--) units /= 10n;
  return (units < 0 ? -units : units) < 10n ** 15n && places <= 22;
}

test('a result of at most 15 digits is exact, however it was reached', () => {
  const { below, pick } = seeded(1);
  const digits = () =>
    Array.from({ length: 1 + below(pick([3, 8, 15])) }, () => pick([0, 0, 2, 5, below(10)])).join('');
  const decimal = () => [BigInt(pick(['', '-']) + digits()), below(9)];
  const cases = Array.from({ length: 4000 }, () => {
    let exact = decimal();
    let form = written(exact);
    for (let steps = 1 + below(4); steps > 0; steps--) {
      const [operator, operand] = [pick(['+', '-', '*']), decimal()];
      const result = exactly(operator, exact, operand);
      if (isShort(result)) [exact, form] = [result, `(${operator} ${form} ${written(operand)})`];
    }
    return `(unless (= ${form} ${written(exact)}) (println '${form}))`;
  });
  expect(evaluate(cases.join('\n'))).toMatchObject({ stdout: '', value: '1' });
});

test('cells are added and written exactly, and a field is divided exactly', () => {
  const args = ['--csv', '-pe', '(tally t 1 $a) (setq $c (+ $a $b 0.45)) (setq $d (/ $n 2))', '-E', '(emit t)'];
  expect(munger(args, { input: 'a,b,n\n1.10,2.20,7\n0.2,-0.65,6\n' }).stdout).toBe(
    'a,b,n,c,d\n1.10,2.20,7,3.75,3.5\n0.2,-0.65,6,0.0,3\n1,1.3\n',
  );
});

values({
  '(list (* (/ 1.0 9) 9) (+ (sqrt 2.0) 0.1) (+ 1e300 0.1) (* 0.0625 4503599627370497))': `(1.0 ${Math.SQRT2 + 0.1} 1e300 ${0.0625 * 4503599627370497})`,
  '(mapcar (lambda (v) (list (if v 1 0) (not v))) (list false null 0.0 -0.0 (json_decode "0.00")))':
    '((0 1) (0 1) (0 1) (0 1) (0 1))',
  '(mapcar (lambda (v) (list (if v 1 0) (not v))) (list true \'other 0.5 "false" (table)))':
    '((1 0) (1 0) (1 0) (1 0) (1 0))',
  '(list (or null false 2) (and 1 null 2) (while false) (keep car \'((false) (1))) (upcase "ab" false))':
    '(2 null false ((1)) "Ab")',
  "(sort_with (lambda (a b) (json_bool (< a b))) '(3 1 2))": '(1 2 3)',
  '(setq null 5) (list null (let ((true 0)) true) false)': '(5 0 false)',
});
