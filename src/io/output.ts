/**
 * A buffered output stream, onto a descriptor or into memory. What is written first waits in the cheapest form: a line
 * loop's output as a list of ranges of the arena, and other output as one joined string. Every so often that is settled
 * into bytes, which lets go of the input that it was cut from.
 */
import { readSync } from 'node:fs';
import { describeFailure, orFault } from '../os/addon';
import { ERRNO } from '../os/constants';
import { close, descriptorCalls, isSocket, isTerminal, writeAll } from '../os/descriptors';
import { Fault } from '../os/fault';
import { kernels } from '../os/kernels';
import { allocateBytes, type Area, type ByteBuffer } from '../text/bytes';
import { area, arena, BLOCK_END, bytes as arenaBytes, EVERY_BYTE, found, SLACK } from '../text/spans/arena';
import { NO_ROOM, putDigits, putText } from '../text/spans/scratch';

const BUFFER_SIZE = 128 * 1024;
const SETTLE_SIZE = 8 * 1024;
const MOST_RANGES = 16 * 1024;
/** A range of this size is written straight from the arena. */
const LONG_RANGE = 32 * 1024;
const LONGEST_PROMPT = 500;
/** Up to the last line break, or sequence that does more than set a style. */
const BEFORE_LINE = /^[^]*(?:[\r\n]|\x1b\[[\d;?]*[A-Za-ln-z])/;

/** The reader of a pipe has gone. Not a `Fault`: the program ends quietly, and `try` does not stop that. */
export class BrokenPipe extends Error {}

/** The start and end of each range that the arena's writer has yet to settle. */
export const ranges = new Int32Array(allocateBytes(4 * (MOST_RANGES + SLACK)).buffer);
/** How much of that can be claimed at once. */
export const MOST_CLAIMED = MOST_RANGES / 2;
export const NO_RANGES = -1;

/** These put a range at an index that has been claimed, and return the next. */
export function addRange(at: number, start: number, end: number): number {
  ranges[at] = start;
  ranges[at + 1] = end;
  return at + 2;
}

export const addFound = (at: number): number => addRange(at, found.start, found.end);
export const addByte = (at: number, byte: number): number => addRange(at, EVERY_BYTE + byte, EVERY_BYTE + byte + 1);

export const OUTPUT_ROOM = BUFFER_SIZE + SLACK;

export function allocateOutputBuffer(): ByteBuffer {
  return allocateBytes(OUTPUT_ROOM);
}

function discard(): void {}

interface Spool {
  readonly fd: number;
  collected: number;
  readonly bytes: ByteBuffer;
}

export class Output {
  /** Receives what is flushed while `fd` is -1. */
  sink: (text: string) => void = discard;
  private drain: ((length: number) => ByteBuffer) | undefined = undefined;
  /** Writes what a writer of records has held back. */
  beforeFinish: (() => void) | undefined = undefined;
  /** Likewise when the program is about to wait for input on a descriptor. */
  beforeWait: ((fd: number) => void) | undefined = undefined;
  /** The stream that its text ends up in. */
  outermost: Output = this;
  hasFailed = false;
  private pending = '';
  /** How much of `ranges` is in use. It is 0 unless this is the arena's writer, and then nothing is `pending`. */
  private rangeCount = 0;
  /** A terminal shows each line as it is finished. */
  isTerminal: boolean;
  /** On a terminal: the text since the last newline or cursor movement. */
  unfinishedLine = '';
  /** With 0, nothing waits, and so there are no ranges. */
  private settleSize: number;
  private bytes: ByteBuffer | undefined = undefined;
  private filled = 0;
  private spool: Spool | undefined;
  private postponed: Fault | undefined;
  private settlings = 0;

  constructor(
    public fd: number,
    readonly name: string,
  ) {
    this.isTerminal = isTerminal(fd);
    this.settleSize = this.isTerminal ? 0 : SETTLE_SIZE;
  }

  /** One that passes each text on to this at once, after a change. If it `isTerminal`, that is where the text will be seen. */
  through(change: (text: string) => string, isTerminal = this.isTerminal): Output {
    const output = new Output(-1, this.name);
    Object.assign(output, { isTerminal, settleSize: 0, outermost: this.outermost });
    output.sink = (text) => this.write(change(text));
    return output;
  }

  /** A number that has grown if anything has been written since it was last asked for. */
  activity(): number {
    this.settle();
    return this.settlings;
  }

  /** For a record that has been written, but that its writer may hold back. */
  noteActivity(): void {
    this.settlings++;
  }

  /** For a stream in memory: gives the ranges that are waiting to `take`, and what else is to its sink. */
  handOver(take: { addBytes(source: Area, start: number, end: number): void }): void {
    const count = this.rangeCount;
    if (count === 0) return this.flush();
    for (let at = 0; at < count; at += 2) take.addBytes(area, ranges[at], ranges[at + 1]);
    this.rangeCount = 0;
    arena.writer = undefined;
  }

  /** From now on it fills `bytes`, and `drain` is told how much it has put there and gives the next. Nothing may be waiting. */
  divert(drain: (length: number) => ByteBuffer, bytes = this.bytes): void {
    Object.assign(this, { fd: -1, isTerminal: false, settleSize: SETTLE_SIZE, pending: '', bytes, drain });
  }

  write(text: string): void {
    if (this.rangeCount > 0) {
      if (this.writeScratch(putText(arena.scratchUsed, text))) return;
      this.settle();
    }
    const pending = (this.pending += text);
    if (pending.length >= this.settleSize) this.overflow(text);
  }

  writeSpan(start: number, end: number): void {
    const count = this.rangeCount;
    const list = ranges;
    if (count === 0 || count === MOST_RANGES) this.beginRanges(start, end);
    else if (list[count - 1] === start) list[count - 1] = end;
    else {
      list[count] = start;
      list[count + 1] = end;
      this.rangeCount = count + 2;
    }
  }

  /** Where so many ranges can be put, or NO_RANGES. Nothing else may be written until they are taken or given up. */
  claimRanges(count: number): number {
    if (this.settleSize === 0 || 2 * count > MOST_CLAIMED) return NO_RANGES;
    if (this.rangeCount === 0 || this.rangeCount + 2 * count > MOST_RANGES) this.beginRanges(0, 0);
    return this.rangeCount;
  }

  takeRanges(end: number): void {
    this.rangeCount = end;
  }

  /** A separator or newline often follows in the block too, and then the last range just grows. */
  writeByte(byte: number): void {
    const last = this.rangeCount > 0 ? ranges[this.rangeCount - 1] : BLOCK_END;
    if (last < BLOCK_END && arenaBytes[last] === byte) ranges[this.rangeCount - 1] = last + 1;
    else this.writeSpan(EVERY_BYTE + byte, EVERY_BYTE + byte + 1);
  }

  /** As `write`, for text that goes among spans. */
  writeAmongSpans(text: string): void {
    if (text.length === 1) this.writeByte(text.charCodeAt(0));
    else if (text.length > 0 && !this.writeScratch(putText(arena.scratchUsed, text))) this.write(text);
  }

  /** For a number that `isSmallCount` accepts. */
  writeCount(count: number): void {
    if (!this.writeScratch(putDigits(arena.scratchUsed, count))) this.write(`${count}`);
  }

  /** Writes bytes at once, after what is waiting. */
  writeBytes(bytes: Buffer, length: number): void {
    if (this.fd < 0) return this.write(bytes.toString('latin1', 0, length));
    this.flush();
    this.check(writeAll(this.fd, bytes, length));
  }

  /** For a terminal's own sequences, which are no part of the line that is being printed. */
  writeControl(sequence: string): void {
    this.pending += sequence;
    if (/\x1b\[[\d;]*H/.test(sequence)) this.unfinishedLine = '';
  }

  /** Moves what is waiting into bytes, writing those out whenever they fill the buffer. */
  settle(): void {
    if (this.rangeCount > 0) this.gather();
    let text = this.pending;
    if (text === '') return;
    this.pending = '';
    this.settlings++;
    if (this.fd < 0 && !this.drain) return this.deliver(text);
    for (;;) {
      const bytes = (this.bytes ??= allocateOutputBuffer());
      const count = bytes.latin1Write(text, this.filled, Math.min(text.length, BUFFER_SIZE - this.filled));
      this.filled += count;
      if (count === text.length && this.filled < BUFFER_SIZE) return;
      this.send();
      text = text.slice(count);
    }
  }

  /** Keeps a failure that the program was only told of by a result, to be raised when the stream is finished. */
  postpone(failure: Fault): void {
    this.postponed ??= failure;
  }

  /** Its cause, for when it is raised sooner. */
  takePostponed(): string {
    const { message } = this.postponed!;
    this.postponed = undefined;
    return message;
  }

  /** The descriptor for a child process to write to. For a stream in memory it is a file, which flushes collect. */
  share(): number {
    this.flush();
    if (this.fd >= 0) return this.fd;
    this.spool ??= {
      fd: orFault(descriptorCalls().anonymous_file(), this.name),
      collected: 0,
      bytes: allocateOutputBuffer(),
    };
    return this.spool.fd;
  }

  /** The last flush. */
  finish(): void {
    const { postponed, beforeFinish } = this;
    this.postponed = this.beforeFinish = undefined;
    beforeFinish?.();
    this.flush();
    if (this.spool) close(this.spool.fd);
    this.spool = undefined;
    if (postponed && this.fd >= 0 && !isSocket(this.fd)) throw postponed;
  }

  flush(): void {
    if (this.spool) this.collect(this.spool);
    this.settle();
    if (this.filled > 0) this.send();
  }

  private overflow(text: string): void {
    if (this.isTerminal)
      this.unfinishedLine = (this.unfinishedLine + text.slice(-LONGEST_PROMPT))
        .slice(-LONGEST_PROMPT)
        .replace(BEFORE_LINE, '');
    if (this.isTerminal && text.includes('\n')) this.flush();
    else this.settle();
  }

  private writeScratch(end: number): boolean {
    if (end === NO_ROOM) return false;
    const start = arena.scratchUsed;
    arena.scratchUsed = end;
    this.writeSpan(start, end);
    return true;
  }

  private beginRanges(start: number, end: number): void {
    if (this.settleSize === 0) return this.write(arena.textOf(start, end));
    this.settle();
    arena.writer?.settle();
    arena.writer = this;
    ranges[0] = start;
    ranges[1] = end;
    this.rangeCount = 2;
  }

  private gather(): void {
    const count = this.rangeCount;
    this.rangeCount = 0;
    this.settlings++;
    arena.writer = undefined;
    const length = ranges[1] - ranges[0];
    if (count === 2 && length >= LONG_RANGE && this.fd >= 0)
      return this.writeBytes(arenaBytes.subarray(ranges[0]), length);
    const isText = this.fd < 0 && !this.drain;
    let text = '';
    for (let next = 0; next < count;) {
      const bytes = (this.bytes ??= allocateOutputBuffer());
      const filled = kernels().gather(arenaBytes, ranges, next, count, bytes, this.filled, BUFFER_SIZE);
      next = ranges[count];
      if (isText) text += bytes.latin1Slice(0, filled);
      else if ((this.filled = filled) === BUFFER_SIZE) this.send();
    }
    // A sink may be a host's function that runs more code, so it is called when the ranges are done with.
    if (isText) this.deliver(text);
  }

  private deliver(text: string): void {
    if (this.spool) this.collect(this.spool);
    this.sink(text);
  }

  /** What cannot be written is dropped, so that one failure is reported once. */
  private send(): void {
    const length = this.filled;
    this.filled = 0;
    if (!this.drain) return this.check(writeAll(this.fd, this.bytes!, length));
    this.bytes = this.drain(length);
  }

  private check(result: number): void {
    this.hasFailed ||= result < 0;
    if (result === -ERRNO.EPIPE && !isSocket(this.fd)) throw new BrokenPipe(`${this.name}: broken pipe`);
    if (result < 0) throw new Fault(`cannot write to ${this.name}: ${describeFailure(result)}`);
  }

  private collect(spool: Spool): void {
    for (let count; (count = readSync(spool.fd, spool.bytes, 0, BUFFER_SIZE, spool.collected)) > 0;) {
      spool.collected += count;
      this.sink(spool.bytes.latin1Slice(0, count));
    }
  }
}
