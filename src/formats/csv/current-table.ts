import type { Fault } from '../../os/fault';
import type { Header } from './header';
import type { DecimalMark } from './numerals';

/** A CSV file, at one of its rows. */
export interface Rows {
  readonly header: Header;
  readonly cells: readonly string[];
  /** The row as the file has it, or '' if that has not been kept. */
  readonly plainText: string;
  /** An error at the row. */
  fault(cause: string): Fault;
}

/** The CSV file that was read last, which decides what its numbers mean. */
export class CurrentTable {
  rows: Rows | undefined = undefined;
  /** The decimal mark that the user has named. */
  decimal: DecimalMark | undefined = undefined;

  /** Whether a real that is written among the file's cells gets a decimal comma. */
  get writesCommas(): boolean {
    if (this.decimal || !this.rows) return this.decimal === ',';
    const { decimalMarks, layout } = this.rows.header;
    return decimalMarks.hasOnlyCommas && (layout.separator === ';' || decimalMarks.hasReadComma);
  }
}
