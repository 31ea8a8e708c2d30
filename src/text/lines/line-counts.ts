/** Finds the block that holds a line, in logarithmic time: a Fenwick tree over the blocks' line counts. */
import type { Block } from './block';

export class LineCounts {
  /** How many lines come before the block that `find` last returned. */
  linesBefore = 0;
  /** Entry n, from 1, is the sum over the `n & -n` blocks that end with the nth. */
  private readonly sums: Int32Array;

  constructor(blocks: readonly Block[]) {
    const sums = (this.sums = new Int32Array(blocks.length + 1));
    for (let entry = 1; entry < sums.length; entry++) {
      sums[entry] += blocks[entry - 1].count;
      const parent = entry + (entry & -entry);
      if (parent < sums.length) sums[parent] += sums[entry];
    }
  }

  adjust(position: number, change: number): void {
    for (let entry = position + 1; entry < this.sums.length; entry += entry & -entry) this.sums[entry] += change;
  }

  /** The position of the block with this line, counting lines from 1. */
  find(line: number): number {
    const { sums } = this;
    let position = 0;
    let before = 0;
    for (let step = 1 << (31 - Math.clz32(sums.length)); step > 0; step >>= 1) {
      if (position + step < sums.length && before + sums[position + step] < line) {
        position += step;
        before += sums[position];
      }
    }
    this.linesBefore = before;
    return position;
  }
}
