/** An interpreter's open buffers, as `vm.state(OpenBuffers)`, and the checks on the line numbers that programs give. */
import { Fault } from '../../../os/fault';
import { LineBuffer } from '../../../text/lines/line-buffer';

const NONE = -1;

export class OpenBuffers {
  /** The number of the active buffer, or -1. */
  activeNumber = NONE;
  private activeBuffer: LineBuffer | undefined = undefined;
  /** In the order of opening. Numbers are not used again, so a stale one cannot reach another buffer. */
  private readonly byNumber = new Map<number, LineBuffer>();
  private nextNumber = 0;

  get active(): LineBuffer {
    if (this.activeBuffer === undefined) throw new Fault('no buffer is open');
    return this.activeBuffer;
  }

  get numbers(): number[] {
    return [...this.byNumber.keys()];
  }

  get(number: number): LineBuffer {
    const buffer = this.byNumber.get(number);
    if (buffer === undefined) throw new Fault(`buffer ${number} is not open`);
    return buffer;
  }

  /** Makes a new buffer the active one, and returns its number. */
  open(): number {
    this.byNumber.set(this.nextNumber, new LineBuffer());
    this.switchTo(this.nextNumber);
    return this.nextNumber++;
  }

  /** Closes the active buffer. The newest of the others takes its place. */
  close(): void {
    if (!this.byNumber.delete(this.activeNumber)) throw new Fault('no buffer is open');
    this.activeNumber = this.numbers.at(-1) ?? NONE;
    this.activeBuffer = this.byNumber.get(this.activeNumber);
  }

  switchTo(number: number): void {
    this.activeBuffer = this.get(number);
    this.activeNumber = number;
  }
}

export function existingLine(buffer: LineBuffer, line: number): number {
  if (line >= 1 && line <= buffer.length) return line;
  const extent = buffer.length === 0 ? 'the buffer is empty' : `the buffer has lines 1 to ${buffer.length}`;
  throw new Fault(`there is no line ${line}: ${extent}`);
}

/** A line to insert after, where 0 is the front. */
export function insertionPoint(buffer: LineBuffer, after: number): number {
  return after === 0 ? 0 : existingLine(buffer, after);
}

/** Two existing lines, the lower first. */
export function ascendingRange(buffer: LineBuffer, from: number, to: number): [first: number, last: number] {
  return [existingLine(buffer, Math.min(from, to)), existingLine(buffer, Math.max(from, to))];
}
