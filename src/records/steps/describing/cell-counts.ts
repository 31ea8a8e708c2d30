/**
 * How often each cell occurs in a column. A small whole number, such as an id or a count, is its own place in an array. That
 * is several times as quick as looking it up, and takes a tenth of the memory.
 */
import type { CellKind } from '../../../formats/cells';
import { bytes } from '../../../text/spans/arena';
import { Distinct, type SentValues } from '../statistics/distinct';

const MOST_DIGITS = 7;
const SMALL = /^(?:0|[1-9]\d{0,6})$/;
const ZERO = 48;

export interface SentCounts {
  readonly kinds: number;
  readonly ofSmall: Float64Array;
  readonly firstSmall: number;
  readonly cells: SentValues;
  readonly counts: Float64Array;
}

/** Undefined unless the span, which is not empty, is such a number as it is usually written. */
function smallNumberAt(start: number, end: number): number | undefined {
  if (end - start > MOST_DIGITS || (bytes[start] === ZERO && end > start + 1)) return undefined;
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return undefined;
    number = 10 * number + digit;
  }
  return number;
}

export class CellCounts {
  /** A bit for each `CellKind` that it has had. */
  kinds = 0;
  /** By number. Pages that are never written cost nothing. */
  ofSmall = new Float64Array(0);
  /** All that it has had lie between these. */
  leastSmall = Infinity;
  mostSmall = -1;
  /** Those of the other cells, in the order in which they first came. */
  readonly counts: number[] = [];
  private readonly distinct = new Distinct();

  get cells(): readonly string[] {
    const lookup = this.distinct.lookup();
    return this.counts.map((_, number) => lookup(number) as string);
  }

  addSpan(kind: CellKind, start: number, end: number): void {
    this.kinds |= 1 << kind;
    const number = smallNumberAt(start, end);
    if (number === undefined) this.count(this.distinct.numberOfSpan(start, end), 1);
    else this.countSmall(number, 1);
  }

  add(kind: CellKind, cell: string): void {
    this.kinds |= 1 << kind;
    if (SMALL.test(cell)) this.countSmall(Number(cell), 1);
    else this.count(this.distinct.numberOf(cell), 1);
  }

  send(): SentCounts {
    const { kinds, counts, leastSmall, mostSmall } = this;
    const cells = this.distinct.send();
    const ofSmall = this.ofSmall.subarray(leastSmall, mostSmall + 1);
    return { kinds, cells, counts: new Float64Array(counts), ofSmall, firstSmall: leastSmall };
  }

  merge({ kinds, cells, counts, ofSmall, firstSmall }: SentCounts): void {
    this.kinds |= kinds;
    this.distinct.merge(cells).forEach((number, at) => this.count(number, counts[at]));
    for (let at = ofSmall.length - 1; at >= 0; at--) if (ofSmall[at] > 0) this.countSmall(firstSmall + at, ofSmall[at]);
  }

  private countSmall(number: number, times: number): void {
    if (number >= this.ofSmall.length) {
      const old = this.ofSmall.subarray(0, this.mostSmall + 1);
      (this.ofSmall = new Float64Array(Math.min(8 * number + 8, 10 ** MOST_DIGITS))).set(old);
    }
    this.ofSmall[number] += times;
    if (number > this.mostSmall) this.mostSmall = number;
    if (number < this.leastSmall) this.leastSmall = number;
  }

  private count(number: number, times: number): void {
    const { counts } = this;
    if (number === counts.length) counts.push(times);
    else counts[number] += times;
  }
}
