/**
 * The index of a table: open addressing, from a key to its entry's number. A slot holds the key's first eight bytes, so
 * finding a short string or a fixnum touches one cache line and never the stored key. It remembers its last search,
 * so the usual `lookup` followed by `hash` hashes the key once.
 */
import { preferHugePages } from '../os/memory';
import { KeyStore, loadKey, LONGEST_STORED, NOT_STORED, SHORTEST_STORED } from './key-store';
import { type Atom, Opaque, Real, serialOf, Sym } from './values';

export const ABSENT = -1;

/** A slot is four words: the entry's number plus one (0 if empty), a tag, and two words of the key. */
const SLOT = 4;
const PACKED_BYTES = 8;
/** The low bits of a tag are a short string's length or one of these classes; the rest are the hash. */
const CLASS_BITS = 4;
const FIXNUM = 9;
/** From this class on, the two words do not settle whether keys are the same. */
const LONG_STRING = 10;
const OTHER = 11;
/** The two words are the key's place in the `KeyStore`, and its length. */
const STORED = 12;
const REMOVED = 13;
/** Varies between runs, so that no fixed input can fill one chain. */
const SEED = (Math.random() * 2 ** 30) | 0;

export function isSameKey(a: Atom | undefined, b: Atom): boolean {
  return a === b || (typeof b === 'object' && a instanceof Real && b instanceof Real && a.value === b.value);
}

function hashText(text: string, from: number): number {
  let hash = SEED;
  for (let index = from; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function hashOther(key: Atom): number {
  if (key instanceof Opaque) return serialOf(key);
  return hashText(key instanceof Sym ? key.name : String(key instanceof Real ? key.value : key), 0);
}

export class KeyIndex {
  private slots = new Int32Array(32 * SLOT);
  private used = 0;
  private store: KeyStore | undefined = undefined;
  private lastKey: Atom | undefined = undefined;
  private slot = 0;
  private tag = 0;
  private low = 0;
  private high = 0;

  /** `keys` are by entry number; a removed entry's is undefined. */
  constructor(private readonly keys: readonly (Atom | undefined)[]) {
    keys.forEach((key, entry) => {
      if (key === undefined) return;
      this.find(key);
      this.addFound(entry);
    });
  }

  /** The key's entry number, or ABSENT. */
  find(key: Atom): number {
    const { slots } = this;
    if (key === this.lastKey) return slots[this.slot] - 1;
    if (typeof key === 'string' && key.length >= SHORTEST_STORED && key.length <= LONGEST_STORED)
      return this.findStored(key);
    let low = 0;
    let high = 0;
    let hash = SEED;
    let kind = OTHER;
    if (typeof key === 'string') {
      const { length } = key;
      const packed = Math.min(length, PACKED_BYTES);
      for (let index = 0; index < packed; index++) {
        high = (high << 8) | (low >>> 24);
        low = (low << 8) | key.charCodeAt(index);
      }
      kind = length > PACKED_BYTES ? LONG_STRING : length;
      if (length > PACKED_BYTES) hash = hashText(key, PACKED_BYTES);
    } else if (typeof key === 'number') {
      low = key | 0;
      high = low === key ? low >> 31 : Math.floor(key / 2 ** 32);
      kind = FIXNUM;
    } else hash = hashOther(key);
    hash = Math.imul(hash ^ low, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ high, 0x85ebca6b);
    const tag = tagOf(hash, kind);
    const mask = slots.length - 1;
    let slot = homeOf(tag, slots);
    for (; slots[slot] !== 0; slot = (slot + SLOT) & mask) {
      if (slots[slot + 1] !== tag || slots[slot + 2] !== low || slots[slot + 3] !== high) continue;
      if (kind < LONG_STRING || isSameKey(this.keys[slots[slot] - 1], key)) break;
    }
    return this.remember(key, slot, tag, low, high);
  }

  private findStored(key: string): number {
    const { slots, store } = this;
    const { length } = key;
    const tag = tagOf(loadKey(key, SEED), STORED);
    let slot = homeOf(tag, slots);
    for (; slots[slot] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot + 1] !== tag || slots[slot + 3] !== length) continue;
      const start = slots[slot + 2];
      if (start === NOT_STORED ? this.keys[slots[slot] - 1] === key : store!.matches(start, length)) break;
    }
    return this.remember(key, slot, tag, NOT_STORED, length);
  }

  private remember(key: Atom, slot: number, tag: number, low: number, high: number): number {
    this.lastKey = key;
    this.slot = slot;
    this.tag = tag;
    this.low = low;
    this.high = high;
    return this.slots[slot] - 1;
  }

  /** Adds the key that `find` has just missed. */
  addFound(entry: number): void {
    const { slots, slot } = this;
    slots[slot] = entry + 1;
    slots[slot + 1] = this.tag;
    slots[slot + 2] = (this.tag & ((1 << CLASS_BITS) - 1)) === STORED ? this.storeLastKey() : this.low;
    slots[slot + 3] = this.high;
    if (++this.used * SLOT > 0.6 * slots.length) this.grow();
  }

  /** Removes the key that `find` has just found. Its slot stays taken, so that later ones can still be reached. */
  removeFound(): void {
    this.slots[this.slot + 1] = (this.tag & -(1 << CLASS_BITS)) | REMOVED;
    this.lastKey = undefined;
  }

  private storeLastKey(): number {
    // Another table may have loaded a key since this one was missed.
    loadKey(this.lastKey as string, SEED);
    return (this.store ??= new KeyStore()).add(this.high);
  }

  private grow(): void {
    const old = this.slots;
    const slots = preferHugePages(new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from] === 0) continue;
      let slot = homeOf(old[from + 1], slots);
      while (slots[slot] !== 0) slot = (slot + SLOT) & (slots.length - 1);
      for (let word = 0; word < SLOT; word++) slots[slot + word] = old[from + word];
    }
    this.slots = slots;
    this.lastKey = undefined;
  }
}

function tagOf(hash: number, kind: number): number {
  return (Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) & -(1 << CLASS_BITS)) | kind;
}

/** From the tag's highest bits, so that growing moves the slots in order. */
function homeOf(tag: number, slots: Int32Array): number {
  return (tag >>> (Math.clz32(slots.length) + 1)) & -SLOT;
}
