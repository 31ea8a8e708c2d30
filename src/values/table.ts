/**
 * A hash table that keeps insertion order. Entries live in dense arrays, found through an open-addressed index. It
 * remembers its last search, so the usual `lookup` followed by `hash` hashes the key once. Unlike `Map`, it is not
 * limited to 2^24 keys.
 */
import { Fault } from '../os/fault';
import { detach } from '../text/bytes';
import { type Atom, Opaque, Real, serialOf, Sym, type Value } from './values';

export const MAX_TABLE_SIZE = 60_000_000;
const EMPTY = 0;
/** Varies between runs, so that no fixed input can fill one chain. */
const SEED = (Math.random() * 2 ** 30) | 0;

function hashText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function hashOf(key: Atom): number {
  let hash: number;
  if (typeof key === 'string') hash = hashText(key);
  else if (typeof key === 'number') hash = key ^ (key / 2 ** 32) ^ SEED;
  else if (key instanceof Sym) hash = hashText(key.name);
  else if (key instanceof Opaque) hash = serialOf(key);
  else hash = hashText(String(key instanceof Real ? key.value : key));
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

function sameReal(a: Atom | undefined, b: Atom): boolean {
  return a instanceof Real && b instanceof Real && a.value === b.value;
}

export class Table extends Opaque {
  size = 0;
  /** A removed entry's key is undefined until the next rebuild. */
  private entryKeys: (Atom | undefined)[] = [];
  private entryValues: Value[] = [];
  /** Pairs of an entry's number plus one, and its key's hash. */
  private slots = new Int32Array(16);
  private lastKey: Atom | undefined = undefined;
  private lastSlot = 0;
  private lastHash = 0;

  static from(entries: Iterable<readonly [Atom, Value]>): Table {
    const table = new Table();
    for (const [key, value] of entries) table.set(key, value);
    return table;
  }

  get kind(): string {
    return 'TABLE';
  }

  get(key: Atom): Value | undefined {
    const entry = this.slots[this.slotOf(key)];
    return entry === EMPTY ? undefined : this.entryValues[entry - 1];
  }

  set(key: Atom, value: Value): void {
    const slot = this.slotOf(key);
    const entry = this.slots[slot];
    const kept = typeof value === 'string' ? detach(value) : value;
    if (entry === EMPTY) this.add(slot, key, kept);
    else this.entryValues[entry - 1] = kept;
  }

  delete(key: Atom): void {
    const entry = this.slots[this.slotOf(key)];
    if (entry === EMPTY) return;
    this.entryKeys[entry - 1] = undefined;
    this.entryValues[entry - 1] = null;
    this.lastKey = undefined;
    this.size--;
    if (this.entryKeys.length > 4 * this.size + 16) this.rebuild();
  }

  keys(): Atom[] {
    return this.entryKeys.filter((key) => key !== undefined);
  }

  values(): Value[] {
    return this.entryValues.filter((_, entry) => this.entryKeys[entry] !== undefined);
  }

  /** The slot that holds the key, or the empty one where it would go. */
  private slotOf(key: Atom): number {
    if (key === this.lastKey) return this.lastSlot;
    const { slots, entryKeys } = this;
    const hash = hashOf(key);
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let entry; (entry = slots[slot]) !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && (entryKeys[entry - 1] === key || sameReal(entryKeys[entry - 1], key))) break;
    }
    this.lastKey = key;
    this.lastHash = hash;
    return (this.lastSlot = slot);
  }

  private add(slot: number, key: Atom, value: Value): void {
    if (this.size >= MAX_TABLE_SIZE) throw new Fault(`a table holds at most ${MAX_TABLE_SIZE} keys`);
    this.entryKeys.push(typeof key === 'string' ? detach(key) : key);
    this.slots[slot] = this.entryValues.push(value);
    this.slots[slot + 1] = this.lastHash;
    this.size++;
    if (4 * this.entryKeys.length > this.slots.length) this.rebuild();
  }

  /** Drops removed entries, and sizes the index to be at most a third full. */
  private rebuild(): void {
    const old = this.slots;
    let renumbered: Int32Array | undefined;
    if (this.size < this.entryKeys.length) {
      let live = 0;
      renumbered = Int32Array.from(this.entryKeys, (key) => (key === undefined ? EMPTY : ++live));
      this.entryValues = this.values();
      this.entryKeys = this.keys();
    }
    let length = 16;
    while (length < 6 * this.size) length *= 2;
    const slots = new Int32Array(length);
    for (let from = 0; from < old.length; from += 2) {
      const entry = old[from] !== EMPTY && renumbered ? renumbered[old[from] - 1] : old[from];
      if (entry === EMPTY) continue;
      let slot = (old[from + 1] << 1) & (length - 2);
      while (slots[slot] !== EMPTY) slot = (slot + 2) & (length - 2);
      slots[slot] = entry;
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
    this.lastKey = undefined;
  }
}
