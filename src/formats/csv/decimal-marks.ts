/** Which decimal marks a CSV file's columns use. Few programs ask, so its first rows are only examined on demand. */
import { type DecimalMark, markShownBy, readNumeral } from './numerals';
import { sampleRows } from './layout';
import { trimCell } from './scanner';

export class DecimalMarks {
  private readonly byColumn: Set<DecimalMark>[] = [];
  readonly inFile = new Set<DecimalMark>();
  /** The program has taken a cell with a decimal comma for a number. */
  hasReadComma = false;

  constructor(firstRows: string, separator: string, isWhole: boolean) {
    for (const { cells } of sampleRows(firstRows, separator, isWhole, Infinity)) {
      cells.forEach((cell, column) => this.note(column, markShownBy(readNumeral(trimCell(cell)))));
    }
  }

  get hasOnlyCommas(): boolean {
    return this.inFile.has(',') && !this.inFile.has('.');
  }

  inColumn(column: number): Set<DecimalMark> {
    return (this.byColumn[column] ??= new Set());
  }

  note(column: number, mark: DecimalMark | undefined): void {
    if (!mark) return;
    this.inColumn(column).add(mark);
    this.inFile.add(mark);
  }
}
