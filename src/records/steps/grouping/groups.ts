/** The groups of `--by`, numbered in the order in which they first came, and what has been collected for each. */
import { kernels } from '../../../os/kernels';
import type { Interpreter } from '../../../runtime/interpreter';
import { isMissing, isMissingSpan } from '../../../runtime/modern/numerals';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { NULL, Pair, type Value } from '../../../values/values';
import { CellColumn } from '../statistics/cell-column';
import type { Collector } from '../statistics/collectors';
import { Distinct, DistinctPairs } from '../statistics/distinct';
import type { Statistic } from '../statistics/statistics';
import type { Gathering } from '../step';

/** What takes the value of a form for each record. */
export interface Taker {
  add(value: Value): void;
  addSpan(start: number, end: number): void;
}

type SentKey = readonly [values: Packed[], outer?: Int32Array, own?: Int32Array];

/** A form of `--by`. Each key but the first divides the groups of those before it, into pairs of such a group and a value. */
export class GroupKey implements Taker {
  private distinct = new Distinct();
  private pairs: DistinctPairs | undefined;

  constructor(
    private readonly groups: Groups,
    isFirst: boolean,
  ) {
    this.pairs = isFirst ? undefined : new DistinctPairs();
  }

  addSpan(start: number, end: number): void {
    const { groups } = this;
    if (groups.hasNullTexts && isMissingSpan(groups.vm, start, end)) this.add('');
    else groups.current = this.divide(groups.current, this.distinct.numberOfSpan(start, end));
  }

  /** What `--null` names is in one group with the empty text. */
  add(value: Value): void {
    const { groups } = this;
    const isEmpty = groups.hasNullTexts && value !== NULL && isMissing(groups.vm, value);
    groups.current = this.divide(groups.current, this.distinct.numberOf(isEmpty ? '' : value));
  }

  /** `groups` has the group of each row so far, and gets its part of that. */
  addColumn(column: CellColumn, count: number, groups: Int32Array): void {
    const numbers = this.distinct.numberColumn(column, count);
    if (!this.pairs) kernels().copy(numbers, 0, numbers.BYTES_PER_ELEMENT * count, groups);
    else for (let row = 0; row < count; row++) groups[row] = this.pairs.numberOf(groups[row], numbers[row]);
  }

  /** Gives its value in each of some of its groups, and leaves in their place the groups that they are parts of. */
  takeValues(groups: number[]): Value[] {
    const { pairs } = this;
    const { values } = this.distinct;
    return groups.map((group, at) => {
      if (pairs) groups[at] = pairs.firsts[group];
      return values[pairs ? pairs.seconds[group] : group];
    });
  }

  clear(): void {
    this.distinct = new Distinct();
    this.pairs &&= new DistinctPairs();
  }

  send(): SentKey {
    const { distinct, pairs } = this;
    return [packEach(distinct.values), pairs && new Int32Array(pairs.firsts), pairs && new Int32Array(pairs.seconds)];
  }

  /** Gives its own number for each group that was sent. `before` is that for the key before it. */
  merge([values, outer, own]: SentKey, before: readonly number[]): number[] {
    const numbers = unpackEach(values).map((value) => this.distinct.numberOf(value));
    return own ? Array.from(own, (value, at) => this.divide(before[outer![at]], numbers[value])) : numbers;
  }

  private divide(group: number, value: number): number {
    return this.pairs ? this.pairs.numberOf(group, value) : value;
  }
}

/** Gives a collector the values that are not missing. A list of numbers counts element by element. */
export class Collection implements Taker {
  collector!: Collector;

  constructor(
    private readonly groups: Groups,
    readonly statistic: Statistic,
  ) {}

  addSpan(start: number, end: number): void {
    const { vm, current } = this.groups;
    if (!isMissingSpan(vm, start, end)) this.collector.addSpan(current, start, end);
  }

  add(value: Value): void {
    const { groups } = this;
    if (typeof value === 'number' && !groups.hasNullTexts) this.collector.add(groups.current, value);
    else this.addOther(value);
  }

  addColumn(column: CellColumn, count: number, groups: Int32Array): void {
    if (this.statistic.takes === 'cell') this.collector.addSpans(column, count, groups);
    else this.collector.addNumbers(column, count, groups);
  }

  private addOther(value: Value): void {
    const { vm, current } = this.groups;
    if (value instanceof Pair && this.statistic.takes !== 'cell')
      for (let rest: Pair | null = value; rest; rest = rest.cdr) this.addOther(rest.car);
    else if (!isMissing(vm, value)) this.collector.add(current, value);
  }
}

interface Sent {
  readonly keys: readonly SentKey[];
  readonly collected: readonly unknown[];
  readonly sizes: Float64Array;
}

export class Groups implements Gathering<Sent> {
  readonly keys: GroupKey[] = [];
  readonly collections: Collection[] = [];
  readonly hasNullTexts: boolean;
  /** How many records each has. */
  sizes: number[] = [];
  current = 0;

  constructor(readonly vm: Interpreter) {
    this.hasNullTexts = vm.nullTexts.length > 0;
  }

  /** Once every key has been given its value. */
  enter(): void {
    if (this.current === this.sizes.length) this.start();
    this.sizes[this.current]++;
  }

  enterAll(groups: Int32Array, count: number): void {
    const { sizes } = this;
    for (let row = 0; row < count; row++) {
      if (groups[row] === sizes.length) this.start();
      sizes[groups[row]]++;
    }
  }

  /** For each key, its value in each group. */
  keyValues(): Value[][] {
    const groups = this.sizes.map((_, group) => group);
    return this.keys
      .toReversed()
      .map((key) => key.takeValues(groups))
      .reverse();
  }

  /** With no keys there is one group, whether or not there are records. */
  begin(): void {
    for (const key of this.keys) key.clear();
    for (const collection of this.collections) collection.collector = new collection.statistic.keeps();
    this.sizes = [];
    this.current = 0;
    if (this.keys.length === 0) this.start();
  }

  end(): Sent {
    const { keys, collections, sizes } = this;
    return {
      keys: keys.map((key) => key.send()),
      collected: collections.map(({ collector }) => collector.send()),
      sizes: new Float64Array(sizes),
    };
  }

  merge({ keys, collected, sizes }: Sent): boolean {
    const { collections } = this;
    // If the share is refused after all, going through it makes the same groups in the same order.
    const groups = this.keys.reduce((before, key, at) => key.merge(keys[at], before), [0]);
    for (const group of groups) if (group === this.sizes.length) this.start();
    if (!collections.every(({ collector }, at) => collector.fits(collected[at], groups))) return false;
    groups.forEach((group, at) => (this.sizes[group] += sizes[at]));
    collections.forEach(({ collector }, at) => collector.merge(collected[at], groups));
    return true;
  }

  private start(): void {
    this.sizes.push(0);
    for (const { collector } of this.collections) collector.start();
  }
}
