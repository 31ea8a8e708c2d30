/**
 * Where something occurs in the whole block. A kernel finds it all in one call, when the first span of the block asks,
 * and later spans only look their part up. A call into the addon for each line would cost more than it saves.
 */
import { kernels } from '../../os/kernels';
import { allocateBytes } from '../bytes';
import { arena, BLOCK_END, SLACK } from './arena';

/** Scanning a block pays only if a few spans have asked since the last scan. */
const FEW_USES = 4;
const NEAR = 24;
/** Greater than any entry, and stored after the last. */
export const NOWHERE = 2 ** 30 - 1;

/** Has room for any result, so that an index itself need only be as large as what was found. */
let scanned: Int32Array | undefined;

export class BlockIndex {
  /** In ascending order. */
  entries = new Int32Array(0);
  count = 0;
  /** Where the last `seek` ended. A caller that reads on may move it. */
  cursor = 0;
  private generation = -1;
  private uses = 0;

  /** `scan` stores the entries for the present block, and returns how many. */
  constructor(private readonly scan: (entries: Int32Array) => number) {}

  /** Whether the index can answer for a span that ends here. */
  covers(end: number): boolean {
    if (end > arena.filled) return false;
    if (this.uses < FEW_USES) this.uses++;
    if (this.generation !== arena.generation && this.uses === FEW_USES) this.build();
    return this.generation === arena.generation;
  }

  /** Makes it cover the block, however little it has been used. */
  update(): void {
    if (this.generation !== arena.generation) this.build();
  }

  build(): void {
    scanned ??= new Int32Array(allocateBytes(4 * (BLOCK_END + 2 * SLACK)).buffer);
    const count = this.scan(scanned);
    if (count >= this.entries.length) this.entries = new Int32Array(count + (count >> 2) + 16);
    kernels().copy(scanned, 0, 4 * count, this.entries);
    this.entries[count] = NOWHERE;
    this.count = count;
    this.cursor = this.uses = 0;
    this.generation = arena.generation;
  }

  /** The index of the first entry that is at least `least`. It is quickest just after the one before. */
  seek(least: number): number {
    const { entries } = this;
    let at = this.cursor;
    if (at > 0 && entries[at - 1] >= least) return this.bisect(least, 0, at);
    for (const far = at + NEAR; entries[at] < least; at++) if (at === far) return this.bisect(least, at, this.count);
    return (this.cursor = at);
  }

  /** The first entry that is at least `least`, if the index can answer for the block, and otherwise `least` itself. */
  firstFrom(least: number): number {
    return this.covers(0) ? this.entries[this.seek(least)] : least;
  }

  private bisect(least: number, low: number, high: number): number {
    return (this.cursor = firstAtLeast(this.entries, least, low, high));
  }
}

/** The index of the first such number from `low` on in an ascending array, or `high` if there is none before that. */
export function firstAtLeast(numbers: Int32Array | Float64Array, least: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
