/** Cuts text that arrives in chunks into packed blocks. It finds the line ends, but makes no string for a line. */
import { Block, BLOCK_LINES } from './block';

/** Chunks are gathered into a string so large that the garbage collector leaves it in place rather than copy it. */
const SMALLEST_CUT = 512 * 1024;

export class LineSplitter {
  private readonly blocks: Block[] = [];
  private readonly ends = new Uint32Array(BLOCK_LINES);
  private pending = '';

  add(chunk: string): void {
    this.pending += chunk;
    if (this.pending.length >= SMALLEST_CUT && chunk.includes('\n')) this.cutWholeLines();
  }

  /** All the lines, of which the last may lack its line end. */
  finish(): Block[] {
    this.cutWholeLines();
    return this.pending === '' ? this.blocks : this.blocks.concat(Block.holding([this.pending]));
  }

  private cutWholeLines(): void {
    const { pending, ends } = this;
    for (let start = 0; ;) {
      let count = 0;
      let end = start;
      for (let found; count < BLOCK_LINES && (found = pending.indexOf('\n', end)) >= 0;) {
        end = found + 1;
        ends[count++] = end - start;
      }
      if (count === 0) {
        this.pending = pending.slice(start);
        return;
      }
      this.blocks.push(Block.packed(pending.slice(start, end), ends.slice(0, count)));
      start = end;
    }
  }
}
