/** The fields of a line that is a span. Each method gives undefined if the line cannot be cut as one. */
import { allocateArea, copyBytes, sizeOf } from '../text/bytes';
import type { Fields } from '../text/fields';
import { area, arena, bounds, found, span } from '../text/spans/arena';
import type { Cut } from '../text/spans/cutting';
import { beginText, keepText, putSpan } from '../text/spans/scratch';

interface Cutter {
  readonly splitter: Fields;
  readonly recordNumber: number;
  cut(start: number, end: number): Cut;
}

/** The usual cases are in very short methods, since V8 inlines only so much into one loop. */
export class HeldLine {
  /** The span that was last cut, and where its fields are in `bounds`. */
  private generation = -1;
  private start = 0;
  private end = 0;
  private first = 0;
  private size = 0;

  /** The number of the record whose line has been given a field that a new cut would not find. */
  editedAt = -1;
  /** That line and its bounds, which must outlive the arena's block. */
  private copy = allocateArea(0);
  private copyLength = 0;
  private readonly edges: number[] = [];
  private edgeCount = 0;

  constructor(private readonly cutter: Cutter) {}

  count(start: number, end: number): number | undefined {
    return this.take(start, end) ? this.size : undefined;
  }

  /** By number from 1, or from the end if negative. */
  field(start: number, end: number, number: number): true | undefined {
    if (!this.take(start, end)) return undefined;
    const at = this.boundsOf(number);
    return at < 0 ? span(end, end) : span(bounds[at], bounds[at + 1]);
  }

  /** A new line, in which `put` has written one of the fields anew. */
  replaced(start: number, end: number, number: number, put: (at: number) => number): true | undefined {
    const at = this.take(start, end) ? this.boundsOf(number) : -1;
    if (at < 0) return undefined;
    const from = putSpan(beginText(), start, bounds[at]);
    const to = put(from);
    if (!keepText(putSpan(to, bounds[at + 1], end))) return undefined;
    const { splitter, recordNumber } = this.cutter;
    if (this.editedAt === recordNumber || this.size === 1 || !splitter.isOneField(from, to)) this.keepNumbers(at);
    return true;
  }

  /** The line of `editedAt`, for code that has it as a string. */
  get edited(): Fields {
    return this.cutter.splitter.edited(
      this.copy.bytes.latin1Slice(0, this.copyLength),
      this.edges.slice(0, this.edgeCount),
    );
  }

  /** Moves the bounds over to the line that has just been made, in which the field at `changed` is new. */
  private keepNumbers(changed: number): void {
    const { start, end } = found;
    const { first, edges } = this;
    const growth = end - start - (this.end - this.start);
    const [oldStart, count] = [this.start, (this.edgeCount = 2 * this.size)];
    for (let at = 0; at < count; at++) {
      const edge = (edges[at] = bounds[first + at] - oldStart + (first + at > changed ? growth : 0));
      bounds[first + at] = start + edge;
    }
    if (end - start > sizeOf(this.copy)) this.copy = allocateArea(2 * (end - start));
    this.copyLength = copyBytes(area, start, end, this.copy, 0);
    this.start = start;
    this.end = end;
    this.editedAt = this.cutter.recordNumber;
  }

  /** Where a field is in `bounds`, or -1 if the line has no such field. */
  private boundsOf(number: number): number {
    const index = number < 0 ? this.size + number : number - 1;
    return index < 0 || index >= this.size ? -1 : this.first + 2 * index;
  }

  private take(start: number, end: number): boolean {
    return (start === this.start && end === this.end && this.generation === arena.generation) || this.cut(start, end);
  }

  private cut(start: number, end: number): boolean {
    const first = arena.boundsUsed;
    if (this.cutter.cut(start, end) === undefined) return false;
    this.generation = arena.generation;
    this.start = start;
    this.end = end;
    this.first = first;
    this.size = (arena.boundsUsed - first) >> 1;
    return true;
  }
}
