/** The different values that a form has had, numbered in the order in which they first came. */
import { encodeJson } from '../../../formats/json/encode';
import { LastingFault } from '../../../runtime/errors';
import { detach } from '../../../text/bytes';
import { bytes } from '../../../text/spans/arena';
import { ABSENT, KeyIndex, type Keys, type Texts } from '../../../values/key-index';
import { LONGEST_STORED } from '../../../values/key-store';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { MAX_TABLE_SIZE } from '../../../values/table';
import { type Atom, HugeInteger, Opaque, Pair, Real, Sym, type Value } from '../../../values/values';
import { CellColumn } from '../cell-column';

/** Most values are text, which goes from one process to another as bytes. */
export interface SentValues extends Texts {
  /** In order. */
  readonly others: readonly Packed[];
}

export class Distinct {
  private readonly keys: Keys = [];
  private readonly index = new KeyIndex(this.keys);
  /** The values that are not their own keys, by number. A container's key stands for its JSON. */
  private readonly originals = new Map<number, Value>();
  private readonly containers = new Map<string, Sym>();

  get size(): number {
    return this.keys.length;
  }

  /** Gives the value with a number. No more may be added. */
  lookup(): (number: number) => Value {
    const { bytes, edges } = this.index.texts();
    return (number) =>
      this.originals.get(number) ?? this.keys[number] ?? bytes.latin1Slice(edges[2 * number], edges[2 * number + 1]);
  }

  send(): SentValues {
    const texts = this.index.texts();
    const others: Value[] = [];
    for (let number = 0; number < this.size; number++)
      if (texts.edges[2 * number] === 0) others.push(this.originals.get(number) ?? this.keys[number]!);
    return { ...texts, others: packEach(others) };
  }

  /** Gives its own number for each value that was sent. */
  merge({ bytes, edges, others }: SentValues): Int32Array {
    const numbers = new Int32Array(edges.length / 2);
    this.index.findSpans(edges, numbers.length, numbers, bytes);
    const values = unpackEach(others);
    for (let at = 0, other = 0; at < numbers.length; at++)
      if (edges[2 * at] === 0) numbers[at] = this.numberOf(values[other++]);
      else if (numbers[at] === ABSENT) numbers[at] = this.numberOf(bytes.latin1Slice(edges[2 * at], edges[2 * at + 1]));
    return numbers;
  }

  /** Leaves them in the column's `numbers`. */
  numberColumn({ edges, numbers }: CellColumn, count: number): Int32Array {
    if (this.index.findSpans(edges, count, numbers) > 0)
      for (let row = 0; row < count; row++)
        if (numbers[row] === ABSENT) numbers[row] = this.numberOfSpan(edges[2 * row], edges[2 * row + 1]);
    return numbers;
  }

  numberOfSpan(start: number, end: number): number {
    if (end - start > LONGEST_STORED) return this.numberOf(bytes.latin1Slice(start, end));
    const number = this.index.findSpan(start, end);
    return number === ABSENT ? this.addSpan(start, end) : number;
  }

  /** 1 and 1.0 are the same, and so are two containers with the same contents. */
  numberOf(value: Value): number {
    const key = typeof value === 'object' ? this.keyFor(value) : value;
    const known = this.index.find(key);
    if (known !== ABSENT) return known;
    if (key !== value) this.originals.set(this.size, value);
    this.index.addFound(this.next());
    return this.keys.push(typeof key === 'string' ? detach(key) : key) - 1;
  }

  private addSpan(start: number, end: number): number {
    return this.keys.push(this.index.addFound(this.next()) ? null : bytes.latin1Slice(start, end)) - 1;
  }

  private next(): number {
    if (this.size < MAX_TABLE_SIZE) return this.size;
    throw new LastingFault(`there are more than ${MAX_TABLE_SIZE} distinct values`);
  }

  private keyFor(value: Exclude<Value, string | number | bigint>): Atom {
    if (value instanceof Real)
      return !(value instanceof HugeInteger) && Number.isSafeInteger(value.value) ? value.value + 0 : value;
    if (value !== null && !(value instanceof Pair || value instanceof Opaque)) return value;
    const json = encodeJson(value);
    return this.containers.get(json) ?? this.containers.set(json, new Sym(json)).get(json)!;
  }
}

/** Numbers pairs of numbers in the same way. */
export class DistinctPairs {
  readonly firsts: number[] = [];
  readonly seconds: number[] = [];
  /** One more than the number of a pair, or 0. */
  private slots = new Int32Array(64);
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  numberOf(first: number, second: number): number {
    const { slots, firsts, seconds } = this;
    let slot = this.homeOf(first, second);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1))
      if (firsts[slots[slot] - 1] === first && seconds[slots[slot] - 1] === second) return slots[slot] - 1;
    if (firsts.length === MAX_TABLE_SIZE) throw new LastingFault(`there are more than ${MAX_TABLE_SIZE} groups`);
    firsts.push(first);
    slots[slot] = seconds.push(second);
    if (2 * firsts.length > slots.length) this.grow();
    return firsts.length - 1;
  }

  private homeOf(first: number, second: number): number {
    const mixed = Math.imul(first ^ this.seed, 0x9e3779b1);
    return Math.imul(mixed ^ (mixed >>> 15) ^ second, 0x85ebca6b) >>> (Math.clz32(this.slots.length) + 1);
  }

  private grow(): void {
    const { firsts, seconds } = this;
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    for (let number = 0; number < firsts.length; number++) {
      let slot = this.homeOf(firsts[number], seconds[number]);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
  }
}
