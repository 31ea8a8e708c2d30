/**
 * What is sorted: entries that lie one after another in a buffer. Each is the length of its key, the length of its body, the
 * key and the body. Keys are compared as bytes, and none may be the start of another.
 */
import { kernels } from '../../os/kernels';
import type { Area } from '../../text/bytes';

export const HEADER = 8;
/** A bit beside the length of the key, whose meaning is the caller's. */
export const MARK = 1 << 31;
/** What the kernel that copies entries needs after any buffer. */
export const SPARE = 128;

/** Some entries, by their offsets. */
export interface Batch {
  readonly store: Area;
  readonly offsets: Int32Array;
}

export const keyLengthAt = (view: DataView, entry: number): number => view.getInt32(entry, true) & ~MARK;
export const isMarkedAt = (view: DataView, entry: number): boolean => view.getInt32(entry, true) < 0;
export const bodyAt = (view: DataView, entry: number): number => entry + HEADER + keyLengthAt(view, entry);
export const endAt = (view: DataView, entry: number): number => bodyAt(view, entry) + view.getInt32(entry + 4, true);

/** Negative, zero or positive. The first `depth` bytes of the keys are known to be the same. */
export function compareEntries(one: DataView, a: number, other: DataView, b: number, depth = 0): number {
  const length = Math.min(keyLengthAt(one, a), keyLengthAt(other, b));
  for (let at = depth; at < length; at += 4) {
    const spare = at + 4 > length ? 8 * (at + 4 - length) : 0;
    const x = one.getInt32(a + HEADER + at) >>> spare;
    const y = other.getInt32(b + HEADER + at) >>> spare;
    if (x !== y) return x < y ? -1 : 1;
  }
  return 0;
}

const MOST_RANGES = 2048;
const CHUNK_SIZE = 256 * 1024;

/** Joins stretches of buffers into chunks, for a few large writes. */
export class Gatherer {
  private readonly chunk = Buffer.allocUnsafeSlow(CHUNK_SIZE + SPARE);
  private filled = 0;
  private readonly ranges = new Int32Array(MOST_RANGES + SPARE);
  private count = 0;

  constructor(private readonly write: (bytes: Buffer, length: number) => void) {}

  add(source: Uint8Array, start: number, end: number): void {
    if (this.count === MOST_RANGES) this.copyFrom(source);
    this.ranges[this.count++] = start;
    this.ranges[this.count++] = end;
  }

  /** Must follow what has been added, before the source changes. */
  copyFrom(source: Uint8Array): void {
    const { ranges, count, chunk } = this;
    this.count = 0;
    for (let next = 0; next < count; next = ranges[count]) {
      this.filled = kernels().gather(source, ranges, next, count, chunk, this.filled, CHUNK_SIZE);
      if (this.filled === CHUNK_SIZE) this.flush();
    }
  }

  addWhole({ store: { bytes, view }, offsets }: Batch): void {
    for (let at = 0; at < offsets.length; at++) this.add(bytes, offsets[at], endAt(view, offsets[at]));
    this.copyFrom(bytes);
  }

  flush(): void {
    const { filled } = this;
    this.filled = 0;
    if (filled > 0) this.write(this.chunk, filled);
  }
}
