/**
 * A sequence of lines, numbered from 1, with marks. The lines are kept in blocks of a few hundred, so an edit moves
 * only its neighbours, and the block last used is remembered, so a walk needs no search. Callers check line numbers.
 */
import { Fault } from '../../os/fault';
import { Block, BLOCK_LINES } from './block';
import { LineCounts } from './line-counts';
import { Marks } from './marks';

const MAX_LINES = 500_000_000;
const NO_BLOCK = Block.packed('', new Uint32Array(0));

export class LineBuffer {
  length = 0;
  readonly marks = new Marks();
  /** None is empty. */
  private blocks: Block[] = [];
  /** Dropped when blocks come or go, and rebuilt when next needed. */
  private index: LineCounts | undefined = undefined;
  /** The block last used, its position in `blocks`, and the number of its first line. */
  private block = NO_BLOCK;
  private position = 0;
  private firstLine = 1;

  get(line: number): string {
    const offset = this.seek(line);
    return this.block.get(offset);
  }

  set(line: number, text: string): void {
    const offset = this.seek(line);
    this.block.edit()[offset] = text;
  }

  /** The text of a range, in pieces of any size. The buffer must not change meanwhile. */
  *pieces(first: number, last: number): Generator<string> {
    for (let line = first; line <= last;) {
      const start = this.seek(line);
      const count = Math.min(this.block.count - start, last - line + 1);
      yield* this.block.pieces(start, start + count);
      line += count;
    }
  }

  /** A copy of a range, which runs backwards if `from` is after `to`. */
  copy(from: number, to: number): Block[] {
    const step = from <= to ? 1 : -1;
    const blocks: Block[] = [];
    for (let line = from; line !== to + step;) {
      const lines: string[] = [];
      for (; line !== to + step && lines.length < BLOCK_LINES; line += step) lines.push(this.get(line));
      blocks.push(...Block.holding(lines));
    }
    return blocks;
  }

  insert(after: number, text: string): void {
    if (this.length === 0) return void this.insertBlocks(0, Block.holding([text]));
    this.requireRoom(1);
    const offset = after === 0 ? this.seek(1) : this.seek(after) + 1;
    const lines = this.block.edit();
    if (offset === lines.length) lines.push(text);
    else lines.splice(offset, 0, text);
    if (lines.length < 2 * BLOCK_LINES) this.index?.adjust(this.position, 1);
    else this.replaceBlocks(this.position, this.position + 1, Block.holding(lines));
    this.inserted(after, 1);
  }

  /** Takes the blocks over, and returns how many lines they hold. */
  insertBlocks(after: number, blocks: readonly Block[]): number {
    const count = blocks.reduce((sum, block) => sum + block.count, 0);
    this.requireRoom(count);
    if (this.length > 0 && count < BLOCK_LINES / 2) {
      // So few lines join their neighbours, or repeated calls would leave a crowd of tiny blocks.
      let line = after;
      for (const block of blocks)
        for (let index = 0; index < block.count; index++) this.insert(line++, block.get(index));
    } else {
      const position = this.splitAfter(after);
      this.replaceBlocks(position, position, blocks);
      this.inserted(after, count);
    }
    return count;
  }

  /** Adds empty strings until there are `length` lines. */
  padTo(length: number): void {
    if (length <= this.length) return;
    this.requireRoom(length - this.length);
    this.insertBlocks(this.length, Block.blank(length - this.length));
  }

  delete(first: number, last: number): void {
    const count = last - first + 1;
    if (count <= 0) return;
    const offset = this.seek(first);
    if (offset + count <= this.block.count && count < this.block.count) {
      this.block.edit().splice(offset, count);
      this.index?.adjust(this.position, -count);
    } else {
      this.replaceBlocks(this.splitAfter(first - 1), this.splitAfter(last), []);
    }
    this.length -= count;
    this.marks.deleted(first, last);
  }

  private inserted(after: number, count: number): void {
    this.length += count;
    this.marks.inserted(after, count);
  }

  private requireRoom(count: number): void {
    if (this.length + count > MAX_LINES) throw new Fault(`a buffer holds at most ${MAX_LINES} lines`);
  }

  /** Makes the line's block the current one, and returns the line's offset in it. */
  private seek(line: number): number {
    const offset = line - this.firstLine;
    if (offset >= 0 && offset < this.block.count) return offset;
    this.block.rest();
    const index = (this.index ??= new LineCounts(this.blocks));
    this.position = index.find(line);
    this.block = this.blocks[this.position];
    this.firstLine = index.linesBefore + 1;
    return line - this.firstLine;
  }

  /** Makes a block end with this line, and returns the position of the next block. */
  private splitAfter(line: number): number {
    if (line === 0) return 0;
    const kept = this.seek(line) + 1;
    const next = this.position + 1;
    if (kept < this.block.count) this.replaceBlocks(next, next, Block.holding(this.block.edit().splice(kept)));
    return next;
  }

  private replaceBlocks(start: number, end: number, blocks: readonly Block[]): void {
    this.blocks = this.blocks.slice(0, start).concat(blocks, this.blocks.slice(end));
    this.index = undefined;
    this.block = NO_BLOCK;
  }
}
