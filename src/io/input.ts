/**
 * A buffered input stream. A line loop reads it a block at a time into the arena, and takes lines as spans. Everything
 * else takes slices of `text`, which is one string for all that is buffered. The two ways can be mixed freely.
 */
import { describeFailure, orFault } from '../os/addon';
import { close, descriptorCalls, isRegularFile, isTerminal, read, SEEK, writeAll } from '../os/descriptors';
import { InputFault } from '../os/fault';
import { kernels } from '../os/kernels';
import { attend, FOREVER, POLL, waitFor } from '../os/waiting';
import { allocateBytes, type ByteBuffer } from '../text/bytes';
import { arena, bytes as block, lineEnds, span } from '../text/spans/arena';
import { firstAtLeast } from '../text/spans/block-index';

const CHUNK_SIZE = Math.min(64 * 1024, arena.blockSize);
/** The first blocks end early. V8 then sees a loop refill before it optimises the loop, and need not do that twice. */
const SHORT_BLOCK_LINES = 16;
let shortBlocksLeft = 3;
export const MAX_LINE_LENGTH = 500 * 1024 * 1024;
const NEWLINE = 10;
const NO_BYTES = allocateBytes(0);
const USUAL_ROOM = 2 * CHUNK_SIZE;
/** The buffer of a stream that has finished. Getting fresh memory takes as long as reading a small file does. */
let spareBytes: ByteBuffer | undefined;

/** Where a stream gets its bytes: stores up to `length` of them, and returns how many, 0 at the end. */
export type ByteSource = (bytes: ByteBuffer, offset: number, length: number) => number;

