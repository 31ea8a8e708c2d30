/**
 * Looks ahead in a regular file for a string of bytes, with `memmem`, so that text without it never has to become a
 * JavaScript string. It reads at offsets of its own, and keeps the block that it read last.
 */
import { descriptorCalls } from '../os/descriptors';
import { allocateBytes } from '../text/bytes';

const BLOCK_SIZE = 128 * 1024;
const NEWLINE = 10;

export class FileSearch {
  private readonly bytes = allocateBytes(BLOCK_SIZE);
  /** The block's place in the file, and its length up to the end of its last whole line. */
  private start = 0;
  private length = 0;

  constructor(private readonly fd: number) {}

  /**
   * From the line that starts at `offset`, the start of the first line that has to be read: one that has the needle,
   * is the last of the file, or is longer than a block.
   */
  nextLine(needle: string, offset: number): number {
    for (let fresh = false; ; fresh = true) {
      if (fresh || offset < this.start || offset >= this.start + this.length) this.load(offset);
      const from = offset - this.start;
      const hit = descriptorCalls().memmem(this.bytes, from, this.length - from, needle);
      const inLine = hit >= 0 ? hit : this.length - 1;
      const lineStart = inLine > from ? this.bytes.lastIndexOf(NEWLINE, inLine - 1) + 1 : from;
      if (hit >= 0 || (lineStart <= from && from === 0)) return this.start + Math.max(lineStart, from);
      offset = this.start + Math.max(lineStart, from);
    }
  }

  private load(offset: number): void {
    const count = descriptorCalls().pread(this.fd, this.bytes, offset);
    this.start = offset;
    this.length = count > 0 ? this.bytes.lastIndexOf(NEWLINE, count - 1) + 1 : 0;
  }
}
