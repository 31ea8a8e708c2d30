/** What the writers of tables share: settling the columns from the first records, and putting each record under them. */
import { Fault } from '../os/fault';
import { excerpt } from '../syntax/printer';
import type { Shape } from '../values/shape';
import { Table } from '../values/table';
import { NULL, type Value } from '../values/values';
import { cellsOf, cellText, Columns, eachLeaf } from './cells';
import { type RecordWriter, SAMPLE_RECORDS, writeAtTop, type WriterTarget } from './records';

/** Huge records settle the columns sooner, so that memory stays bounded. */
const MOST_HELD_BYTES = 32 * 1024 * 1024;

export abstract class TabularWriter implements RecordWriter {
  protected readonly columns = new Columns();
  /** The header has been written. */
  protected isSettled = false;
  private wroteAny = false;
  private held: { readonly cells: string[]; readonly isNamed: boolean }[] = [];
  private heldBytes = 0;
  private foreseen = 0;

  /** The columns are those of the first `sampleSize` records. */
  constructor(
    protected readonly destination: WriterTarget,
    protected readonly sampleSize = SAMPLE_RECORDS,
  ) {}

  get carried(): string | undefined {
    return this.isSettled ? 'settled' : this.held.length > 0 ? undefined : `${this.wroteAny}`;
  }

  declare(names: readonly string[]): void {
    for (const name of names) this.columns.add(name);
    this.settle();
  }

  write(value: Value): void {
    const isNamed = value instanceof Table;
    const cells = isNamed ? this.cellsUnderColumns(value) : cellsOf(value).map((cell) => this.textOf(cell));
    this.wroteAny = true;
    if (this.isSettled || (!isNamed && this.held.length === 0)) return this.writeRow(cells);
    this.heldBytes += cells.reduce((size, cell) => size + cell.length + 8, 0);
    if (this.held.push({ cells, isNamed }) >= this.sampleSize || this.heldBytes > MOST_HELD_BYTES) this.settle();
  }

  /** A file that has lost all its rows still has its header. */
  endInput(): void {
    const names = this.destination.around.source.table?.header.columns;
    if (!this.wroteAny && !this.isSettled && names?.length) this.declare(names);
  }

  finish(): void {
    if (this.held.length > 0) this.settle();
  }

  /** Whether one more record with no names can be written at once. */
  protected get takesUnnamed(): boolean {
    return (this.isSettled || this.held.length === 0) && this.wroteAny;
  }

  /** Lets a record that will be written later count toward the columns. */
  protected foresee(value: Value): void {
    if (value instanceof Table) this.cellsUnderColumns(value);
    this.wroteAny = true;
    if (++this.foreseen === this.sampleSize) this.settle();
  }

  protected abstract writeHeader(names: readonly string[]): void;

  protected abstract writeRow(cells: readonly string[]): void;

  protected textOf(value: Value): string {
    return cellText(value);
  }

  private settle(): void {
    const { held, columns } = this;
    this.held = [];
    this.isSettled = true;
    if (columns.names.length > 0) writeAtTop(this.destination, () => this.writeHeader(columns.names));
    for (const { cells, isNamed } of held)
      this.writeRow(isNamed ? columns.names.map((_, at) => cells[at] ?? '') : cells);
  }

  private cellsUnderColumns(row: Table): string[] {
    const { names } = this.columns;
    const own = this.isSettled && row.shape && this.cellsByShape(row, row.shape);
    if (own) return own;
    // Asking the row finds a column that a later file spells in another case.
    const direct = names.map((name) => row.get(name));
    let present = 0;
    for (const value of direct) if (value !== undefined && !(value instanceof Table)) present++;
    if (present === row.size) return direct.map((value) => (value === undefined ? '' : this.textOf(value)));
    const cells = names.map(() => '');
    eachLeaf(row, (name, value) => {
      const column = this.isSettled ? this.columns.numberOf(name) : this.columns.add(name);
      if (column !== undefined) cells[column] = this.textOf(value);
      else if (value !== NULL || !names.some((other) => other.startsWith(`${name}.`))) throw this.newColumn(name);
    });
    return cells;
  }

  /** For the usual row, which has just the header's columns and no table inside. */
  private cellsByShape(row: Table, shape: Shape): string[] | undefined {
    const { numbers } = this.columns.placesOf(shape, '');
    const cells: string[] = [];
    for (let at = 0; at < numbers.length; at++) {
      const value = row.valueAt(at);
      if (numbers[at] !== at || value instanceof Table) return undefined;
      cells.push(typeof value === 'string' ? value : this.textOf(value));
    }
    return cells.length === this.columns.names.length ? cells : undefined;
  }

  private newColumn(name: string): Fault {
    const fix = this.sampleSize > 1 ? `; the columns are those of the first ${this.sampleSize} records` : '';
    return new Fault(`this row has a column ${excerpt(name)}, which the header that is already written lacks${fix}`);
  }
}
