import { expect, test } from 'vitest';
import { accumulate } from '../../src/values/sums';
import { Real } from '../../src/values/values';
import { seeded } from '../random';
import { munger } from '../support';

const sumOf = (terms) => terms.reduce((sum, term) => accumulate(sum, term), 0);
const shown = (number) => (number instanceof Real ? ['real', number.value] : number);

/** In units of 10 to the -60, of which all the terms here are whole numbers. */
function unitsOf(term) {
  if (!(term instanceof Real)) return BigInt(term) * 10n ** 60n;
  const isShort = Number(term.value.toPrecision(15)) === term.value && Math.abs(term.value) < 1e15;
  const [whole, fraction = ''] = (isShort ? `${term.value}` : term.value.toFixed(60)).split('.');
  return BigInt(whole + fraction.padEnd(60, '0'));
}

test.for(Array.from({ length: 200 }, (_, seed) => seed + 1))(
  'a sum is exact in any order and grouping, seed %i',
  (seed) => {
    const { below, pick } = seeded(seed);
    const kinds = [
      () => below(1000),
      () => 2n ** 62n + BigInt(below(1000)),
      () => new Real(below(100_000) / 100),
      () => new Real(Number(`${below(1e7)}${below(1e7)}.5`)),
      () => new Real(1 + below(1e6) / 7),
      () => new Real(1e20),
    ].filter(() => below(3) > 0);
    const negated = (term) => (term instanceof Real ? new Real(-term.value) : term === 0 ? 0 : -term);
    const terms = Array.from({ length: 40 }, () => pick([(term) => term, negated])(pick([() => 1, ...kinds])()));
    const units = terms.reduce((sum, term) => sum + unitsOf(term), 0n);
    const cut = below(40);
    const inOrder = sumOf(terms);
    expect(inOrder instanceof Real ? inOrder.value : Number(inOrder)).toBe(Number(`${units}e-60`));
    expect(shown(sumOf(terms.toReversed()))).toEqual(shown(inOrder));
    expect(shown(accumulate(sumOf(terms.slice(cut)), sumOf(terms.slice(0, cut))))).toEqual(shown(inOrder));
  },
);

test('inc, dec, tally and sum all keep what rounding would lose', () => {
  const args = [
    '-ne',
    '(inc a $1) (dec b $1) (tally c 1 $1) (push d $1)',
    '-E',
    '(print a " " b " " (lookup c 1) " " (sum d))',
  ];
  expect(munger(args, { input: '1e16\n0.1\n1e300\n-1e16\n-1e300\n' }).stdout).toBe('0.1 -0.1 0.1 0.1');
  expect(munger(args, { input: '9223372036854775807\n5\n-7\n' }).stdout).toMatch(
    /^9223372036854775805 -9223372036854775805 /,
  );
});
