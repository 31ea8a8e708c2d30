/**
 * One run of a query, giving each value as the bytes that `sqlite3_column_text` would.
 *
 * The driver turns text that is not UTF-8 into U+FFFD. When that character shows up, a twin of the query, which casts
 * every column to a blob, is run up to the same row. Its bytes are used if they decode to what the driver gave.
 */
import type Driver from 'better-sqlite3';
import { bytesOf } from './encoding';
import { keepAlive, letGo } from './keep-alive';

/** A number is a real, and a bigint an integer. */
export type Cell = string | number | bigint | Buffer | null;
export type Query = Driver.Statement<Cell[], Cell[]>;
type Rows = IterableIterator<Cell[]>;

/** JavaScript and SQLite write a real alike if it is short and neither uses an exponent. */
const PLAIN_REAL = /^-?(?!0\.0000)[\d.]{1,12}$/;

const realWriters = new WeakMap<Driver.Database, Driver.Statement<[number], string>>();

function realText(database: Driver.Database, real: number): string {
  const text = String(real);
  if (real !== 0 && PLAIN_REAL.test(text)) return Number.isInteger(real) ? `${text}.0` : text;
  let writer = realWriters.get(database);
  if (!writer)
    realWriters.set(
      database,
      (writer = keepAlive(database.prepare<[number], string>('SELECT CAST(? AS TEXT)').pluck())),
    );
  return writer.get(real)!;
}

export class Cursor {
  private readonly rows: Rows;
  private cells: Cell[] = [];
  private rowNumber = 0;
  private twin: Query | undefined;
  private twinRows: Rows | undefined;
  private twinCells: Cell[] | undefined;
  private twinRowNumber = 0;

  constructor(
    private readonly query: Query,
    private readonly values: Cell[],
  ) {
    this.rows = keepAlive(query.iterate(...values));
  }

  /** Moves to the next row, if there is one. */
  advance(): boolean {
    const { done, value } = this.rows.next();
    this.cells = value;
    this.rowNumber++;
    return !done;
  }

  row(): string[] {
    const row = new Array<string>(this.cells.length);
    for (let column = 0; column < row.length; column++) row[column] = this.textOf(column);
    return row;
  }

  close(): void {
    this.twinRows?.return?.();
    this.rows.return?.();
    for (const wrapped of [this.rows, this.twinRows, this.twin]) letGo(wrapped);
  }

  private textOf(column: number): string {
    const cell = this.cells[column];
    if (typeof cell === 'string') {
      const bytes = bytesOf(cell);
      return (bytes.length > cell.length && cell.includes('\ufffd') && this.storedBytes(column)) || bytes;
    }
    if (typeof cell === 'bigint') return cell.toString();
    if (typeof cell === 'number') return realText(this.query.database, cell);
    return cell === null ? '' : cell.toString('latin1');
  }

  private storedBytes(column: number): string | undefined {
    this.twinRows ??= this.startTwin();
    for (; this.twinRowNumber < this.rowNumber; this.twinRowNumber++) this.twinCells = this.twinRows.next().value;
    const blob = this.twinCells?.[column];
    return blob instanceof Buffer && blob.toString() === this.cells[column] ? blob.toString('latin1') : undefined;
  }

  private startTwin(): Rows {
    const names = this.cells.map((_, column) => `c${column}`);
    const casts = names.map((name) => `CAST(${name} AS BLOB)`);
    const twin = `WITH "twin query"(${names}) AS (${this.query.source}\n) SELECT ${casts} FROM "twin query"`;
    try {
      this.twin = keepAlive(this.query.database.prepare<Cell[], Cell[]>(twin).raw());
      return keepAlive(this.twin.iterate(...this.values));
    } catch {
      // Only a SELECT can be a subquery, which also means that nothing is ever written twice.
      return [].values();
    }
  }
}
