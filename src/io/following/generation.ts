/** One of the files that a followed name has stood for, read as it grows. It may be cut back to nothing at any time. */
import { close, descriptorCalls, retrying } from '../../os/descriptors';
import { fileStatus, type FileStatus } from '../../os/filesystem';
import { now } from '../../os/waiting';
import { MAX_LINE_LENGTH } from '../input';

const CHUNK_SIZE = 64 * 1024;
/** So many bytes from the start of a file, or from before a place in it, are taken to tell it from any other. */
const SAMPLE_SIZE = 1024;
const chunk = Buffer.allocUnsafeSlow(CHUNK_SIZE + SAMPLE_SIZE);

function readAt(fd: number, position: number, length: number): string {
  const count = retrying(() => descriptorCalls().pread(fd, chunk, 0, length, position));
  return chunk.toString('latin1', 0, Math.max(count, 0));
}

/** A file beside the followed one, into which that may have been copied before it was cut. */
export interface Copy {
  readonly fd: number;
  /** All the signs are that it is one, so it is believed even if there is no text yet to compare it with. */
  readonly isLikely: boolean;
}

export class Generation {
  /** Oldest first. */
  readonly copies: Copy[] = [];
  /** When it was last written to or read. */
  lastNews = now();
  private offset = 0;
  private head = '';
  /** What comes just before `offset`. */
  private tail = '';
  private unfinished = '';
  /** The last read did not reach the end. */
  private isBehind = false;

  /** `refresh` brings `copies` up to date. */
  constructor(
    readonly fd: number,
    private readonly refresh: () => void,
    private readonly warn: (cause: string) => void,
  ) {}

  get hasBegun(): boolean {
    return this.offset > 0;
  }

  /** Passes over the whole lines that are there. */
  skipTo(size: number): void {
    for (let end = size; end > 0 && this.offset === 0; end -= CHUNK_SIZE) {
      const start = Math.max(0, end - CHUNK_SIZE);
      const last = readAt(this.fd, start, end - start).lastIndexOf('\n');
      if (last >= 0) this.offset = start + last + 1;
    }
    const length = Math.min(this.offset, SAMPLE_SIZE);
    this.head = readAt(this.fd, 0, length);
    this.tail = readAt(this.fd, this.offset - length, length);
  }

  hasNews(): boolean {
    return (!this.hasBegun && this.likelyCopy() !== undefined) || this.peek(this.fd, 1) !== '';
  }

  /** The lines that end in the next part of it, of which there may be none. */
  read(): string[] {
    this.lastNews = now();
    const text = this.peek(this.fd);
    // If it has been copied and cut since we last looked, what we have read is too late to come next.
    if (!this.hasBegun) this.refresh();
    const first = this.hasBegun ? undefined : this.likelyCopy();
    const next = first ? this.peek(first.fd) : text;
    return next === undefined ? this.afterCut() : this.take(next);
  }

  /** The last line of a file needs no line end. */
  finish(): string[] {
    return this.unfinished === '' ? [] : this.linesEndedBy('\n');
  }

  dropCopies(count: number): void {
    for (const { fd } of this.copies.splice(0, count)) close(fd);
  }

  /** For when all has been read. An open file would keep its room on the disk. */
  dropIdleCopies(milliseconds: number): void {
    const isIdle = ({ fd }: Copy): boolean => Date.now() - 1000 * (fileStatus(fd) as FileStatus).changed > milliseconds;
    while (this.copies.length > 0 && isIdle(this.copies[0])) this.dropCopies(1);
  }

  close(): void {
    this.dropCopies(this.copies.length);
    close(this.fd);
  }

  private likelyCopy(): Copy | undefined {
    return this.copies.find(({ fd, isLikely }) => isLikely && readAt(fd, 0, 1) !== '');
  }

  /** What follows in a file, or undefined if that does not have what has been read so far. */
  private peek(fd: number, most = CHUNK_SIZE): string | undefined {
    const { offset, tail } = this;
    const text = readAt(fd, offset - tail.length, tail.length + most);
    return text.startsWith(tail) ? text.slice(tail.length) : undefined;
  }

  private take(text: string): string[] {
    const isAtStart = this.offset === 0;
    this.isBehind = text.length === CHUNK_SIZE;
    if (this.offset < SAMPLE_SIZE) this.head += text.slice(0, SAMPLE_SIZE - this.offset);
    this.offset += text.length;
    this.tail = (text.length < SAMPLE_SIZE ? this.tail + text : text).slice(-SAMPLE_SIZE);
    // A writer that does not append goes on at its old place in a file that has been cut, which leaves a hole before that.
    const isInHole = /^\0+$/.test(this.head) || (isAtStart && text.startsWith('\0'));
    const real = isInHole ? text.replace(/^\0+/, '') : isAtStart ? text.replace(/^\xef\xbb\xbf/, '') : text;
    return this.linesEndedBy(real);
  }

  /** What was written between our last look and the cut is still there in the copy, if one was made. */
  private afterCut(): string[] {
    this.refresh();
    const index = this.copies.findLastIndex(({ fd }) => {
      const head = readAt(fd, 0, this.head.length);
      return head !== '' && this.head.startsWith(head);
    });
    const rest = index < 0 ? undefined : this.peek(this.copies[index].fd);
    if (rest) return this.take(rest);
    this.dropCopies(index < 0 ? this.copies.length : index + 1);
    this.offset = 0;
    this.head = this.tail = '';
    if (index < 0 && this.isBehind) {
      this.unfinished = '';
      this.warn('it was truncated before it could be read, and no copy was found');
    }
    this.isBehind = false;
    // Where a copy was made, the writer knows nothing of the cut, and goes on with its line.
    return index < 0 ? this.finish() : [];
  }

  private linesEndedBy(text: string): string[] {
    const lines = text.split('\n');
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop()!;
    if (this.unfinished.length > MAX_LINE_LENGTH) return this.finish();
    return lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  }
}