export function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export class Input {
  /** What was read and is not yet consumed is `text` from `position` on. */
  position = 0;
  /** Why a read failed. The stream then looks ended, and callers that must not lose data check this. */
  failure: string | undefined = undefined;
  /** Likewise for compressed data that has turned out to be bad. All that came before that is still good to use. */
  damage: string | undefined = undefined;
  /** Replaced by decoders, which wrap the source that was here. */
  source: ByteSource;
  readonly isTerminal: boolean;
  /** What `text` is a copy of: the arena's block, or else `ownBytes`. Others only read it. */
  bytes = NO_BYTES;
  /** Lets a reader take what it still needs from the block. */
  beforeLeavingBlock: (() => void) | undefined = undefined;
  /** The source that gives the descriptor's own bytes, and how many it has given. */
  readonly fileSource: ByteSource;
  bytesRead = 0;
  /** Is called before each read from the descriptor. */
  onRead: (() => void) | undefined = undefined;
  /** A read from it never blocks. */
  readonly isFile: boolean;
  /** The last read gave nothing. */
  private hasEnded = false;
  private ownBytes = NO_BYTES;
  private isLent = false;
  private filled = 0;
  private madeText: string | undefined = '';
  /** Which of the block's lines are still to come. None are while the stream is not in the block. */
  private nextLine = 0;
  private lineCount = 0;
  /** How much it has read into its own buffer since it was last in the block. */
  private readAlone = 0;
  /** What a stream in memory has yet to read. */
  private memory = '';
  private spool = -1;
  /** The number of the line that `text[counted]` is in. It is 0 until someone asks, so that plain reading pays nothing. */
  private line = 0;
  private counted = 0;

  /** `fd` is -1 for a stream in memory. `beforeRead` runs before each read, and is told whether that would block. */
  constructor(
    public fd: number,
    readonly name: string,
    private readonly beforeRead: (blocks: boolean) => void = () => {},
  ) {
    this.isFile = isRegularFile(fd);
    this.isTerminal = !this.isFile && isTerminal(fd);
    this.source = this.fileSource = (bytes, offset, length) => {
      if (this.fd < 0) return this.readMemory(bytes, offset, length);
      this.ready(FOREVER);
      this.onRead?.();
      const count = read(this.fd, bytes, offset, length);
      if (count < 0) this.failure = describeFailure(count);
      else this.bytesRead += count;
      return Math.max(count, 0);
    };
  }

  static ofText(text: string, name = 'string'): Input {
    const input = new Input(-1, name);
    input.memory = text;
    return input;
  }

  get text(): string {
    return (this.madeText ??= this.bytes.latin1Slice(0, this.filled));
  }

  get buffered(): number {
    return this.filled - this.position;
  }

  /** Whether a reader has been told of its end. */
  get isExhausted(): boolean {
    return this.hasEnded && this.buffered === 0;
  }

  /** Whether the descriptor has something to read, or has ended, within the time. Ignores what is buffered. */
  ready(milliseconds: number): boolean {
    attend();
    const isReady = this.fd < 0 || this.isFile || waitFor(this.fd, POLL.IN, 0);
    this.beforeRead(!isReady);
    return isReady || waitFor(this.fd, POLL.IN, milliseconds);
  }

  /** The next line with its line end, or '' at the end of input. */
  readLine(): string {
    const { text } = this;
    const end = text.indexOf('\n', this.position) + 1;
    if (end === 0) return this.readLineAcrossChunks();
    const line = text.slice(this.position, end);
    this.position = end;
    return line;
  }

  /** The next line as a span, if the whole of it is in the block. */
  takeLineSpan(): true | undefined {
    const start = this.position;
    while (this.nextLine < this.lineCount) {
      const end = lineEnds[this.nextLine++] + 1;
      if (end > start) return span(start, (this.position = end));
    }
    return undefined;
  }

  /**
   * As `takeLineSpan`, after replacing the block, so the caller must hold no spans. Undefined leaves the line to
   * `readLine`: it is longer than a block, has arrived only in part, or is the last and has no line end.
   */
  readLineSpan(): true | undefined {
    const hadLastLine = this.holdsBlock && this.nextLine === arena.lineCount;
    const hasLine =
      !hadLastLine && this.buffered > 0 && this.bytes.lastIndexOf(NEWLINE, this.filled - 1) >= this.position;
    if (!this.enterBlock(!hasLine)) return undefined;
    if (shortBlocksLeft > 0 && this.lineCount > SHORT_BLOCK_LINES) {
      shortBlocksLeft--;
      this.lineCount = SHORT_BLOCK_LINES;
    }
    return this.takeLineSpan();
  }

  /** Makes what is buffered the arena's block, and `reads` once to add to it. The caller must hold no spans. */
  enterBlock(reads: boolean): boolean {
    this.leaveBlock();
    // Moving another stream out of the block pays only for a stream that has shown itself to be long.
    const isTaken = arena.reader !== undefined && arena.reader.buffered > 0 && this.readAlone <= CHUNK_SIZE;
    if (isTaken || this.isTerminal || this.buffered >= arena.blockSize) return false;
    arena.vacate();
    const kept = this.compact();
    const count = reads ? this.source(block, kept, Math.min(arena.readSize, arena.blockSize - kept)) : 0;
    if (reads) this.hasEnded = count === 0;
    if (this.position > 0 || this.filled !== kept) {
      // A signal's handler or a timer has read from the stream meanwhile.
      this.unread(this.take(this.buffered) + block.latin1Slice(kept, kept + count));
      return false;
    }
    kernels().copy(this.bytes, 0, kept, block);
    this.bytes = block;
    this.setFilled(kept + count);
    arena.load(this.filled);
    arena.reader = this;
    this.lineCount = arena.lineCount;
    this.nextLine = this.readAlone = 0;
    return true;
  }

  get holdsBlock(): boolean {
    return this.bytes === block;
  }

  get isInBlock(): boolean {
    return this.nextLine < this.lineCount && lineEnds[this.nextLine] >= this.position;
  }

  /** How many whole lines are still to come in the block. */
  get linesLeft(): number {
    return this.isInBlock ? this.lineCount - this.nextLine : 0;
  }

  /** For a stream that `isInBlock`: goes on to the last line that ends before an offset. Returns how many it passed. */
  skipLinesBefore(offset: number): number {
    const first = this.nextLine;
    if (first + 1 >= this.lineCount || lineEnds[first + 1] >= offset) return 0;
    const last = firstAtLeast(lineEnds, offset, first + 2, this.lineCount) - 1;
    const isCounted = this.line > 0 && this.counted === this.position;
    this.position = lineEnds[last - 1] + 1;
    this.nextLine = last;
    if (isCounted) this.setLine(this.line + last - first);
    return last - first;
  }

  /** Moves what is unread from the arena's block to the stream's own buffer. */
  leaveBlock(): void {
    if (!this.holdsBlock) return;
    this.beforeLeavingBlock?.();
    this.countLines();
    const { position, filled } = this;
    if (this.ownBytes.length < filled - position) this.ownBytes = allocateBytes(2 * (filled - position));
    this.bytes = this.ownBytes;
    this.setFilled(kernels().copy(block, position, filled, this.bytes));
    this.position = this.counted = this.lineCount = 0;
    arena.reader = undefined;
  }

  /** The next byte, or -1 at the end of input. Only a file can take back what is read ahead, so only a file has that. */
  readByte(): number {
    if (this.buffered === 0 && !this.fill(this.isFile || this.fd < 0 ? CHUNK_SIZE : 1)) return -1;
    return this.bytes[this.position++];
  }

  /** Up to `count` buffered bytes, which stay to be read. */
  peek(count: number): string {
    return this.bytes.latin1Slice(this.position, Math.min(this.position + count, this.filled));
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

  /** For a reader that knows which line the next byte is in, and so spares the counting. */
  setLine(line: number): void {
    this.line = line;
    this.counted = this.position;
  }

  readAll(): string {
    let all = this.take(this.buffered);
    while (this.fill()) all += this.take(this.buffered);
    if (this.failure) throw new InputFault(this.name, this.failure);
    return all;
  }

  /** Reads once, at most `limit` bytes, after what is buffered. False at the end of input. */
  fill(limit = CHUNK_SIZE): boolean {
    this.compact();
    return this.readMore(Math.min(limit, CHUNK_SIZE)) > 0;
  }

  /** Puts text in front of what is buffered. */
  unread(text: string): void {
    this.compact();
    if (this.line > 0) this.line = Math.max(1, this.line - countNewlines(text));
    const whole = text + this.text;
    if (this.bytes.length < whole.length) this.bytes = this.ownBytes = allocateBytes(whole.length);
    this.filled = this.bytes.latin1Write(whole, 0, whole.length);
    this.madeText = whole;
  }

  /** Its own buffer, in which what has been read so far will now stay as it is. */
  lendBytes(): ByteBuffer {
    this.isLent = true;
    return this.bytes;
  }

  /** Forgets what is buffered, and does not count its lines. */
  discard(): void {
    this.leaveBlock();
    this.countLines();
    this.position = this.counted = this.filled;
  }

  /** For a decoder that is to replace `source`. Returns one that gives what is buffered, and then the rest. */
  takeSource(): ByteSource {
    const { source } = this;
    let buffered = this.take(this.buffered);
    return (bytes, offset, length) => {
      if (buffered === '') return source(bytes, offset, length);
      const count = bytes.latin1Write(buffered, offset, Math.min(length, buffered.length));
      buffered = buffered.slice(count);
      return count;
    };
  }

  /** Returns the buffered bytes to a seekable file, so that the descriptor's offset is where the program has got to. */
  giveBack(): void {
    if (this.buffered === 0 || this.fd < 0 || this.source !== this.fileSource) return;
    this.countLines();
    if (descriptorCalls().lseek(this.fd, -this.buffered, SEEK.CUR) >= 0) this.position = this.counted = this.filled;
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

  /** Frees the block, and what `share` made. */
  finish(): void {
    this.leaveBlock();
    if (this.buffered === 0 && this.ownBytes.length === USUAL_ROOM) {
      this.compact();
      spareBytes = this.ownBytes;
      this.bytes = this.ownBytes = NO_BYTES;
    }
    if (this.spool < 0) return;
    close(this.spool);
    this.fd = this.spool = -1;
  }

  /** Makes no string until the line's end has come, which keeps a huge line linear. */
  private readLineAcrossChunks(): string {
    for (let searched = this.compact(); this.readMore(CHUNK_SIZE) > 0; searched = this.filled) {
      const found = this.bytes.subarray(searched, this.filled).indexOf(NEWLINE);
      if (found >= 0) return this.take(searched + found + 1);
      if (this.filled > MAX_LINE_LENGTH)
        throw new InputFault(this.name, `a line is longer than ${MAX_LINE_LENGTH} bytes`);
    }
    return this.take(this.buffered);
  }

  /** Moves the unconsumed bytes to the front of the stream's own buffer, and returns their count. */
  private compact(): number {
    this.leaveBlock();
    if (this.position === 0 && !this.isLent) return this.filled;
    this.countLines();
    const old = this.bytes;
    if (this.isLent) this.bytes = this.ownBytes = allocateBytes(this.buffered + USUAL_ROOM);
    this.isLent = false;
    old.copy(this.bytes, 0, this.position, this.filled);
    this.setFilled(this.buffered);
    this.position = this.counted = 0;
    return this.filled;
  }

  private setFilled(filled: number): void {
    this.filled = filled;
    this.madeText = undefined;
  }

  private countLines(): void {
    const { counted, position } = this;
    if (counted === position) return;
    if (this.line > 0) this.line += countNewlines(this.text.slice(counted, position));
    this.counted = position;
  }

  private readMore(length: number): number {
    const { filled } = this;
    if (filled + length > this.bytes.length) {
      this.ownBytes = (filled <= CHUNK_SIZE && spareBytes) || allocateBytes(2 * Math.max(filled, CHUNK_SIZE));
      spareBytes = undefined;
      kernels().copy(this.bytes, 0, filled, this.ownBytes);
      this.bytes = this.ownBytes;
    }
    const count = this.source(this.bytes, filled, length);
    this.hasEnded = count === 0;
    this.readAlone += count;
    if (count > 0) this.setFilled(filled + count);
    return count;
  }

  private readMemory(bytes: ByteBuffer, offset: number, length: number): number {
    const piece = this.memory.slice(0, length);
    this.memory = this.memory.slice(length);
    return bytes.latin1Write(piece, offset, piece.length);
  }
}
