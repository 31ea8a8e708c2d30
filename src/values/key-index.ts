/**
 * The index of a table: open addressing, from a key to its entry's number. A slot holds the key's first eight bytes, so
 * finding a short string or a fixnum touches one cache line and never the stored key. It remembers its last search,
 * so the usual `lookup` followed by `hash` hashes the key once. A key that came as a span is kept only as bytes, here,
 * until someone asks for the keys. The kernel `find_keys` knows the slots and the hashes too.
 */
import { kernels } from '../os/kernels';
import { preferHugePages } from '../os/memory';
import { allocateArea, type Area, type ByteBuffer, copyText } from '../text/bytes';
import { area, arena, bytes } from '../text/spans/arena';
import { hashBytes, KeyStore, LONGEST_STORED, NOT_STORED, WORD_MASKS } from './key-store';
import { type Atom, HugeInteger, isEq, Opaque, Real, serialOf, Sym } from './values';

export const ABSENT = -1;

/** A slot is four words: the entry's number plus one (0 if empty), a tag, and two words of the key. */
const SLOT = 4;
const PACKED_BYTES = 8;
/** The low bits of a tag are a short string's length or one of these classes; the rest are the hash. */
const CLASS_BITS = 4;
const CLASS_MASK = (1 << CLASS_BITS) - 1;
const FIXNUM = 9;
/** The two words do not settle whether keys are the same. */
const OTHER = 11;
/** The two words are the key's place in the `KeyStore`, and its length. */
const STORED = 12;
const REMOVED = 13;
/** Varies between runs, so that no fixed input can fill one chain. */
const SEED = (Math.random() * 2 ** 30) | 0;

/** By entry number. A removed entry's key is undefined, and one that is only in the index is null. */
export type Keys = (Atom | null | undefined)[];

export interface Texts {
  readonly bytes: ByteBuffer;
  readonly edges: Int32Array;
}

/** Where a string is copied to be hashed. */
let spelling: Area | undefined;

function hashText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function hashOther(key: Atom): number {
  if (key instanceof Opaque) return serialOf(key);
  if (key instanceof HugeInteger) return hashText(key.text);
  return hashText(key instanceof Sym ? key.name : String(key instanceof Real ? key.value : key));
}

export class KeyIndex {
  private slots = new Int32Array(32 * SLOT);
  private used = 0;
  private store: KeyStore | undefined = undefined;
  private lastKey: Atom | undefined = undefined;
  /** The last search, if it was for a span. */
  private lastStart = -1;
  private lastEnd = 0;
  private lastGeneration = 0;
  private slot = 0;
  private tag = 0;
  private low = 0;
  private high = 0;

  constructor(private readonly keys: Keys) {
    keys.forEach((key, entry) => {
      if (key === undefined) return;
      this.find(key!);
      this.addFound(entry);
    });
  }

