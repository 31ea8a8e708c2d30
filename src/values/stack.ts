import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { arena } from '../text/spans/arena';
import { isList, toArray } from './lists';
import { LONGEST_IN_RUN, TextRun } from './text-run';
import { Opaque, type Value } from './values';

export const MAX_STACK_SIZE = 80_000_000;
/** A run has a buffer of its own, which a small stack is not worth. */
const LEAST_BEFORE_RUN = 64;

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
  /** More elements, above the others. It is null once they have had to be spelt out. */
  private run: TextRun | null | undefined = undefined;

  /** Takes over the array. */
  constructor(private spelt: Value[] = []) {
    super();
  }

  /** The elements that are values, and those above them. */
  get parts(): [readonly Value[], TextRun | undefined] {
    return [this.bottom === 0 ? this.spelt : this.spelt.slice(this.bottom), this.run ?? undefined];
  }

  private get items(): Value[] {
    if (this.run) {
      this.run.spellInto(this.spelt);
      this.run = null;
    }
    return this.spelt;
  }

  private set items(items: Value[]) {
    this.spelt = items;
  }

  get kind(): string {
    return 'STACK';
  }

  override contents(most: number): Value[] {
    return this.items.slice(this.bottom, this.bottom + Math.max(most, 0));
  }

  get size(): number {
    return this.spelt.length - this.bottom + (this.run ? this.run.count : 0);
  }

  get(index: number): Value {
    return this.items[this.place(index)];
  }

  set(index: number, value: Value): void {
    this.items[this.place(index)] = value;
  }

  push(value: Value): void {
    this.checkRoom();
    if (typeof value !== 'string') this.items.push(value);
    else if (this.run && this.takesRun(value.length)) this.run.addText(value);
    else this.items.push(detach(value));
  }

  pushSpan(start: number, end: number): void {
    this.checkRoom();
    if (this.takesRun(end - start)) (this.run ??= new TextRun()).addSpan(start, end);
    else this.items.push(detach(arena.textOf(start, end)));
  }

  /** Pushes the texts of another stack's run. */
  pushRun(whole: string, count: number): void {
    this.checkRoom(count);
    if (this.run?.isFull) this.run.spellInto(this.spelt);
    if (!this.run || this.run.isFull) this.run = new TextRun();
    this.run.addRun(whole, count);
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

  remove(index: number): void {
    this.items.splice(this.place(index), 1);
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

  private takesRun(length: number): boolean {
    const { run } = this;
    return length <= LONGEST_IN_RUN && (run ? !run.isFull : run === undefined && this.spelt.length >= LEAST_BEFORE_RUN);
  }

  private checkRoom(count = 1): void {
    if (this.size + count > MAX_STACK_SIZE) throw new Fault(`a stack holds at most ${MAX_STACK_SIZE} elements`);
  }
}

/** The elements of a list or a stack. Undefined for any other value. */
export function itemsOf(value: Value): Value[] | undefined {
  return value instanceof Stack ? value.toArray() : isList(value) ? toArray(value) : undefined;
}
