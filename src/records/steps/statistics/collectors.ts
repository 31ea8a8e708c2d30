/**
 * What statistics keep while the records go by. A collector has a state for each group, and says how that starts, takes a
 * value, and merges with another process's. It is given no missing value.
 */
import { LastingFault } from '../../../runtime/errors';
import { display, excerpt } from '../../../syntax/printer';
import { detach } from '../../../text/bytes';
import { arena } from '../../../text/spans/arena';
import { compareWithText } from '../../../text/spans/reading';
import { toDouble } from '../../../values/decimals';
import { compareNumbers, isNumeric } from '../../../values/numbers';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { addToMoments, mergeMoments, type Moments, noMoments, Sample } from '../../../values/statistics';
import { FALSE, NULL, type Numeric, type Value } from '../../../values/values';
import { CellColumn, EMPTY } from '../cell-column';
import { Distinct, DistinctPairs, type SentValues } from './distinct';

export abstract class Collector<Sent = unknown> {
  /** Even a number may be an error now. */
  mayFail = false;

  /** For a new group, whose number is the next. */
  abstract start(): void;

  abstract add(group: number, value: Value): void;

  addSpan(group: number, start: number, end: number): void {
    this.add(group, arena.textOf(start, end));
  }

  /** These two take the cells of many rows, with the group of each. An empty cell is missing. */
  addSpans({ edges }: CellColumn, count: number, groups: Int32Array): void {
    for (let row = 0; row < count; row++)
      if (edges[2 * row] < edges[2 * row + 1]) this.addSpan(groups[row], edges[2 * row], edges[2 * row + 1]);
  }

  addNumbers(column: CellColumn, count: number, groups: Int32Array): void {
    for (let row = 0; row < count; row++) if (column.places[row] !== EMPTY) this.add(groups[row], column.numberAt(row));
  }

  /** Its states as plain data. */
  abstract send(): Sent;

  /** The records of what was sent come after its own. `groups` has its own number for each group of that. */
  abstract merge(sent: Sent, groups: Int32Array): void;

  /** False if merging would fail. */
  fits(_sent: Sent, _groups: Int32Array): boolean {
    return true;
  }
}

export class Counts extends Collector<number[]> {
  readonly counts: number[] = [];

  start(): void {
    this.counts.push(0);
  }

  add(group: number, value: Value): void {
    if (value !== FALSE) this.counts[group]++;
  }

  override addSpan(group: number): void {
    this.counts[group]++;
  }

  send(): number[] {
    return this.counts;
  }

  merge(counts: number[], groups: Int32Array): void {
    groups.forEach((group, at) => (this.counts[group] += counts[at]));
  }
}

/** Keeps one of the values, or null before there is any. */
export abstract class Choice extends Collector<Packed[]> {
  readonly chosen: Value[] = [];

  start(): void {
    this.chosen.push(NULL);
  }

  add(group: number, value: Value): void {
    const { chosen } = this;
    if (chosen[group] === NULL || this.replaces(value, chosen[group])) this.choose(group, value);
  }

  send(): Packed[] {
    return packEach(this.chosen);
  }

  merge(sent: Packed[], groups: Int32Array): void {
    unpackEach(sent).forEach((value, at) => value === NULL || this.add(groups[at], value));
  }

  protected choose(group: number, value: Value): void {
    this.chosen[group] = typeof value === 'string' ? detach(value) : value;
  }

  protected abstract replaces(value: Value, chosen: Value): boolean;
}

export class Firsts extends Choice {
  override addSpan(group: number, start: number, end: number): void {
    if (this.chosen[group] === NULL) super.addSpan(group, start, end);
  }

  protected replaces(): boolean {
    return false;
  }
}

export class Lasts extends Choice {
  protected replaces(): boolean {
    return true;
  }
}

function compare(one: Value, other: Value): number {
  if (isNumeric(one) && isNumeric(other)) return compareNumbers(one, other);
  if (isNumeric(one) || isNumeric(other)) {
    const [number, text] = (isNumeric(one) ? [one, other] : [other, one]).map((value) => excerpt(value));
    const fix = '--null names a text that stands for a missing value';
    throw new LastingFault(`${text} is not a number, so min and max cannot compare it with ${number}; ${fix}`);
  }
  const [x, y] = [display(one), display(other)];
  return x < y ? -1 : Number(x > y);
}

