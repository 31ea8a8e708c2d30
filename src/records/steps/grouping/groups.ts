/** The groups of `--by`, numbered in the order in which they first came, and what has been collected for each. */
import { type RowBatch } from '../../../formats/records';
import { kernels } from '../../../os/kernels';
import type { Interpreter } from '../../../runtime/interpreter';
import { isMissing, isMissingSpan } from '../../../runtime/modern/numerals';
import { NULL, Pair, type Value } from '../../../values/values';
import { CellColumn, LARGEST_BATCH } from '../cell-column';
import type { Collector } from '../statistics/collectors';
import { Distinct, DistinctPairs, type SentValues } from '../statistics/distinct';
import type { Statistic } from '../statistics/statistics';
import type { Gathering } from '../step';

/** What takes the value of a form for each record. */
export interface Taker {
  add(value: Value): void;
  addSpan(start: number, end: number): void;
}

type SentKey = readonly [values: SentValues, outer?: Int32Array, own?: Int32Array];

/** A form of `--by`. Each key but the first divides the groups of those before it, into pairs of such a group and a value. */
export class GroupKey implements Taker {
  private distinct = new Distinct();
  private pairs: DistinctPairs | undefined;
  private lookup: ((number: number) => Value) | undefined = undefined;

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

  /** The group of the keys before it that one of its own is a part of. */
  outerOf(group: number): number {
    return this.pairs!.firsts[group];
  }

  /** Once all the records have come. */
  valueIn(group: number): Value {
    return (this.lookup ??= this.distinct.lookup())(this.pairs ? this.pairs.seconds[group] : group);
  }

  clear(): void {
    this.distinct = new Distinct();
    this.pairs &&= new DistinctPairs();
  }

  send(): SentKey {
    const { distinct, pairs } = this;
    return [distinct.send(), pairs && new Int32Array(pairs.firsts), pairs && new Int32Array(pairs.seconds)];
  }

  /** Gives its own number for each group that was sent. `before` is that for the key before it. */
  merge([values, outer, own]: SentKey, before: Int32Array): Int32Array {
    const numbers = this.distinct.merge(values);
    return own?.map((value, at) => this.divide(before[outer![at]], numbers[value])) ?? numbers;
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
    if (value instanceof Pair) for (let rest: Pair | null = value; rest; rest = rest.cdr) this.addOther(rest.car);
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
  private readonly columns: CellColumn[] = [];
  private readonly rowGroups = new Int32Array(LARGEST_BATCH);

  constructor(readonly vm: Interpreter) {
    this.hasNullTexts = vm.nullTexts.length > 0;
  }

  /** Once every key has been given its value. */
  enter(): void {
    if (this.current === this.sizes.length) this.start();
    this.sizes[this.current]++;
  }

  /** `fields` are those of the keys, and then of the collections. Returns how many rows it has taken. */
  takeBatch(batch: RowBatch, count: number, fields: readonly (string | number)[]): number {
    const { keys, collections, columns, rowGroups } = this;
    if (collections.some(({ collector }) => collector.mayFail)) return 0;
    for (let at = 0; at < fields.length; at++) {
      count = batch.findCells(fields[at], count, (columns[at] ??= new CellColumn()).edges);
      if (at >= keys.length && collections[at - keys.length].statistic.takes !== 'cell')
        count = columns[at].readNumbers(count);
    }
    for (let at = 0; at < keys.length; at++) keys[at].addColumn(columns[at], count, rowGroups);
    this.enterAll(rowGroups, count);
    for (let at = 0; at < collections.length; at++)
      collections[at].addColumn(columns[keys.length + at], count, rowGroups);
    return count;
  }

  private enterAll(groups: Int32Array, count: number): void {
    const { sizes } = this;
    for (let row = 0; row < count; row++) {
      if (groups[row] === sizes.length) this.start();
      sizes[groups[row]]++;
    }
  }

  /** That of a key, by its position, in the current group. */
  keyValue(position: number): Value {
    let group = this.current;
    for (let at = this.keys.length - 1; at > position; at--) group = this.keys[at].outerOf(group);
    return this.keys[position].valueIn(group);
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
    const groups = this.keys.reduce((before, key, at) => key.merge(keys[at], before), new Int32Array(1) as Int32Array);
    for (let at = 0; at < groups.length; at++) if (groups[at] === this.sizes.length) this.start();
    if (!collections.every(({ collector }, at) => collector.fits(collected[at], groups))) return false;
    for (let at = 0; at < groups.length; at++) this.sizes[groups[at]] += sizes[at];
    collections.forEach(({ collector }, at) => collector.merge(collected[at], groups));
    return true;
  }

  private start(): void {
    this.sizes.push(0);
    for (const { collector } of this.collections) collector.start();
  }
}
