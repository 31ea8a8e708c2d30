/**
 * The arena is one buffer that holds a block of input, and after it the scratch text made from that block. A *span* is
 * a start and an end in it. Compiled line loops hold their strings as spans, so most bytes never become a string.
 *
 * Only the innermost running line loop may replace the block, and it first turns its own spans into strings. The spans
 * of the loops around it stay good, because their block is put back when it ends.
 */
import { kernels } from '../../os/kernels';
import { allocateBytes, type Area, areaOf } from '../bytes';

/** A string of a whole block is just small enough for V8's ordinary heap, where it is cheap. */
export const BLOCK_END = 124 * 1024;
/** The kernels, and copies by whole words, run past the end of what they are given. */
export const SLACK = 128;
/** Each of the 256 bytes, so that any one of them is a span. */
export const EVERY_BYTE = BLOCK_END + SLACK;
export const SCRATCH_START = EVERY_BYTE + 256 + SLACK;
export const SCRATCH_END = SCRATCH_START + 4 * 1024 * 1024;
const BOUNDS_SIZE = 1024 * 1024;
/** After this many strings from one block, slicing a string of all of it is cheaper than asking Node for each. */
const FEW_STRINGS = 24;
/** The rows that are made of a block live as long as it does. Many more would reach the old generation, and pile up there. */
const FEW_ROWS = 200;
const NEWLINE = 10;

export const area: Area = areaOf(allocateBytes(SCRATCH_END + SLACK));
export const { bytes, view } = area;
for (let byte = 0; byte < 256; byte++) bytes[EVERY_BYTE + byte] = byte;

/** The offset of each newline in the block. */
export const lineEnds = new Int32Array(allocateBytes(4 * (BLOCK_END + SLACK)).buffer);
/** The start and end of each piece that has been cut. A list of pieces is a stretch of this array, and the rest is 0. */
export const bounds = new Int32Array(BOUNDS_SIZE);

/** Where a function leaves the span, or the stretch of `bounds`, that is its result. */
export const found = { start: 0, end: 0 };

/** The stream whose unread bytes are in the block. */
export interface BlockOwner {
  readonly buffered: number;
  leaveBlock(): void;
}

interface Saved {
  readonly depth: number;
  readonly hasMultilineRecords: boolean;
  readonly block: Buffer;
  readonly scratch: Buffer;
  readonly bounds: Int32Array;
  readonly lists: Map<number, unknown> | undefined;
  readonly kept: unknown[];
}

class Arena {
  /** How much is read at a time. Tests make it tiny, so that lines meet the end of a block in every way. */
  readonly blockSize = Math.min(Number(process.env.MUNGER_BLOCK_SIZE) || BLOCK_END, BLOCK_END);
  /** How much to read next, which is less if rows are being made into values. */
  readSize = this.blockSize;
  rowsMade = 0;
  /** Changes whenever the same span may stand for other bytes. */
  generation = 0;
  filled = 0;
  lineCount = 0;
  /** A span of the block may have a line end inside it, so the indexes that go by lines cannot answer for it. */
  hasMultilineRecords = false;
  /** A span that ends by this offset is known to be ASCII. It stays 0 until characters.ts is asked, and see `mayWiden`. */
  asciiEnd = 0;
  scratchUsed = SCRATCH_START;
  boundsUsed = 0;
  /** The lists that have been made of pieces, by where they end in `bounds`. */
  lists: Map<number, unknown> | undefined = undefined;
  /** The objects that `bounds` names by their slots here. */
  kept: unknown[] = [];
  reader: BlockOwner | undefined = undefined;
  /** The stream whose unwritten output is ranges of the arena. */
  writer: { settle(): void } | undefined = undefined;
  /** Those that are in the middle of a span, and must take a copy if code that they call replaces the block. */
  readonly beforeVacating: { leaveArena(): void }[] = [];
  private blockText = '';
  private stringsMade = 0;
  private depth = 0;
  private readonly saved: Saved[] = [];

