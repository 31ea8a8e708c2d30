/** Rounding, extremes, powers and logarithms. A result that no fixnum or real can hold is an error. */
import { Fault } from '../../os/fault';
import { builtin, type ModernForm, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { choosingBy } from '../../runtime/merging';
import { compareAsText, compareValues } from '../../runtime/modern/comparing';
import { lacksNumber } from '../../runtime/modern/numerals';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { roundReal, toDouble, toReal, unitsAt } from '../../values/decimals';
import { compareNumbers, isFixnum, isNumeric, multiply, toFixnum, toFixnumOrReal } from '../../values/numbers';
import { itemsOf } from '../../values/stack';
import { type Fixnum, INEXACT, type Numeric, Real, type Value } from '../../values/values';
import { comparing } from './arithmetic/inline';
import { MODERN_EQUALS } from './arithmetic/ordering';

/** No real has a digit further from its point. */
const MOST_PLACES = 350;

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

type Choice = (vm: Interpreter, first: Value, more: Value[]) => Value;

function choosing(direction: 1 | -1, compare: typeof compareValues): Choice {
  return (vm, first, more) => {
    const items = more.length === 0 ? itemsOf(first) : undefined;
    const candidates = items ?? more;
    let best = items ? (items[0] ?? null) : first;
    for (let index = 0; index < candidates.length; index++) {
      const other = candidates[index];
      if (!lacksNumber(vm, other) && (lacksNumber(vm, best) || direction * compare(vm, best, other) < 0)) best = other;
    }
    return best;
  };
}

function modernExtreme(name: string, direction: 1 | -1): ModernForm<Choice> {
  const byText = { body: choosing(direction, (_, a, b) => compareAsText(a, b)), merges: undefined };
  const body = choosing(direction, compareValues);
  return {
    signature: `${name} first:comparable more:comparable...`,
    doc: 'it compares as < does, and passes over missing values. If its only argument is a list or stack, it chooses among the elements.',
    body,
    merges: choosingBy(body),
    givesNumber: false,
    variant: (args) => args.some(({ constant }) => typeof constant === 'string' && constant !== '') && byText,
  };
}

function roundTo(number: Numeric, places: number): Numeric {
  if (Math.abs(places) > MOST_PLACES) throw wrongArgument(2, `from -${MOST_PLACES} to ${MOST_PLACES}`, places);
  if (places > 0) return number instanceof Real ? roundReal(number, places) : number;
  return toFixnumOrReal(unitsAt(number, places) * 10n ** BigInt(-places));
}

/** By squaring, so that it is as exact as multiplying is. */
function repeatedProduct(base: Numeric, exponent: Fixnum): Numeric {
  let result: Numeric = 1;
  for (const bit of exponent.toString(2)) result = multiply(multiply(result, result), bit === '1' ? base : 1);
  return result;
}

function power(base: Numeric, exponent: Numeric): Numeric {
  if (toDouble(base) === 0 && toDouble(exponent) < 0) throw new Fault('division by zero');
  const estimate = toReal(toDouble(base) ** toDouble(exponent));
  if (!isFixnum(exponent) || exponent < 0) return estimate;
  const size = Math.abs(estimate.value);
  if (isFixnum(base) && size > Number.MAX_SAFE_INTEGER) return toFixnumOrReal(BigInt(base) ** BigInt(exponent));
  if (isFixnum(base)) return repeatedProduct(base, exponent);
  const product = size < Number.MAX_SAFE_INTEGER && repeatedProduct(base, exponent);
  return product instanceof Real && product.places !== INEXACT ? product : estimate;
}

export const mathematicsTopic: Topic = {
  title: 'Mathematics',
  traits: { effects: Effect.Pure, givesNumber: true },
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
        modern: { ...MODERN_EQUALS },
      },
    ),
    builtin(
      'min first:number more:number...',
      'Returns the least of its arguments, or the earliest if several are least.',
      (_, first, more) => extreme(first, more, -1),
      { modern: modernExtreme('min', -1) },
    ),
    builtin(
      'max first:number more:number...',
      'Returns the greatest of its arguments, or the earliest if several are greatest.',
      (_, first, more) => extreme(first, more, 1),
      { modern: modernExtreme('max', 1) },
    ),
    builtin(
      'floor number:number',
      'Returns number rounded down to a fixnum. One that does not fit is an error.',
      (_, number) => rounded(number, Math.floor),
      { rounds: true },
    ),
    builtin(
      'ceil number:number',
      'Returns number rounded up to a fixnum. One that does not fit is an error.',
      (_, number) => rounded(number, Math.ceil),
      { rounds: true },
    ),
    builtin(
      'round number:number [places:int]',
      'Rounds number, with halves going away from zero. Without places it returns a fixnum, and one that does not fit is an error.\n' +
        'With places, it rounds the decimal value to so many digits after the point, so (round 2.675 2) is 2.68. If places is 0 or less, the result is a whole number: (round 1250 -2) is 1300.',
      (_, number, places) => (places === undefined ? rounded(number, roundHalfAway) : roundTo(number, places)),
      { rounds: true },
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
      'Returns base raised to exponent. If both are fixnums and exponent is not negative, the result is an exact fixnum while it fits in 64 bits. Otherwise it is a real, and an error if no real can hold it.',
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
