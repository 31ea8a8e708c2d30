/**
 * The bytes of a table's longer keys, as whole words in one array. V8 compares and reads the slices that keys usually
 * are in slow ways, and reaches a stored string through several cache misses; here it is a short loop, and one miss.
 */
import { preferHugePages } from '../os/memory';
import { allocateBytes, type ByteBuffer } from '../text/bytes';

export const SHORTEST_STORED = 13;
export const LONGEST_STORED = 256;
export const NOT_STORED = -1;
const MOST_WORDS = 2 ** 28;

let keyBytes: ByteBuffer | undefined;
/** The key that was loaded last, padded with zeros. */
let keyWords: Int32Array = new Int32Array(0);

/** Makes `key` the one that `add` and `matches` work on, and returns its hash. */
export function loadKey(key: string, seed: number): number {
  if (keyBytes === undefined) keyWords = new Int32Array((keyBytes = allocateBytes(LONGEST_STORED + 4)).buffer);
  const words = keyWords;
  const { length } = key;
  words[length >> 2] = 0;
  keyBytes.latin1Write(key, 0, length);
  let hash = seed;
  for (let index = 0; index <= length >> 2; index++) {
    hash = Math.imul(hash ^ words[index], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export class KeyStore {
  private words = new Int32Array(16);
  private used = 0;

  /** Returns where it is kept, or NOT_STORED if there is no more room. */
  add(length: number): number {
    const start = this.used;
    const count = (length + 3) >> 2;
    if (start + count > MOST_WORDS) return NOT_STORED;
    if (start + count > this.words.length) {
      const old = this.words;
      this.words = preferHugePages(new Int32Array(Math.max(2 * old.length, LONGEST_STORED)));
      this.words.set(old);
    }
    for (let index = 0; index < count; index++) this.words[start + index] = keyWords[index];
    this.used += count;
    return start;
  }

  matches(start: number, length: number): boolean {
    const { words } = this;
    for (let index = 0; index < (length + 3) >> 2; index++) if (words[start + index] !== keyWords[index]) return false;
    return true;
  }
}
