/**
 * The bytes of a table's longer keys, as whole words in one array. V8 compares and reads the slices that keys usually
 * are in slow ways, and reaches a stored string through several cache misses; here it is a short loop, and one miss.
 */
import { preferHugePages } from '../os/memory';
import type { ByteBuffer } from '../text/bytes';

export const LONGEST_STORED = 1024;
export const NOT_STORED = -1;
const MOST_WORDS = 2 ** 28;

/** At index n + 4, the mask for the first n bytes of a word. n may be from -4 to 8. */
export const WORD_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);

/** The word that holds the bytes after a key's whole words, padded with zeros. */
function lastWord(key: DataView, start: number, length: number): number {
  return key.getInt32(start + (length & ~3), true) & WORD_MASKS[(length & 3) + 4];
}

export function hashBytes(key: DataView, start: number, length: number, seed: number): number {
  let hash = seed;
  for (let at = start, end = start + (length & ~3); at < end; at += 4) {
    hash = Math.imul(hash ^ key.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ lastWord(key, start, length), 0x85ebca6b);
}

export class KeyStore {
  words = new Int32Array(16);
  private bytes: ByteBuffer | undefined = undefined;
  used = 0;

  /** Returns where it is kept, or NOT_STORED if there is no more room. */
  add(key: DataView, start: number, length: number): number {
    const place = this.used;
    const whole = length >> 2;
    if (place + whole >= MOST_WORDS) return NOT_STORED;
    if (place + whole >= this.words.length) {
      const old = this.words;
      this.words = preferHugePages(new Int32Array(Math.max(2 * old.length, LONGEST_STORED)));
      this.words.set(old);
      this.bytes = undefined;
    }
    const { words } = this;
    for (let index = 0; index < whole; index++) words[place + index] = key.getInt32(start + 4 * index, true);
    words[place + whole] = lastWord(key, start, length);
    this.used += whole + 1;
    return place;
  }

  matches(place: number, key: DataView, start: number, length: number): boolean {
    const { words } = this;
    const whole = length >> 2;
    for (let index = 0; index < whole; index++)
      if (words[place + index] !== key.getInt32(start + 4 * index, true)) return false;
    return words[place + whole] === lastWord(key, start, length);
  }

  textAt(place: number, length: number): string {
    this.bytes ??= Buffer.from(this.words.buffer) as ByteBuffer;
    return this.bytes.latin1Slice(4 * place, 4 * place + length);
  }
}
