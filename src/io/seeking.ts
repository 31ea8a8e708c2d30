/** Moves a stream about in its file. It reads by offset, so forks that share the descriptor do not disturb one another. */
import { describeFailure } from '../os/addon';
import { descriptorCalls, retrying, SEEK } from '../os/descriptors';
import type { Input } from './input';

const GLANCE = 64 * 1024;

export class Seeking {
  /** The offset of the next read. */
  private next: number;
  private pause = Infinity;

  /** The stream must give its file's own bytes. */
  constructor(readonly input: Input) {
    this.next = descriptorCalls().lseek(input.fd, 0, SEEK.CUR);
    input.source = (bytes, at, room) => {
      const { next, pause } = this;
      const count = this.readAt(next, bytes, at, Math.min(room, next < pause ? pause - next : next - pause + 1));
      if (count < 0) input.failure = describeFailure(count);
      else this.next += count;
      return Math.max(count, 0);
    };
  }

  /** That of the first byte which has not been taken. */
  get offset(): number {
    return this.next - this.input.buffered;
  }

  moveTo(offset: number): void {
    this.input.discard();
    this.next = offset;
  }

  /** Makes a block end at an offset that lies ahead, so that a loop comes back to ask for more there. A look beyond gets little. */
  pauseAt(offset: number): void {
    if (this.next > offset) this.moveTo(this.offset);
    this.pause = offset;
  }

  textAt(offset: number, length: number): string {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString('latin1', 0, Math.max(0, this.readAt(offset, bytes, 0, length)));
  }

  /** How many bytes of its line come before an offset, of those from `least` on. */
  columnAt(offset: number, least = 0): number {
    for (let end = offset; end > least; end -= GLANCE) {
      const start = Math.max(least, end - GLANCE);
      const lineStart = this.textAt(start, end - start).lastIndexOf('\n') + 1;
      if (lineStart > 0) return offset - start - lineStart;
    }
    return offset - least;
  }

  /** The stream goes on by its descriptor's own offset. */
  release(): void {
    descriptorCalls().lseek(this.input.fd, this.next, SEEK.SET);
    this.input.source = this.input.fileSource;
  }

  private readAt(offset: number, bytes: Uint8Array, at: number, length: number): number {
    return retrying(() => descriptorCalls().pread(this.input.fd, bytes, at, length, offset));
  }
}
