/** Which decimal marks a table's columns use. Few programs ask, so its first rows are only examined on demand. */
import { type DecimalMark, markShownBy, readNumeral } from '../numerals';
import { sampleRows } from './layout';
import { trimCell } from './scanner';

export class DecimalMarks {
  private readonly byColumn: Set<DecimalMark>[] = [];
  readonly inTable = new Set<DecimalMark>();

  constructor(firstRows: string, separator: string, isWhole: boolean) {
    for (const { cells } of sampleRows(firstRows, separator, isWhole, Infinity)) {
      cells.forEach((cell, column) => this.note(column, markShownBy(readNumeral(trimCell(cell)))));
    }
  }

  inColumn(column: number): Set<DecimalMark> {
    return (this.byColumn[column] ??= new Set());
  }

  note(column: number, mark: DecimalMark | undefined): void {
    if (!mark) return;
    this.inColumn(column).add(mark);
    this.inTable.add(mark);
  }
}
