/**
 * A buffered output stream, onto a descriptor or into memory. Pieces are first joined as a string, which is cheaper than
 * a call into Node for each, and every so often settled into bytes, which lets go of the input that they were cut from.
 */
import { readSync } from 'node:fs';
import { describeFailure, orFault } from '../os/addon';
import { ERRNO } from '../os/constants';
import { close, descriptorCalls, isSocket, isTerminal, writeAll } from '../os/descriptors';
import { Fault } from '../os/fault';
import { dispatchSignals } from '../os/signals';
import { allocateBytes, type ByteBuffer } from '../text/bytes';

const BUFFER_SIZE = 128 * 1024;
const SETTLE_SIZE = 8 * 1024;
const LONGEST_PROMPT = 500;
/** Up to the last line break, or sequence that does more than set a style. */
const BEFORE_LINE = /^[^]*(?:[\r\n]|\x1b\[[\d;?]*[A-Za-ln-z])/;

/** The reader of a pipe has gone. Not a `Fault`: the program ends quietly, and `try` does not stop that. */
export class BrokenPipe extends Error {}

interface Spool {
  readonly fd: number;
  collected: number;
}

export class Output {
  /** Receives what is flushed while `fd` is -1. */
  sink: (text: string) => void = () => {};
  private pending = '';
  /** A terminal shows each line as it is finished. */
  readonly isTerminal: boolean;
  /** On a terminal: the text since the last newline or cursor movement. */
  unfinishedLine = '';
  private readonly settleSize: number;
  private bytes: ByteBuffer | undefined = undefined;
  private filled = 0;
  private spool: Spool | undefined;
  private postponed: Fault | undefined;

  constructor(
    public fd: number,
    readonly name: string,
  ) {
    this.isTerminal = isTerminal(fd);
    this.settleSize = this.isTerminal ? 0 : SETTLE_SIZE;
  }

  write(text: string): void {
    const pending = (this.pending += text);
    if (pending.length >= this.settleSize) this.overflow(text);
  }

  /** For a terminal's own sequences, which are no part of the line that is being printed. */
  writeControl(sequence: string): void {
    this.pending += sequence;
    if (/\x1b\[[\d;]*H/.test(sequence)) this.unfinishedLine = '';
  }

  /** Moves what is pending into bytes, writing those out whenever they fill the buffer. */
  settle(): void {
    let text = this.pending;
    if (text === '') return;
    this.pending = '';
    if (this.fd < 0) return this.deliver(text);
    const bytes = (this.bytes ??= allocateBytes(BUFFER_SIZE));
    for (;;) {
      const count = bytes.latin1Write(text, this.filled, Math.min(text.length, bytes.length - this.filled));
      this.filled += count;
      if (count === text.length && this.filled < bytes.length) return;
      this.send();
      text = text.slice(count);
    }
  }

  /** Keeps a failure that the program was only told of by a result, to be raised when the stream is finished. */
  postpone(failure: Fault): void {
    if (this.fd >= 0 && !isSocket(this.fd)) this.postponed ??= failure;
  }

  /** The descriptor for a child process to write to. For a stream in memory it is a file, which flushes collect. */
  share(): number {
    this.flush();
    if (this.fd >= 0) return this.fd;
    return (this.spool ??= { fd: orFault(descriptorCalls().anonymous_file(), this.name), collected: 0 }).fd;
  }

  /** The last flush. */
  finish(): void {
    const { postponed } = this;
    this.postponed = undefined;
    this.flush();
    if (this.spool) close(this.spool.fd);
    this.spool = undefined;
    if (postponed) throw postponed;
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
    dispatchSignals();
  }

  private deliver(text: string): void {
    if (this.spool) this.collect(this.spool);
    this.sink(text);
  }

  /** What cannot be written is dropped, so that one failure is reported once. */
  private send(): void {
    const length = this.filled;
    this.filled = 0;
    const result = writeAll(this.fd, this.bytes!, length);
    if (result === -ERRNO.EPIPE && !isSocket(this.fd)) throw new BrokenPipe(`${this.name}: broken pipe`);
    if (result < 0) throw new Fault(`cannot write to ${this.name}: ${describeFailure(result)}`);
  }

  private collect(spool: Spool): void {
    const bytes = (this.bytes ??= allocateBytes(BUFFER_SIZE));
    for (
      let count;
      (count = readSync(spool.fd, bytes, 0, bytes.length, spool.collected)) > 0;
      spool.collected += count
    ) {
      this.sink(bytes.latin1Slice(0, count));
    }
  }
}
