/** With `--head`, the first key alone shows of most rows that they come too late, if it is a column of numbers. */
import type { RowBatch } from '../../../formats/records';
import type { Key } from '../../../syntax/shorthand';
import { CellColumn, EMPTY } from '../cell-column';

export class UnwantedRows {
  private readonly column = new CellColumn();
  /** At least `limit` rows have a number that is no greater than this, once it has been given the sign. */
  private bound = Infinity;
  /** As that, for earlier rows, which also win a tie unless there is another key. */
  private reached = Infinity;

  /** `sign` is -1 if the greatest come first. */
  constructor(
    private readonly field: Key,
    private readonly sign: 1 | -1,
    private readonly limit: number,
    private readonly isOnlyKey: boolean,
  ) {}

  /** How many of the first rows are unwanted. `known` is a number that enough rows have reached, if there is one. */
  countIn(batch: RowBatch, offered: number, known: number | undefined): number {
    const { column } = this;
    const count = column.readNumbers(batch.findCells(this.field, offered, column.edges));
    if (known !== undefined) this.bound = Math.min(this.bound, this.sign * known);
    if (known !== undefined && this.isOnlyKey) this.reached = this.sign * known;
    const unwanted = this.countBeyond(count);
    if (unwanted > 0 || count < 4 * this.limit) return unwanted;
    // In a file that is in the opposite order, each row is better than all before it.
    const ranks = new Float64Array(count);
    for (let row = 0; row < count; row++) ranks[row] = this.rankOf(row);
    this.bound = Math.min(this.bound, ranks.sort()[this.limit - 1]);
    return this.countBeyond(count);
  }

  private rankOf(row: number): number {
    return this.column.places[row] === EMPTY ? Infinity : this.sign * this.column.valueAt(row);
  }

  private countBeyond(count: number): number {
    let row = 0;
    while (
      row < count &&
      (this.rankOf(row) > this.bound || (this.rankOf(row) === this.reached && this.reached < Infinity))
    )
      row++;
    return row;
  }
}