  /** The key's entry number, or ABSENT. */
  find(key: Atom): number {
    if (key === this.lastKey) return this.slots[this.slot] - 1;
    this.lastKey = key;
    this.lastStart = -1;
    if (typeof key === 'number') {
      const low = key | 0;
      return this.findWords(low, low === key ? low >> 31 : Math.floor(key / 2 ** 32), FIXNUM, SEED);
    }
    if (typeof key !== 'string') return this.findWords(0, 0, OTHER, hashOther(key));
    const { length } = key;
    if (length > LONGEST_STORED) return this.findWords(0, 0, OTHER, hashText(key));
    if (length > PACKED_BYTES) return this.findStored(spell(key), 0, length);
    let low = 0;
    let high = 0;
    for (let index = length - 1; index >= 0; index--) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | key.charCodeAt(index);
    }
    return this.findWords(low, high, length, SEED);
  }

  /** As `find`, for a span of at most LONGEST_STORED bytes. */
  findSpan(start: number, end: number): number {
    if (start === this.lastStart && end === this.lastEnd && this.lastGeneration === arena.generation)
      return this.slots[this.slot] - 1;
    this.lastKey = undefined;
    this.lastStart = start;
    this.lastEnd = end;
    this.lastGeneration = arena.generation;
    const length = end - start;
    if (length > PACKED_BYTES) return this.findStored(area, start, length);
    const { view } = area;
    const low = view.getInt32(start, true) & WORD_MASKS[length + 4];
    return this.findWords(low, view.getInt32(start + 4, true) & WORD_MASKS[length], length, SEED);
  }

  /** For many spans at once. Stores an entry's number for each, or ABSENT where `findSpan` must be asked, and counts those. */
  findSpans(edges: Int32Array, count: number, entries: Int32Array, source: Uint8Array = bytes): number {
    const { slots, store } = this;
    return kernels().find_keys(source, edges, count, slots, store?.words ?? slots, SEED, entries);
  }

  /** Adds the key that has just been missed. Returns whether the index alone can spell it. */
  addFound(entry: number): boolean {
    const { slots, slot } = this;
    const isStored = (this.tag & CLASS_MASK) === STORED;
    const low = isStored ? this.storeLastKey() : this.low;
    slots[slot] = entry + 1;
    slots[slot + 1] = this.tag;
    slots[slot + 2] = low;
    slots[slot + 3] = this.high;
    if (++this.used * SLOT > 0.6 * slots.length) this.grow();
    return !isStored || low !== NOT_STORED;
  }

  /** Puts a string in place of each key that is only in the index. */
  spellKeys(): void {
    const { slots, keys } = this;
    const { bytes: word, view } = spell('');
    for (let slot = 0; slot < slots.length; slot += SLOT) {
      if (slots[slot] === 0 || keys[slots[slot] - 1] !== null) continue;
      const kind = slots[slot + 1] & CLASS_MASK;
      view.setInt32(0, slots[slot + 2], true);
      view.setInt32(4, slots[slot + 3], true);
      keys[slots[slot] - 1] =
        kind === STORED ? this.store!.textAt(slots[slot + 2], slots[slot + 3]) : word.latin1Slice(0, kind);
    }
  }

  /** A copy of the bytes that it has, and by entry the start and end of its key there. Those are 0 for any other key. */
  texts(): Texts {
    const { slots, store } = this;
    const words = store?.words.subarray(0, store.used) ?? new Int32Array(0);
    const whole = new Int32Array(1 + words.length + 2 * this.keys.length + 2);
    const edges = new Int32Array(2 * this.keys.length);
    whole.set(words, 1);
    for (let slot = 0, free = 1 + words.length; slot < slots.length; slot += SLOT) {
      const kind = slots[slot + 1] & CLASS_MASK;
      if (slots[slot] === 0 || (kind > PACKED_BYTES && (kind !== STORED || slots[slot + 2] === NOT_STORED))) continue;
      const start = (edges[2 * slots[slot] - 2] = 4 * (kind === STORED ? 1 + slots[slot + 2] : free));
      edges[2 * slots[slot] - 1] = start + (kind === STORED ? slots[slot + 3] : kind);
      if (kind === STORED) continue;
      whole[free++] = slots[slot + 2];
      whole[free++] = slots[slot + 3];
    }
    return { bytes: Buffer.from(whole.buffer) as ByteBuffer, edges };
  }

  /** Removes the key that `find` has just found. Its slot stays taken, so that later ones can still be reached. */
  removeFound(): void {
    this.slots[this.slot + 1] = (this.tag & ~CLASS_MASK) | REMOVED;
    this.forgetSearch();
  }

  private findWords(low: number, high: number, kind: number, seed: number): number {
    const { slots } = this;
    const mixed = Math.imul(seed ^ low, 0x9e3779b1);
    const tag = tagOf(Math.imul(mixed ^ (mixed >>> 15) ^ high, 0x85ebca6b), kind);
    let slot = homeOf(tag, slots);
    for (; slots[slot] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot + 1] !== tag || slots[slot + 2] !== low || slots[slot + 3] !== high) continue;
      if (kind !== OTHER || isEq(this.keys[slots[slot] - 1], this.lastKey!)) break;
    }
    return this.remember(slot, tag, low, high);
  }

  private findStored(source: Area, start: number, length: number): number {
    const { slots, store } = this;
    const tag = tagOf(hashBytes(source.view, start, length, SEED), STORED);
    let slot = homeOf(tag, slots);
    for (; slots[slot] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (slots[slot + 1] !== tag || slots[slot + 3] !== length) continue;
      const place = slots[slot + 2];
      if (place !== NOT_STORED) {
        if (store!.matches(place, source.view, start, length)) break;
      } else if (this.keys[slots[slot] - 1] === source.bytes.latin1Slice(start, start + length)) break;
    }
    return this.remember(slot, tag, NOT_STORED, length);
  }

  private remember(slot: number, tag: number, low: number, high: number): number {
    this.slot = slot;
    this.tag = tag;
    this.low = low;
    this.high = high;
    return this.slots[slot] - 1;
  }

  private forgetSearch(): void {
    this.lastKey = undefined;
    this.lastStart = -1;
  }

  private storeLastKey(): number {
    const store = (this.store ??= new KeyStore());
    if (this.lastStart >= 0) return store.add(area.view, this.lastStart, this.high);
    // Another table may have spelt a key since this one was missed.
    return store.add(spell(this.lastKey as string).view, 0, this.high);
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
    this.forgetSearch();
  }
}

function spell(key: string): Area {
  copyText(key, (spelling ??= allocateArea(LONGEST_STORED)).bytes, 0);
  return spelling;
}

function tagOf(hash: number, kind: number): number {
  return (Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) & ~CLASS_MASK) | kind;
}

/** From the tag's highest bits, so that growing moves the slots in order. */
function homeOf(tag: number, slots: Int32Array): number {
  return (tag >>> (Math.clz32(slots.length) + 1)) & -SLOT;
}