/** Of two that are level, the first stays. */
export class Greatest extends Choice {
  protected readonly sign: number = 1;

  override addSpan(group: number, start: number, end: number): void {
    const chosen = this.chosen[group];
    if (typeof chosen !== 'string' || this.sign * compareWithText(start, end, chosen) > 0)
      super.addSpan(group, start, end);
  }

  override fits(sent: Packed[], groups: Int32Array): boolean {
    return unpackEach(sent).every((value, at) => {
      const chosen = this.chosen[groups[at]];
      return value === NULL || chosen === NULL || isNumeric(value) === isNumeric(chosen);
    });
  }

  protected override choose(group: number, value: Value): void {
    this.mayFail ||= !isNumeric(value);
    super.choose(group, value);
  }

  protected replaces(value: Value, chosen: Value): boolean {
    return (
      this.sign * (typeof value === 'number' && typeof chosen === 'number' ? value - chosen : compare(value, chosen)) >
      0
    );
  }
}

export class Least extends Greatest {
  protected override readonly sign = -1;
}

export class Samples extends Collector<Float64Array[]> {
  readonly samples: Sample[] = [];

  start(): void {
    this.samples.push(new Sample());
  }

  add(group: number, number: Value): void {
    this.samples[group].add(toDouble(number as Numeric));
  }

  override addNumbers(column: CellColumn, count: number, groups: Int32Array): void {
    const { samples } = this;
    for (let row = 0; row < count; row++)
      if (column.places[row] !== EMPTY) samples[groups[row]].add(column.valueAt(row));
  }

  send(): Float64Array[] {
    return this.samples.map(({ numbers }) => numbers);
  }

  merge(sent: Float64Array[], groups: Int32Array): void {
    groups.forEach((group, at) => this.samples[group].addAll(sent[at]));
  }
}

export class Spreads extends Collector<Moments[]> {
  readonly moments: Moments[] = [];

  start(): void {
    this.moments.push(noMoments());
  }

  add(group: number, number: Value): void {
    addToMoments(this.moments[group], number as Numeric);
  }

  send(): Moments[] {
    return this.moments;
  }

  merge(sent: Moments[], groups: Int32Array): void {
    groups.forEach((group, at) => mergeMoments(this.moments[group], sent[at]));
  }
}

/** For an empty cell, which has been given a number with the others of its column. */
const NO_GROUP = -1;

/** The groups share one list of the values. Each pair of a group and a value counts when it first comes. */
export class Varieties extends Collector<[values: SentValues, groups: Int32Array, numbers: Int32Array]> {
  readonly counts: number[] = [];
  private readonly distinct = new Distinct();
  private readonly pairs = new DistinctPairs();
  /** By value: the group that it came in first. Only other groups need a pair. */
  private readonly firstGroups: number[] = [];

  start(): void {
    this.counts.push(0);
  }

  add(group: number, value: Value): void {
    this.note(group, this.distinct.numberOf(value));
  }

  override addSpan(group: number, start: number, end: number): void {
    this.note(group, this.distinct.numberOfSpan(start, end));
  }

  override addSpans(column: CellColumn, count: number, groups: Int32Array): void {
    const { edges } = column;
    const numbers = this.distinct.numberColumn(column, count);
    for (let row = 0; row < count; row++)
      this.note(edges[2 * row] < edges[2 * row + 1] ? groups[row] : NO_GROUP, numbers[row]);
  }

  send(): [SentValues, Int32Array, Int32Array] {
    const { distinct, pairs, firstGroups } = this;
    return [distinct.send(), new Int32Array(firstGroups.concat(pairs.firsts)), new Int32Array(pairs.seconds)];
  }

  merge([values, sentGroups, others]: ReturnType<Varieties['send']>, groups: Int32Array): void {
    const numbers = this.distinct.merge(values);
    numbers.forEach((number, at) => this.note(groups[sentGroups[at]] ?? NO_GROUP, number));
    others.forEach((sent, at) => this.note(groups[sentGroups[numbers.length + at]], numbers[sent]));
  }

  private note(group: number, number: number): void {
    const { firstGroups, pairs } = this;
    const { length } = pairs.firsts;
    if (number === firstGroups.length) firstGroups.push(group);
    else if (group === NO_GROUP || firstGroups[number] === group || pairs.numberOf(group, number) < length) return;
    if (group !== NO_GROUP) this.counts[group]++;
  }
}
