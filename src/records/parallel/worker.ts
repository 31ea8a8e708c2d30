/**
 * One of the processes that share a job. It reads its shares of the input in turn. A token goes around the workers
 * through pipes, to say that all earlier output is out; until it comes, a worker holds its full buffers back and works on.
 */
import { type FileRange, redirectToRange } from '../../io/file-ranges';
import { allocateOutputBuffer, Output } from '../../io/output';
import { FOREVER, POLL, read, waitFor, writeAll } from '../../os/descriptors';
import { InputFault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';
import type { ByteBuffer } from '../../text/bytes';

/** With this many buffers held back, a worker waits for its turn. */
const MOST_HELD = 64;
const TOKEN = new Uint8Array(1);

export interface Seat {
  /** The token comes from the first descriptor, and goes on through the second. */
  readonly tokenIn: number;
  readonly tokenOut: number;
  readonly shares: readonly (readonly FileRange[])[];
  /** Told of each range that is finished. */
  readonly onDone: (bytes: number) => void;
}

type HeldOutput = { readonly bytes: ByteBuffer; readonly length: number } | 'end of share';

export class Worker {
  /** All of its shares have been read. */
  finished = false;
  /** The range that is stdin, and the offset of its first line. */
  current: { readonly range: FileRange; readonly offset: number } | undefined;
  private readonly queue: { range: FileRange; endsShare: boolean }[];
  private endsShare = false;
  private readonly stdout: Output;
  private readonly held: HeldOutput[] = [];
  private readonly free: ByteBuffer[] = [];
  private hasTurn = false;

  constructor(
    private readonly vm: Interpreter,
    private readonly seat: Seat,
  ) {
    this.queue = seat.shares
      .flatMap((share) => share.map((range) => ({ range, endsShare: range === share.at(-1) })))
      .reverse();
    this.stdout = vm.streams.stdout;
    const holding = new Output(-1, this.stdout.name);
    holding.drain = (bytes, length) => {
      this.hold({ bytes, length });
      return this.free.pop() ?? allocateOutputBuffer();
    };
    vm.streams.push(1, holding);
  }

  /** Makes the next range stdin. False if there is none. */
  advance(): boolean {
    const { streams } = this.vm;
    if (this.current) {
      if (streams.stdin.failure) throw new InputFault(streams.stdin.name, streams.stdin.failure);
      streams.resume(0);
      this.seat.onDone(this.current.range.end - this.current.range.start);
      this.current = undefined;
      streams.flush();
      if (this.endsShare) this.hold('end of share');
    }
    const next = this.queue.pop();
    if (!next) {
      this.writeHeld(0);
      // What it may still print has no share to be in order with.
      this.hasTurn = this.finished = true;
      return false;
    }
    const { range } = next;
    this.current = { range, offset: redirectToRange(streams, range) };
    this.endsShare = next.endsShare;
    return true;
  }

  /** Writes what it has held back, and waits until all earlier output is out. */
  release(): void {
    this.vm.streams.flush();
    this.writeHeld(0);
    this.takeTurn(FOREVER);
  }

  private hold(item: HeldOutput): void {
    this.held.push(item);
    this.writeHeld(MOST_HELD);
  }

  /** Writes for as long as it has the turn, and waits for that while more than `most` items are held. */
  private writeHeld(most: number): void {
    const { held } = this;
    while (held.length > 0 && this.takeTurn(held.length > most ? FOREVER : 0)) {
      const item = held.shift()!;
      if (item === 'end of share') {
        this.hasTurn = false;
        writeAll(this.seat.tokenOut, TOKEN);
      } else {
        this.stdout.writeBytes(item.bytes, item.length);
        this.free.push(item.bytes);
      }
    }
  }

  private takeTurn(milliseconds: number): boolean {
    const { tokenIn } = this.seat;
    return (this.hasTurn ||= waitFor(tokenIn, POLL.IN, milliseconds) && read(tokenIn, TOKEN, 0, 1) >= 0);
  }
}
