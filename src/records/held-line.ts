/** The fields of a line that is a span. Each method gives undefined if the line cannot be cut as one. */
import { arena, bounds, span } from '../text/spans/arena';
import type { Cut } from '../text/spans/cutting';
import { beginText, keepText, putSpan } from '../text/spans/scratch';

/** The usual cases are in very short methods, since V8 inlines only so much into one loop. */
export class HeldLine {
  /** The span that was last cut, and where its fields are in `bounds`. */
  private generation = -1;
  private start = 0;
  private end = 0;
  private first = 0;
  private size = 0;

  constructor(private readonly cutter: { cut(start: number, end: number): Cut }) {}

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
    return keepText(putSpan(put(putSpan(beginText(), start, bounds[at])), bounds[at + 1], end));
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
