/** Rounding, extremes, powers and logarithms. A result that no fixnum or real can hold is an error. */
import { Fault } from '../../os/fault';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { compareNumbers, isFixnum, isNumeric, multiply, toDouble, toFixnum, toReal } from '../../values/numbers';
import { type Fixnum, type Numeric, Real } from '../../values/values';
import { comparing } from '../../services/fast-forms/arithmetic';

function rounded(number: Numeric, round: (value: number) => number): Fixnum {
  if (!(number instanceof Real)) return number;
  const whole = round(number.value);
  // Adding 0 turns -0 into 0.
  if (Number.isSafeInteger(whole)) return whole + 0;
  if (whole >= 2 ** 63 || whole < -(2 ** 63)) throw new Fault(`${excerpt(number)} does not fit in a fixnum`);
  return toFixnum(BigInt(whole));
}

function roundHalfAway(value: number): number {
  return value < 0 ? -Math.round(-value) : Math.round(value);
}

function extreme(best: Numeric, others: readonly Numeric[], direction: 1 | -1): Numeric {
  for (let index = 0; index < others.length; index++)
    if (compareNumbers(others[index], best) === direction) best = others[index];
  return best;
}

function wrappingPower(base: Numeric, exponent: Fixnum): Numeric {
  const bits = exponent.toString(2);
  let result: Numeric = 1;
  for (const bit of bits) result = multiply(multiply(result, result), bit === '1' ? base : 1);
  return result;
}

function power(base: Numeric, exponent: Numeric): Numeric {
  if (isFixnum(base) && isFixnum(exponent) && exponent >= 0) return wrappingPower(base, exponent);
  if (toDouble(base) === 0 && toDouble(exponent) < 0) throw new Fault('division by zero');
  return toReal(toDouble(base) ** toDouble(exponent));
}

export const mathematicsTopic: Topic = {
  title: 'Mathematics',
  traits: { effects: Effect.Pure, added: '1.0', givesNumber: true },
  builtins: [
    builtin(
      'realp value:any -> bool',
      'Returns 1 if value is a real, and otherwise 0.',
      (_, value) => value instanceof Real,
    ),
    builtin('numberp value:any -> bool', 'Returns 1 if value is a fixnum or a real, and otherwise 0.', (_, value) =>
      isNumeric(value),
    ),
    builtin(
      '= a:number b:number -> bool',
      'Returns 1 if a and b are the same number, and otherwise 0. The fixnum 1 and the real 1.0 are the same.',
      (_, a, b) => compareNumbers(a, b) === 0,
      {
        inline: comparing('==='),
        doubt: ({ args: [a, b] }) =>
          [a, b].some(({ constant }) => typeof constant === 'string') &&
          `= compares numbers; for text, write (eq ${a.spelling} ${b.spelling})`,
      },
    ),
    builtin(
      'min first:number more:number...',
      'Returns the least of its arguments, or the earliest if several are least.',
      (_, first, more) => extreme(first, more, -1),
    ),
    builtin(
      'max first:number more:number...',
      'Returns the greatest of its arguments, or the earliest if several are greatest.',
      (_, first, more) => extreme(first, more, 1),
    ),
    builtin(
      'floor number:number',
      'Returns number rounded down to a fixnum. One that does not fit is an error.',
      (_, number) => rounded(number, Math.floor),
      { rounds: 'down' },
    ),
    builtin(
      'ceil number:number',
      'Returns number rounded up to a fixnum. One that does not fit is an error.',
      (_, number) => rounded(number, Math.ceil),
      { rounds: 'otherwise' },
    ),
    builtin(
      'round number:number',
      'Returns the fixnum nearest to number, with halves going away from zero. One that does not fit is an error.',
      (_, number) => rounded(number, roundHalfAway),
      { rounds: 'otherwise', forMore: 'for two decimals, write (format "%.2f" number)' },
    ),
    builtin(
      'sqrt number:number',
      'Returns the square root of number, which must not be negative, as a real.',
      (_, number) => {
        if (toDouble(number) < 0) throw wrongArgument(1, 'a number that is not negative', number);
        return new Real(Math.sqrt(toDouble(number)));
      },
    ),
    builtin(
      'pow base:number exponent:number',
      'Returns base raised to exponent. If both are fixnums and exponent is not negative, the result is an exact fixnum, which wraps around as a product does. Otherwise it is a real, and an error if no real can hold it.',
      (_, base, exponent) => power(base, exponent),
    ),
    builtin(
      'exp number:number',
      'Returns e raised to number, as a real. A result too large for a real is an error.',
      (_, number) => toReal(Math.exp(toDouble(number))),
    ),
    builtin(
      'log number:number',
      'Returns the natural logarithm of number, which must be positive, as a real.',
      (_, number) => {
        if (toDouble(number) <= 0) throw wrongArgument(1, 'a positive number', number);
        return new Real(Math.log(toDouble(number)));
      },
    ),
  ],
};
