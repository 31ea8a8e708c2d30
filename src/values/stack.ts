import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { isList, toArray } from './lists';
import { Opaque, type Value } from './values';

export const MAX_STACK_SIZE = 80_000_000;

/** An array of `count` empty lists. */
export function emptySlots(count: number): Value[] {
  if (count > MAX_STACK_SIZE) throw new Fault(`${count} elements are more than the limit of ${MAX_STACK_SIZE}`);
  const slots: Value[] = [];
  // Pushing keeps V8's array dense, where a large `new Array(count)` becomes a dictionary.
  while (slots.length < count) slots.push(null);
  return slots;
}

/** A growable array that is cheap at both ends: the elements are `items` from `bottom` on. */
export class Stack extends Opaque {
  private bottom = 0;

  /** Takes over the array. */
  constructor(private items: Value[] = []) {
    super();
  }

  get kind(): string {
    return 'STACK';
  }

  override contents(most: number): Value[] {
    return this.items.slice(this.bottom, this.bottom + Math.max(most, 0));
  }

  get size(): number {
    return this.items.length - this.bottom;
  }

  get(index: number): Value {
    return this.items[this.place(index)];
  }

  set(index: number, value: Value): void {
    this.items[this.place(index)] = value;
  }

  push(value: Value): void {
    this.checkRoom();
    this.items.push(typeof value === 'string' ? detach(value) : value);
  }

  /** Pushes some of the values, which must keep no block of input alive. */
  append(values: readonly Value[], start: number, end: number): void {
    for (let at = start; at < end; at++) {
      this.checkRoom();
      this.items.push(values[at]);
    }
  }

  /** The empty list if there is no element, as for `shift`. */
  pop(): Value {
    return this.size === 0 ? null : (this.items.pop() as Value);
  }

  unshift(value: Value): void {
    this.checkRoom();
    if (this.bottom === 0) {
      this.bottom = (this.items.length >> 1) + 4;
      this.items = emptySlots(this.bottom).concat(this.items);
    }
    this.items[--this.bottom] = value;
  }

  shift(): Value {
    if (this.size === 0) return null;
    const value = this.items[this.bottom];
    this.items[this.bottom++] = null;
    if (this.bottom > this.size + 16) {
      this.items = this.toArray();
      this.bottom = 0;
    }
    return value;
  }

  /** Drops elements from the top until at most `size` remain. */
  truncate(size: number): void {
    if (size < this.size) this.items.length = this.bottom + Math.max(0, size);
  }

  toArray(): Value[] {
    return this.items.slice(this.bottom);
  }

  private place(index: number): number {
    if (index < 0 || index >= this.size) throw new Fault(`index ${index} out of range for a stack of ${this.size}`);
    return this.bottom + index;
  }

  private checkRoom(): void {
    if (this.size >= MAX_STACK_SIZE) throw new Fault(`a stack holds at most ${MAX_STACK_SIZE} elements`);
  }
}

/** The elements of a list or a stack. Undefined for any other value. */
export function itemsOf(value: Value): Value[] | undefined {
  return value instanceof Stack ? value.toArray() : isList(value) ? toArray(value) : undefined;
}
