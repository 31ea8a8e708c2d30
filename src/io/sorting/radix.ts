/**
 * A stable sort of entries in memory. It takes four bytes of each key into an array, sorts by those, and goes on with the next
 * four wherever they were the same. So the entries themselves, which lie scattered, are seldom touched.
 */
import { HEADER, keyLengthAt } from './entries';

const WORD = 4;
const FEW = 40;
const SIGN = 1 << 31;

class RadixSort {
  private readonly words: Int32Array;
  private readonly spareWords: Int32Array;
  private readonly spareOffsets: Int32Array;
  private readonly starts = new Int32Array(1 << 11);
  /** The start, the end and the depth of each stretch that is still to be sorted. */
  private readonly waiting: number[] = [];

  constructor(
    private readonly view: DataView,
    private readonly offsets: Int32Array,
  ) {
    [this.words, this.spareWords, this.spareOffsets] = [0, 1, 2].map(() => new Int32Array(offsets.length));
  }

  run(): void {
    const { waiting } = this;
    if (this.offsets.length > 1) waiting.push(0, this.offsets.length, 0);
    while (waiting.length > 0) {
      const depth = waiting.pop()!;
      const end = waiting.pop()!;
      const start = waiting.pop()!;
      const differing = this.load(start, end, depth);
      if (differing !== 0 && end - start <= FEW) this.insert(start, end);
      else if (differing !== 0) this.distribute(start, end, differing);
      this.findTies(start, end, depth + WORD);
    }
  }

  /** Returns the bits in which the words differ. */
  private load(start: number, end: number, depth: number): number {
    const { view, offsets, words } = this;
    let some = 0;
    let all = -1;
    for (let at = start; at < end; at++) {
      const left = keyLengthAt(view, offsets[at]) - depth;
      const word = view.getInt32(offsets[at] + HEADER + depth) & (left < WORD ? ~(-1 >>> (8 * left)) : -1);
      words[at] = word;
      some |= word;
      all &= word;
    }
    return some ^ all;
  }

  private insert(start: number, end: number): void {
    const { offsets, words } = this;
    for (let next = start + 1; next < end; next++) {
      const word = words[next];
      const offset = offsets[next];
      let at = next;
      for (; at > start && (words[at - 1] ^ SIGN) > (word ^ SIGN); at--) {
        words[at] = words[at - 1];
        offsets[at] = offsets[at - 1];
      }
      words[at] = word;
      offsets[at] = offset;
    }
  }

  private distribute(start: number, end: number, differing: number): void {
    const { words, offsets, spareWords, spareOffsets } = this;
    const bits = end - start > 4096 ? 11 : end - start > 200 ? 8 : 6;
    let isInSpare = false;
    for (let left = differing; left !== 0; isInSpare = !isInSpare) {
      const shift = 31 - Math.clz32(left & -left);
      if (isInSpare) this.byDigit(start, end, shift, bits, spareWords, spareOffsets, words, offsets);
      else this.byDigit(start, end, shift, bits, words, offsets, spareWords, spareOffsets);
      left &= ~(((1 << bits) - 1) << shift);
    }
    for (let at = start; isInSpare && at < end; at++) {
      words[at] = spareWords[at];
      offsets[at] = spareOffsets[at];
    }
  }

  private byDigit(
    start: number,
    end: number,
    shift: number,
    bits: number,
    words: Int32Array,
    offsets: Int32Array,
    toWords: Int32Array,
    toOffsets: Int32Array,
  ): void {
    const { starts } = this;
    const mask = (1 << bits) - 1;
    for (let digit = 0; digit <= mask; digit++) starts[digit] = 0;
    for (let at = start; at < end; at++) starts[(words[at] >>> shift) & mask]++;
    for (let digit = 0, place = start; digit <= mask; digit++) {
      const count = starts[digit];
      starts[digit] = place;
      place += count;
    }
    for (let at = start; at < end; at++) {
      const place = starts[(words[at] >>> shift) & mask]++;
      toWords[place] = words[at];
      toOffsets[place] = offsets[at];
    }
  }

  /** No key is the start of another, so if one of a tie has ended, all have. */
  private findTies(start: number, end: number, depth: number): void {
    const { view, offsets, words } = this;
    for (let after = start + 1; start < end; start = after++) {
      while (after < end && words[after] === words[start]) after++;
      if (after - start > 1 && keyLengthAt(view, offsets[start]) > depth) this.waiting.push(start, after, depth);
    }
  }
}

/** Puts the offsets in the order of their entries' keys. */
export function sortEntries(view: DataView, offsets: Int32Array): void {
  new RadixSort(view, offsets).run();
}
