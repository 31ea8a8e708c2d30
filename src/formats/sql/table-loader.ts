/** Writes one file's records into a table of SQLite. Names are quoted and cells are bound, so both stay text. */
import type Driver from 'better-sqlite3';
import { textOrBlob } from '../../sqlite/encoding';
import { arena } from '../../text/spans/arena';
import { isAsciiSpan } from '../../text/spans/reading';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { CellKind, cellsOf, Columns, distinctNames, eachLeaf, type IndexedRecords } from '../cells';
import { numberInCell, Numeral, numeralAt } from '../csv/typed-cells';
import { numberWritten } from '../json/decode';
import { integerAt } from '../json/tape';
import type { RecordWriter, Surroundings } from '../records';
import { ColumnWatch } from './column-watch';
import { foldName, type QueryText, quoteName } from './query-text';
import { type SqlValue, toSql } from './values';

/** Inserting many rows with one statement saves most of the cost of a call. */
const VALUES_IN_A_BATCH = 2000;
const MOST_BATCH_BYTES = 4 * 1024 * 1024;

function textAt(start: number, end: number): SqlValue {
  return isAsciiSpan(start, end) ? arena.textOf(start, end) : textOrBlob(arena.textOf(start, end));
}

export class TableLoader implements RecordWriter {
  readonly isSteady = false;
  private readonly columns = new Columns();
  /** The numbers of the columns that are loaded. */
  private readonly loaded: number[] = [];
  private readonly watches: ColumnWatch[] = [];
  /** What each column is called in SQL, where names that differ only in case would be one. */
  names: string[] = [];
  private batch: SqlValue[] = [];
  private batchBytes = 0;
  private insertBatch: Driver.Statement | undefined = undefined;

  constructor(
    private readonly database: Driver.Database,
    readonly name: string,
    private readonly query: QueryText,
    private readonly around: Surroundings,
  ) {
    if (around.areCellsUntyped && around.source.hasRows)
      for (const column of around.table.rows!.header.columns) this.columns.add(column);
  }

  write(record: Value): void {
    const values: Value[] = [];
    const take = (name: string, value: Value): unknown => (values[this.columns.add(name)] = value);
    if (record instanceof Table) eachLeaf(record, take);
    else cellsOf(record).forEach((value, index) => take(`${index + 1}`, value));
    this.defineColumns();
    for (const column of this.loaded) {
      const value = values[column];
      if (typeof value === 'string') this.batchBytes += value.length;
      const isCell = typeof value === 'string' && this.around.areCellsUntyped;
      this.add(column, value === undefined ? null : isCell ? this.fromCell(value) : toSql(value));
    }
    this.endRow();
  }

  writeHeld(records: IndexedRecords, node: number): boolean {
    const { columns, loaded } = this;
    if (loaded.length === 0 || !records.spread(node, columns)) return false;
    for (const column of loaded) {
      this.batchBytes += columns.ends[column] - columns.starts[column];
      this.add(column, this.fromSpan(columns.kinds[column], columns.starts[column], columns.ends[column]));
    }
    this.endRow();
    return true;
  }

  finish(): void {
    this.defineColumns();
    this.flush();
    for (const column of this.loaded) this.watches[column].finish();
  }

  /**
   * A column has no type while it is loaded, since SQLite would turn `007` into 7. One that has turned out to hold only
   * integers is declared so afterwards, which makes `zip = '12345'` true as well as `zip = 12345`.
   */
  declareTypes(): void {
    const { database } = this;
    const columns = this.loaded.map(
      (at) => `${quoteName(this.names[at])}${this.watches[at].hasOnlyIntegers ? ' INTEGER' : ''}`,
    );
    database.exec('PRAGMA writable_schema = ON');
    database
      .prepare("UPDATE sqlite_schema SET sql = ? WHERE type = 'table' AND name = ?")
      .run(`CREATE TABLE ${quoteName(this.name)} (${columns.join(', ')})`, textOrBlob(this.name));
    database.exec('PRAGMA writable_schema = RESET');
  }

  /** Adds the columns that are new. A table needs one, so if the query uses none, it gets the first. */
  private defineColumns(): void {
    const { columns, loaded, database } = this;
    if (columns.names.length === 0) columns.add('1');
    const known = this.names.length;
    if (known === columns.names.length) return;
    this.flush();
    this.insertBatch = undefined;
    this.names = distinctNames([...this.names, ...columns.names.slice(known)], foldName);
    const used = this.names.flatMap((name, at) => (at >= known && this.query.mayUse(name) ? [at] : []));
    const fresh = known === 0 && used.length === 0 ? [0] : used;
    const names = fresh.map((at) => quoteName(this.names[at]));
    const table = quoteName(this.name);
    if (known === 0) database.exec(`CREATE TABLE ${table} (${names.join(', ')})`);
    else for (const name of names) database.exec(`ALTER TABLE ${table} ADD COLUMN ${name}`);
    for (const column of fresh) this.watches[column] = new ColumnWatch(this.names[column], this.query, this.around);
    loaded.push(...fresh);
  }

  private add(column: number, value: SqlValue): void {
    this.watches[column].see(value);
    this.batch.push(value);
  }

  private endRow(): void {
    if (this.batch.length >= VALUES_IN_A_BATCH || this.batchBytes > MOST_BATCH_BYTES) this.flush();
  }

  private flush(): void {
    const { batch, loaded } = this;
    if (batch.length === 0) return;
    const prepare = (): Driver.Statement => {
      const rows = new Array(batch.length / loaded.length).fill(`(${loaded.map(() => '?').join(',')})`);
      return this.database.prepare(`INSERT INTO ${quoteName(this.name)} VALUES ${rows.join(',')}`);
    };
    (batch.length >= VALUES_IN_A_BATCH ? (this.insertBatch ??= prepare()) : prepare()).run(...batch);
    this.batch = [];
    this.batchBytes = 0;
  }

  private fromSpan(kind: CellKind, start: number, end: number): SqlValue {
    if (kind === CellKind.Text) return textAt(start, end);
    if (kind === CellKind.True || kind === CellKind.False) return kind === CellKind.True ? 1n : 0n;
    if (kind === CellKind.Absent || kind === CellKind.Null || start === end) return null;
    const numeral = numeralAt(start, end, this.around.table);
    if (numeral === Numeral.Integer) return BigInt(integerAt(start, end));
    if (kind === CellKind.Number) return toSql(numberWritten(arena.textOf(start, end)));
    if (numeral === Numeral.Decimal) return Number(arena.textOf(start, end));
    return numeral === Numeral.None ? textAt(start, end) : this.fromCell(arena.textOf(start, end));
  }

  /** An empty cell is NULL, so that `avg` and comparisons leave it out. */
  private fromCell(cell: string): SqlValue {
    const number = numberInCell(cell, this.around.table);
    if (number !== undefined) return number === '-0' ? 0n : toSql(numberWritten(number));
    return cell === '' ? null : textOrBlob(cell);
  }
}
