/**
 * A buffered input stream. Each chunk becomes one string, and lines are slices of it, so a line costs one search and
 * one small allocation. `text` always spells the first bytes of `bytes`.
 */
import { describeFailure, orFault } from '../os/addon';
import {
  close,
  descriptorCalls,
  FOREVER,
  isRegularFile,
  isTerminal,
  POLL,
  read,
  SEEK,
  waitFor,
  writeAll,
} from '../os/descriptors';
import { Fault } from '../os/fault';
import { dispatchSignals } from '../os/signals';
import { allocateBytes, type ByteBuffer } from '../text/bytes';
import { LineSkipping } from './line-skipping';

const CHUNK_SIZE = 64 * 1024;
export const MAX_LINE_LENGTH = 500 * 1024 * 1024;
const NEWLINE = 10;

/** Where a stream gets its bytes: stores up to `length` of them, and returns how many, 0 at the end. */
export type Source = (bytes: ByteBuffer, offset: number, length: number) => number;

function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export class Input {
  /** What was read and is not yet consumed is `text` from `position` on. */
  text = '';
  position = 0;
  /** Why a read failed. The stream then looks ended, and callers that must not lose data check this. */
  failure: string | undefined;
  /** Replaced by decoders, which wrap the source that was here. */
  source: Source;
  private readonly descriptorSource: Source;
  readonly isTerminal: boolean;
  /** A read from it never blocks. */
  private readonly isFile: boolean;
  private madeSkipping: LineSkipping | undefined = undefined;
  private spool = -1;
  /** The number of the line that `text[counted]` is in. It is 0 until someone asks, so that plain reading pays nothing. */
  private line = 0;
  private counted = 0;
  private bytes = allocateBytes(0);

  /** `fd` is -1 for a stream in memory. `beforeRead` runs before each read, and is told whether that would block. */
  constructor(
    public fd: number,
    readonly name: string,
    private readonly beforeRead: (blocks: boolean) => void = () => {},
  ) {
    this.isTerminal = isTerminal(fd);
    this.isFile = isRegularFile(fd);
    this.source = this.descriptorSource = (bytes, offset, length) => {
      if (this.fd < 0) return 0;
      this.ready(FOREVER);
      const count = read(this.fd, bytes, offset, length);
      if (count < 0) this.failure = describeFailure(count);
      return Math.max(count, 0);
    };
  }

  static ofText(text: string, name = 'string'): Input {
    const input = new Input(-1, name);
    input.unread(text);
    return input;
  }

  get buffered(): number {
    return this.text.length - this.position;
  }

  /** Whether the descriptor has something to read, or has ended, within the time. Ignores what is buffered. */
  ready(milliseconds: number): boolean {
    dispatchSignals();
    const isReady = this.fd < 0 || this.isFile || waitFor(this.fd, POLL.IN, 0);
    this.beforeRead(!isReady);
    return isReady || waitFor(this.fd, POLL.IN, milliseconds);
  }

  /** The next line with its line end, or '' at the end of input. */
  readLine(): string {
    const end = this.text.indexOf('\n', this.position) + 1;
    if (end === 0) return this.readLineAcrossChunks();
    const line = this.text.slice(this.position, end);
    this.position = end;
    return line;
  }

  get skipping(): LineSkipping {
    return (this.madeSkipping ??= new LineSkipping(this));
  }

  /** Whether moving the descriptor's offset is all that it takes to move the stream. */
  get isPlainFile(): boolean {
    return this.isFile && this.source === this.descriptorSource && this.line === 0;
  }

  /** The next byte, or -1 at the end of input. */
  readByte(): number {
    if (this.buffered === 0 && !this.fill()) return -1;
    return this.text.charCodeAt(this.position++);
  }

  /** Consumes up to `count` buffered bytes, without reading. */
  take(count: number): string {
    const taken = this.text.slice(this.position, this.position + count);
    this.position += taken.length;
    return taken;
  }

  /** The number of the line that the next byte is in, counting from 1 at the first call. */
  lineNumber(): number {
    this.countLines();
    return (this.line ||= 1);
  }

  readAll(): string {
    let all = this.take(this.buffered);
    while (this.fill()) all += this.take(this.buffered);
    if (this.failure) throw new Fault(`${this.name}: ${this.failure}`);
    return all;
  }

  /** Reads once, at most `limit` bytes, after what is buffered. False at the end of input. */
  fill(limit = CHUNK_SIZE): boolean {
    const kept = this.compact();
    const count = this.readAt(kept, limit);
    this.text = this.bytes.latin1Slice(0, kept + count);
    return count > 0;
  }

  /** Puts text in front of what is buffered. */
  unread(text: string): void {
    this.countLines();
    if (this.line > 0) this.line = Math.max(1, this.line - countNewlines(text));
    this.text = text + this.take(this.buffered);
    this.position = this.counted = 0;
    if (this.bytes.length < this.text.length) this.bytes = allocateBytes(this.text.length);
    this.bytes.latin1Write(this.text, 0, this.text.length);
  }

  /** Returns the buffered bytes to a seekable file, so that the descriptor's offset is where the program has got to. */
  giveBack(): void {
    if (this.buffered === 0 || this.fd < 0 || this.source !== this.descriptorSource) return;
    this.countLines();
    if (descriptorCalls().lseek(this.fd, -this.buffered, SEEK.CUR) >= 0)
      this.position = this.counted = this.text.length;
  }

  /** The descriptor for a child process to read the rest from. A stream in memory moves to a file for that. */
  share(): number {
    if (this.fd >= 0) {
      this.giveBack();
      return this.fd;
    }
    const rest = Buffer.from(this.readAll(), 'latin1');
    this.fd = this.spool = orFault(descriptorCalls().anonymous_file(), this.name);
    orFault(writeAll(this.fd, rest), this.name);
    descriptorCalls().lseek(this.fd, 0, SEEK.SET);
    return this.fd;
  }

  /** Frees what `share` made. */
  finish(): void {
    if (this.spool < 0) return;
    close(this.spool);
    this.fd = this.spool = -1;
  }

  private readLineAcrossChunks(): string {
    const searched = this.buffered;
    if (!this.fill()) return this.take(searched);
    const end = this.text.indexOf('\n', searched) + 1;
    return end > 0 ? this.take(end) : this.readLongLine();
  }

  /** Makes no string until the end has come, which keeps a huge line linear. */
  private readLongLine(): string {
    let filled = this.compact();
    let end = 0;
    try {
      while (end === 0) {
        if (filled > MAX_LINE_LENGTH) throw new Fault(`${this.name}: a line is longer than ${MAX_LINE_LENGTH} bytes`);
        const count = this.readAt(filled, CHUNK_SIZE);
        if (count === 0) break;
        const found = this.bytes.subarray(filled, filled + count).indexOf(NEWLINE);
        if (found >= 0) end = filled + found + 1;
        filled += count;
      }
    } finally {
      this.text = this.bytes.latin1Slice(0, filled);
    }
    return this.take(end || filled);
  }

  /** Moves the unconsumed bytes to the front, and returns their count. */
  private compact(): number {
    this.countLines();
    this.bytes.copyWithin(0, this.position, this.text.length);
    this.text = this.text.slice(this.position);
    this.position = this.counted = 0;
    return this.text.length;
  }

  private countLines(): void {
    if (this.line > 0) this.line += countNewlines(this.text.slice(this.counted, this.position));
    this.counted = this.position;
  }

  private readAt(offset: number, limit: number): number {
    const length = Math.min(limit, CHUNK_SIZE);
    if (offset + length > this.bytes.length) {
      const larger = allocateBytes(2 * Math.max(offset, CHUNK_SIZE));
      this.bytes.copy(larger, 0, 0, offset);
      this.bytes = larger;
    }
    return this.source(this.bytes, offset, length);
  }
}
