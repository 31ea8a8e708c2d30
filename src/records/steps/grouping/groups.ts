/** The groups of `--by`, numbered in the order in which they first came, and what has been collected for each. */
import type { Interpreter } from '../../../runtime/interpreter';
import { isMissing, isMissingSpan } from '../../../runtime/modern/numerals';
import { arena } from '../../../text/spans/arena';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { Table } from '../../../values/table';
import { NULL, Pair, type Value } from '../../../values/values';
import type { Gathering } from '../step';
import { Distinct } from './distinct';
import type { Collector } from './statistics';

/** One number for two, which is small if they are. */
const paired = (a: number, b: number): number => (a >= b ? a * a + a + b : a + b * b);

/** A form of `--by`. Each key divides the groups of the keys before it. */
export class GroupKey {
  distinct = new Distinct();
  /** The number of each part, by the pair of the group that it is of and the value that it has. Those are also listed. */
  private parts = new Table();
  private outer: number[] = [];
  private own: number[] = [];

  constructor(
    private readonly groups: Groups,
    private readonly isFirst: boolean,
  ) {}

  addSpan(start: number, end: number): void {
    const { vm } = this.groups;
    if (vm.nullTexts.length > 0 && isMissingSpan(vm, start, end)) this.add('');
    else this.divide(this.distinct.numberOfSpan(start, end));
  }

  /** What `--null` names is in one group with the empty text. */
  add(value: Value): void {
    this.divide(this.distinct.numberOf(value !== NULL && isMissing(this.groups.vm, value) ? '' : value));
  }

  valueOf(part: number): Value {
    return this.distinct.values[this.isFirst ? part : this.own[part]];
  }

  /** For any key but the first. */
  outerOf(part: number): number {
    return this.outer[part];
  }

  clear(): void {
    Object.assign(this, { distinct: new Distinct(), parts: new Table(), outer: [], own: [] });
  }

  private divide(value: number): void {
    const { groups, parts } = this;
    if (this.isFirst) return void (groups.current = value);
    const pair = paired(groups.current, value);
    let part = parts.get(pair) as number | undefined;
    if (part === undefined) {
      parts.set(pair, (part = this.own.push(value) - 1));
      this.outer.push(groups.current);
    }
    groups.current = part;
  }
}

/** The states of one collector, by group. */
export class Collection {
  states: unknown[] = [];

  constructor(
    private readonly groups: Groups,
    readonly collector: Collector,
  ) {}

  addSpan(start: number, end: number): void {
    const { collector, states } = this;
    const { vm, current } = this.groups;
    if (isMissingSpan(vm, start, end)) return;
    const state = states[current];
    states[current] = collector.addSpan?.(state, start, end) ?? collector.add(state, arena.textOf(start, end));
  }

  add(value: Value): void {
    const { collector, states } = this;
    const { vm, current } = this.groups;
    if (value instanceof Pair && collector.takes !== 'cell')
      for (let rest: Pair | null = value; rest; rest = rest.cdr) this.add(rest.car);
    else if (!isMissing(vm, value)) states[current] = collector.add(states[current], value);
  }
}

interface Sent {
  /** For each key, its value in each group. Likewise for each collection. */
  readonly keys: readonly Packed[][];
  readonly states: readonly unknown[][];
  readonly sizes: readonly number[];
}

export class Groups implements Gathering<Sent> {
  readonly keys: GroupKey[] = [];
  readonly collections: Collection[] = [];
  /** How many records each has. */
  sizes: number[] = [];
  current = 0;

  constructor(readonly vm: Interpreter) {}

  /** Once every key has been given its value. */
  enter(records: number): void {
    if (this.current === this.sizes.length) this.start();
    this.sizes[this.current] += records;
  }

  keysOf(group: number): Value[] {
    const values: Value[] = [];
    for (let at = this.keys.length - 1; at >= 0; group = this.keys[at--].outerOf(group))
      values.push(this.keys[at].valueOf(group));
    return values.reverse();
  }

  /** With no keys there is one group, whether or not there are records. */
  begin(): void {
    for (const key of this.keys) key.clear();
    for (const collection of this.collections) collection.states = [];
    this.sizes = [];
    this.current = 0;
    if (this.keys.length === 0) this.start();
  }

  end(): Sent {
    const { sizes } = this;
    const rows = sizes.map((_, group) => this.keysOf(group));
    return {
      keys: this.keys.map((_, at) => packEach(rows.map((values) => values[at]))),
      states: this.collections.map(({ collector, states }) => states.map((state) => collector.send(state))),
      sizes,
    };
  }

  merge({ keys, states, sizes }: Sent): boolean {
    const values = keys.map(unpackEach);
    // If the share is refused after all, going through it makes the same groups in the same order.
    const groups = sizes.map((_, sent) => {
      this.keys.forEach((key, at) => key.add(values[at][sent]));
      this.enter(0);
      return this.current;
    });
    const fits = ({ collector, states: own }: Collection, at: number): boolean =>
      !collector.fits || groups.every((group, sent) => collector.fits!(own[group], states[at][sent]));
    if (!this.collections.every(fits)) return false;
    groups.forEach((group, sent) => (this.sizes[group] += sizes[sent]));
    this.collections.forEach(({ collector, states: own }, at) =>
      groups.forEach((group, sent) => (own[group] = collector.merge(own[group], states[at][sent]))),
    );
    return true;
  }

  private start(): void {
    this.sizes.push(0);
    for (const { collector, states } of this.collections) states.push(collector.start());
  }
}
