/** Sums, means and percentiles of a list or stack. */
import { AgreedMarks } from '../../formats/numerals/marks';
import { readNumber, readShort, readSimple } from '../../formats/numerals/number';
import { Fault } from '../../os/fault';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { lacksNumber } from '../../runtime/modern/numerals';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { toDouble } from '../../values/decimals';
import { compareNumbers, isNumeric } from '../../values/numbers';
import { Stack } from '../../values/stack';
import { addToMoments, deviationOf, meanOf, noMoments, Sample } from '../../values/statistics';
import { accumulate } from '../../values/sums';
import { LENGTH_MARK } from '../../values/text-run';
import { type List, type Numeric, type Value } from '../../values/values';

type Items = List | Stack;

function numberOf(vm: Interpreter, item: Value): Numeric | undefined {
  if (vm.nullTexts.length === 0) {
    const plain = typeof item === 'string' ? readShort(item) : item;
    if (plain !== undefined && isNumeric(plain)) return plain;
  }
  if (lacksNumber(vm, item)) return undefined;
  if (isNumeric(item)) return item;
  if (typeof item !== 'string') throw new Fault(`${excerpt(item)} is not a number`);
  return readNumber(vm.state(AgreedMarks), item, undefined) as Numeric;
}

/** Passes over missing values. Returns how many others there are. */
function eachNumber(vm: Interpreter, items: Items, take: (number: Numeric) => void): number {
  let count = 0;
  const offer = (number: Numeric | undefined): void => {
    if (number === undefined) return;
    take(number);
    count++;
  };
  if (!(items instanceof Stack)) {
    for (let rest = items; rest !== null; rest = rest.cdr) offer(numberOf(vm, rest.car));
    return count;
  }
  const [spelt, run] = items.parts;
  for (const item of spelt) offer(numberOf(vm, item));
  for (let at = 0; run && at < run.used;) {
    const { bytes } = run.store;
    const start = at + 1;
    at = start + bytes[at] - LENGTH_MARK;
    const plain = vm.nullTexts.length === 0 ? readSimple(bytes, start, at) : undefined;
    offer(plain ?? numberOf(vm, bytes.latin1Slice(start, at)));
  }
  return count;
}

function checkCount(count: number, least: 1 | 2, items: Items): void {
  if (count < least)
    throw new Fault(`it needs at least ${least === 1 ? 'one number' : 'two numbers'}, got ${excerpt(items)}`);
}

function sumOf(vm: Interpreter, items: Items): Numeric {
  let sum: Numeric = 0;
  eachNumber(vm, items, (number) => (sum = accumulate(sum, number)));
  return sum;
}

function meanOfItems(vm: Interpreter, items: Items): Numeric {
  let sum: Numeric = 0;
  const count = eachNumber(vm, items, (number) => (sum = accumulate(sum, number)));
  checkCount(count, 1, items);
  return meanOf(sum, count);
}

function deviationOfItems(vm: Interpreter, items: Items): Numeric {
  const moments = noMoments();
  eachNumber(vm, items, (number) => addToMoments(moments, number));
  checkCount(moments.count, 2, items);
  return deviationOf(moments);
}

function percentileOf(vm: Interpreter, percent: Numeric, items: Items): Numeric {
  const sample = new Sample();
  eachNumber(vm, items, (number) => sample.add(toDouble(number)));
  checkCount(sample.count, 1, items);
  return sample.percentile(percent);
}

export const statisticsTopic: Topic = {
  title: 'Statistics',
  traits: { effects: Effect.Looks, givesNumber: true },
  builtins: [
    builtin(
      'sum items:sequence',
      'Returns the sum of a list or stack, or 0 if it is empty. Here and in the other statistics, text is read by number, and missing values are left out: empty text, null and what --null names. The sum is exact until it is rounded at the end, and one that does not fit in 64 bits is a real.',
      sumOf,
    ),
    builtin(
      'mean items:sequence',
      'Returns the mean of items, as a real. It is an error if there are none.',
      meanOfItems,
    ),
    builtin('median items:sequence', 'Returns the 50th percentile of items.', (vm, items) =>
      percentileOf(vm, 50, items),
    ),
    builtin(
      'percentile percent:number items:sequence',
      'Returns, as a real, the value that lies percent of the way from the least of items to the greatest, by position. It interpolates between two neighbours.',
      (vm, percent, items) => {
        if (compareNumbers(percent, 0) < 0 || compareNumbers(percent, 100) > 0)
          throw wrongArgument(1, 'from 0 to 100', percent);
        return percentileOf(vm, percent, items);
      },
    ),
    builtin(
      'stddev items:sequence',
      'Returns the standard deviation of items, taken as a sample, so there must be at least two.',
      deviationOfItems,
    ),
  ],
};
