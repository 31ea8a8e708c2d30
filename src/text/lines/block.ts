/**
 * A run of neighbouring lines. At rest it is packed: one string, and the offset at which each line ends. An edit
 * unpacks it into a string per line, which is quick to change but takes several times the memory.
 */

export const BLOCK_LINES = 512;
/** Lines this long gain nothing from packing, and joined they might not fit in a string. */
const LARGEST_REPACKED = 1 << 20;
/** Packing costs a step per line, so it waits until edits have paid for it. */
const LINES_PER_EDIT = 4;

const NO_ENDS = new Uint32Array(0);

export class Block {
  private edits = 0;

  private constructor(
    private text: string,
    private ends: Uint32Array,
    private lines: string[] | undefined,
  ) {}

  static packed(text: string, ends: Uint32Array): Block {
    return new Block(text, ends, undefined);
  }

  /** As many blocks as the lines need. */
  static holding(lines: readonly string[]): Block[] {
    const blocks: Block[] = [];
    for (let start = 0; start < lines.length; start += BLOCK_LINES) {
      const block = new Block('', NO_ENDS, lines.slice(start, start + BLOCK_LINES));
      block.pack();
      blocks.push(block);
    }
    return blocks;
  }

  /** Blocks of `count` empty strings. */
  static blank(count: number): Block[] {
    const ends = new Uint32Array(BLOCK_LINES);
    const blocks: Block[] = [];
    for (let left = count; left > 0; left -= BLOCK_LINES) {
      blocks.push(Block.packed('', left < BLOCK_LINES ? ends.subarray(0, left) : ends));
    }
    return blocks;
  }

  get count(): number {
    return this.lines ? this.lines.length : this.ends.length;
  }

  get(index: number): string {
    return this.lines ? this.lines[index] : this.text.slice(this.startOf(index), this.ends[index]);
  }

  /** The text of the lines from `start` to just before `end`, in as few pieces as is cheap. */
  pieces(start: number, end: number): string[] {
    return this.lines ? this.lines.slice(start, end) : [this.text.slice(this.startOf(start), this.startOf(end))];
  }

  /** The lines, for the caller to change. */
  edit(): string[] {
    this.edits++;
    return this.lines ?? this.unpack();
  }

  /** Says that the work has moved to another block. */
  rest(): void {
    if (this.lines && this.edits * LINES_PER_EDIT >= this.lines.length) this.pack();
  }

  private startOf(index: number): number {
    return index === 0 ? 0 : this.ends[index - 1];
  }

  private unpack(): string[] {
    const lines: string[] = [];
    for (let index = 0; index < this.ends.length; index++) lines.push(this.get(index));
    this.text = '';
    this.ends = NO_ENDS;
    return (this.lines = lines);
  }

  private pack(): void {
    const lines = this.lines!;
    const ends = new Uint32Array(lines.length);
    let size = 0;
    for (let index = 0; index < lines.length; index++) ends[index] = size += lines[index].length;
    this.edits = 0;
    if (size > LARGEST_REPACKED) return;
    this.text = lines.join('');
    this.ends = ends;
    this.lines = undefined;
  }
}
