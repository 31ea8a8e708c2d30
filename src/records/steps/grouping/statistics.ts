/** The statistics of `--stats`. Each says how its state starts, takes a value, merges with another, and gives its result. */
import { LastingFault } from '../../../runtime/errors';
import { display, excerpt } from '../../../syntax/printer';
import { detach } from '../../../text/bytes';
import { compareWithText } from '../../../text/spans/reading';
import { compareNumbers, isNumeric } from '../../../values/numbers';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import {
  addToMoments,
  deviationOf,
  meanOf,
  mergeMoments,
  type Moments,
  noMoments,
  Sample,
} from '../../../values/statistics';
import { accumulate } from '../../../values/sums';
import { FALSE, NULL, type Numeric, type Value } from '../../../values/values';
import type { OperandKind } from '../operands';
import { Distinct } from './distinct';

/** What is kept for each group. It is given no missing value. A method that returns a state may have changed the one it got. */
export interface Collector<State = unknown, Sent = unknown> {
  readonly takes: OperandKind;
  start(): State;
  add(state: State, value: Value): State;
  /** Undefined leaves it to `add`. */
  addSpan?(state: State, start: number, end: number): State | undefined;
  /** The state as plain data, for another process to merge. Its records come after those of that one's state. */
  send(state: State): Sent;
  merge(state: State, sent: Sent): State;
  /** False if merging would fail. */
  fits?(state: State, sent: Sent): boolean;
}

export interface Statistic<State = unknown> {
  readonly collector: Collector<State>;
  /** It takes a percentage before its form. */
  readonly takesPercent?: boolean;
  finish(state: State, percent: Numeric): Value;
}

/** Hides the type of its state. */
const statistic = <State, Sent>(
  collector: Collector<State, Sent>,
  finish: Statistic<State>['finish'],
  takesPercent = false,
): Statistic => ({ collector, finish, takesPercent }) as Statistic;

/** For a state that is one value, or null before there is any. */
function reducing(
  takes: OperandKind,
  combine: (state: Value, value: Value) => Value,
  addSpan?: Collector<Value>['addSpan'],
): Collector<Value, Packed[]> {
  const add = (state: Value, value: Value): Value => {
    const result = state === NULL ? value : combine(state, value);
    return typeof result === 'string' && result !== state ? detach(result) : result;
  };
  return {
    takes,
    start: () => NULL,
    add,
    addSpan,
    send: (state) => packEach(state === NULL ? [] : [state]),
    merge: (state, sent) => unpackEach(sent).reduce(add, state),
  };
}

function compare(one: Value, other: Value): number {
  if (isNumeric(one) && isNumeric(other)) return compareNumbers(one, other);
  if (isNumeric(one) || isNumeric(other)) {
    const [number, text] = isNumeric(one) ? [one, other] : [other, one];
    const fix = '--null names a text that stands for a missing value';
    throw new LastingFault(
      `${excerpt(text)} is not a number, so min and max cannot compare it with ${excerpt(number)}; ${fix}`,
    );
  }
  const [x, y] = [display(one), display(other)];
  return x < y ? -1 : Number(x > y);
}

/** `sign` is 1 for the greatest. Of two that are level, the first stays. */
function extreme(sign: 1 | -1): Collector<Value, Packed[]> {
  const isPassed = (state: Value, start: number, end: number): Value | undefined =>
    typeof state === 'string' && sign * compareWithText(start, end, state) <= 0 ? state : undefined;
  return {
    ...reducing('comparable', (state, value) => (sign * compare(value, state) > 0 ? value : state), isPassed),
    fits: (state, sent) => state === NULL || unpackEach(sent).every((value) => isNumeric(value) === isNumeric(state)),
  };
}

const COUNTING: Collector<number, number> = {
  takes: 'cell',
  start: () => 0,
  add: (count, value) => (value === FALSE ? count : count + 1),
  addSpan: (count) => count + 1,
  send: (count) => count,
  merge: (count, more) => count + more,
};

interface Total {
  count: number;
  sum: Numeric;
}

function addToTotal(total: Total, sum: Value, count = 1): Total {
  total.sum = accumulate(total.sum, sum as Numeric);
  total.count += count;
  return total;
}

const SUMMING: Collector<Total, Packed[]> = {
  takes: 'number',
  start: () => ({ count: 0, sum: 0 }),
  add: addToTotal,
  send: ({ sum, count }) => packEach([sum, count]),
  merge: (total, sent) => addToTotal(total, unpackEach(sent)[0], sent[1] as number),
};

const SAMPLING: Collector<Sample, Float64Array> = {
  takes: 'number',
  start: () => new Sample(),
  add: (sample, number) => (sample.add(number as Numeric), sample),
  send: ({ numbers }) => numbers,
  merge: (sample, numbers) => (sample.addAll(numbers), sample),
};

const SPREADING: Collector<Moments, Moments> = {
  takes: 'number',
  start: noMoments,
  add: (moments, number) => (addToMoments(moments, number as Numeric), moments),
  send: (moments) => moments,
  merge: (moments, more) => (mergeMoments(moments, more), moments),
};

const DISTINGUISHING: Collector<Distinct, Packed[]> = {
  takes: 'cell',
  start: () => new Distinct(),
  add: (distinct, value) => (distinct.numberOf(value), distinct),
  addSpan: (distinct, start, end) => (distinct.numberOfSpan(start, end), distinct),
  send: ({ values }) => packEach(values),
  merge: (distinct, sent) => unpackEach(sent).reduce(DISTINGUISHING.add, distinct),
};

const itself = (state: Value): Value => state;
const percentileOf = (sample: Sample, percent: Numeric): Value =>
  sample.count > 0 ? sample.percentile(percent) : NULL;
const keepFirst = (state: Value): Value | undefined => (state === NULL ? undefined : state);

export const STATISTICS: ReadonlyMap<string, Statistic> = new Map([
  ['count', statistic(COUNTING, itself)],
  ['sum', statistic(SUMMING, ({ sum, count }) => (count > 0 ? sum : NULL))],
  ['mean', statistic(SUMMING, ({ sum, count }) => (count > 0 ? meanOf(sum, count) : NULL))],
  ['min', statistic(extreme(-1), itself)],
  ['max', statistic(extreme(1), itself)],
  ['median', statistic(SAMPLING, (sample) => percentileOf(sample, 50))],
  ['percentile', statistic(SAMPLING, percentileOf, true)],
  ['stddev', statistic(SPREADING, (moments) => (moments.count > 1 ? deviationOf(moments) : NULL))],
  ['first', statistic(reducing('cell', itself, keepFirst), itself)],
  [
    'last',
    statistic(
      reducing('cell', (_, value) => value),
      itself,
    ),
  ],
  ['distinct', statistic(DISTINGUISHING, ({ values }) => values.length)],
]);
