/**
 * One of the processes that share a job. It reads its shares of the input in turn, and holds back what each one prints
 * until a token, which goes around the workers through pipes, says that all earlier output is out.
 */
import { Output } from '../../io/output';
import { countLinesBefore, openPiece, type Piece } from '../../io/pieces';
import { read, writeAll } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';

/** With this much output held back, a worker waits for its turn. */
const MOST_HELD = 16 * 1024 * 1024;

export interface Seat {
  /** The token comes from the first descriptor, and goes on through the second. */
  readonly tokenIn: number;
  readonly tokenOut: number;
  readonly shares: readonly (readonly Piece[])[];
  /** Told of each piece that is finished. */
  readonly onDone: (bytes: number) => void;
}

export class Worker {
  /** All of its shares have been read. */
  finished = false;
  /** The piece that is stdin, and the offset of its first line. */
  current: { readonly piece: Piece; readonly offset: number } | undefined;
  private readonly queue: { piece: Piece; endsShare: boolean }[];
  private endsShare = false;
  private readonly stdout: Output;
  private held: Buffer[] = [];
  private heldSize = 0;
  private hasTurn = false;

  constructor(
    private readonly vm: Interpreter,
    private readonly seat: Seat,
  ) {
    this.queue = seat.shares
      .flatMap((share) => share.map((piece) => ({ piece, endsShare: piece === share.at(-1) })))
      .reverse();
    this.stdout = vm.streams.stdout;
    const holding = new Output(-1, this.stdout.name);
    holding.sink = (text) => this.hold(text);
    vm.streams.push(1, holding);
  }

  /** Makes the next piece stdin. False if there is none. */
  advance(): boolean {
    const { streams } = this.vm;
    if (this.current) {
      if (streams.stdin.failure) throw new Fault(`${streams.stdin.name}: ${streams.stdin.failure}`);
      streams.resume(0);
      this.seat.onDone(this.current.piece.end - this.current.piece.start);
      this.current = undefined;
      if (this.endsShare) this.passTurn();
    }
    const next = this.queue.pop();
    this.finished = !next;
    if (!next) return false;
    const { piece } = next;
    const { fd, offset, length } = openPiece(piece);
    streams.redirect(0, fd, piece.path);
    const { source } = streams.stdin;
    let left = length;
    streams.stdin.source = (bytes, at, room) => {
      const count = left > 0 ? source(bytes, at, Math.min(room, left)) : 0;
      left -= count;
      return count;
    };
    this.current = { piece, offset };
    this.endsShare = next.endsShare;
    return true;
  }

  linesBefore(): number {
    return this.current ? countLinesBefore(this.current.piece.path, this.current.offset) : 0;
  }

  /** Waits for its turn, unless it has had its last, and writes what it has held back. */
  release(): void {
    this.vm.streams.flush();
    this.takeTurn();
    this.stdout.flush();
  }

  private hold(text: string): void {
    const bytes = Buffer.from(text, 'latin1');
    this.held.push(bytes);
    this.heldSize += bytes.length;
    if (this.hasTurn || this.heldSize > MOST_HELD) this.takeTurn();
  }

  private takeTurn(): void {
    if (!this.hasTurn && !this.finished) read(this.seat.tokenIn, new Uint8Array(1), 0, 1);
    this.hasTurn = true;
    const { held } = this;
    this.held = [];
    this.heldSize = 0;
    for (const bytes of held) this.stdout.write(bytes.toString('latin1'));
  }

  private passTurn(): void {
    this.release();
    this.hasTurn = false;
    writeAll(this.seat.tokenOut, new Uint8Array(1));
  }
}