  /** Returns what `leaveLoop` takes. */
  enterLoop(): number {
    return ++this.depth;
  }

  /** Also leaves any loop inside it that could not do so itself, for lack of stack. */
  leaveLoop(depth: number): void {
    try {
      this.writer?.settle();
    } finally {
      const first = this.saved.findIndex((saved) => saved.depth >= depth);
      if (first >= 0) this.restore(this.saved.splice(first)[0]);
      this.depth = depth - 1;
    }
  }

  /** Makes the block and the scratch space free to be overwritten. */
  vacate(): void {
    this.writer?.settle();
    this.reader?.leaveBlock();
    while (this.beforeVacating.length > 0) this.beforeVacating.pop()!.leaveArena();
    if (this.depth > 1 && this.saved.at(-1)?.depth !== this.depth) this.saved.push(this.save());
    else this.kept.fill(null);
    if (this.kept.length > 0 || this.depth > 1) this.kept = [];
    this.scratchUsed = SCRATCH_START;
    bounds.fill(0, 0, this.boundsUsed);
    this.boundsUsed = 0;
    this.lists = undefined;
    const fitting =
      this.rowsMade > 0 ? Math.max((this.filled * FEW_ROWS) / this.rowsMade, this.blockSize / 16) : Infinity;
    if (this.filled > 0) this.readSize = Math.min(Math.ceil(fitting), this.blockSize);
    this.rowsMade = 0;
    this.load(0);
  }

  /** Takes note of a new block. */
  load(filled: number): void {
    this.generation++;
    this.filled = filled;
    this.asciiEnd = 0;
    this.hasMultilineRecords = false;
    this.lineCount = filled === 0 ? 0 : kernels().find_byte(bytes, 0, filled, NEWLINE, lineEnds);
    this.blockText = '';
    this.stringsMade = 0;
  }

  /** The span as a string, which may keep a string of the whole block alive. */
  textOf(start: number, end: number): string {
    if (end > this.filled || ++this.stringsMade < FEW_STRINGS) return bytes.latin1Slice(start, end);
    return (this.blockText ||= bytes.latin1Slice(0, this.filled)).slice(start, end);
  }

  /** Must be told of scratch text that is neither copied from a span nor sure to be ASCII. */
  mayWiden(at: number): void {
    if (at < this.asciiEnd) this.asciiEnd = at;
  }

  hasBoundsFor(pieces: number): boolean {
    return this.boundsUsed + 2 * pieces <= BOUNDS_SIZE;
  }

  private save(): Saved {
    return {
      depth: this.depth,
      hasMultilineRecords: this.hasMultilineRecords,
      block: Buffer.from(bytes.subarray(0, this.filled)),
      scratch: Buffer.from(bytes.subarray(SCRATCH_START, this.scratchUsed)),
      bounds: bounds.slice(0, this.boundsUsed),
      lists: this.lists,
      kept: this.kept,
    };
  }

  private restore(saved: Saved): void {
    this.reader?.leaveBlock();
    while (this.beforeVacating.length > 0) this.beforeVacating.pop()!.leaveArena();
    bytes.set(saved.block);
    bytes.set(saved.scratch, SCRATCH_START);
    bounds.fill(0, 0, this.boundsUsed).set(saved.bounds);
    this.scratchUsed = SCRATCH_START + saved.scratch.length;
    this.boundsUsed = saved.bounds.length;
    this.lists = saved.lists;
    this.kept = saved.kept;
    this.load(saved.block.length);
    this.hasMultilineRecords = saved.hasMultilineRecords;
  }
}

export const arena = new Arena();

/** Makes a span the result. Compiled code knows a span by the `true` that stands in place of its value. */
export function span(start: number, end: number): true {
  found.start = start;
  found.end = end;
  return true;
}

/** As `span`, for the list of pieces from `first` to `end` in `bounds`, which has `false` in place of its value. */
export function pieces(first: number, end: number): false | null {
  found.start = first;
  found.end = end;
  return first < end ? false : null;
}
