/** How often each cell occurs in a column. */
import type { CellKind } from '../../../formats/cells';
import { Distinct } from '../grouping/distinct';

export interface SentCounts {
  readonly kinds: number;
  readonly cells: readonly string[];
  readonly counts: readonly number[];
}

export class CellCounts {
  /** A bit for each `CellKind` that it has had. */
  kinds = 0;
  /** In the order of `cells`. */
  readonly counts: number[] = [];
  private readonly distinct = new Distinct();

  /** In the order in which they first came. */
  get cells(): readonly string[] {
    return this.distinct.values as string[];
  }

  addSpan(kind: CellKind, start: number, end: number): void {
    this.kinds |= 1 << kind;
    this.count(this.distinct.numberOfSpan(start, end), 1);
  }

  add(kind: CellKind, cell: string): void {
    this.kinds |= 1 << kind;
    this.count(this.distinct.numberOf(cell), 1);
  }

  send(): SentCounts {
    return { kinds: this.kinds, cells: this.cells, counts: this.counts };
  }

  merge({ kinds, cells, counts }: SentCounts): void {
    this.kinds |= kinds;
    cells.forEach((cell, at) => this.count(this.distinct.numberOf(cell), counts[at]));
  }

  private count(number: number, times: number): void {
    const { counts } = this;
    if (number === counts.length) counts.push(times);
    else counts[number] += times;
  }
}
