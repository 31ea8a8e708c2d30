/** A statement as the driver has compiled it. It chooses the form in which the statement runs, so that no text is harmed. */
import type Driver from 'better-sqlite3';
import { columnText } from './cell-text';
import { type SqlValue, utf8Bytes } from './encoding';
import {
  exactBytes,
  exactColumns,
  exactReturned,
  selectAllFrom,
  suggestsNewColumns,
  tiedToWidth,
  wrapSelect,
} from './exact-text';
import { keepAlive, letGo } from './keep-alive';
import { packedColumns, takePassedRow, unpackRow, WIDEST_PACKED } from './packed-row';
import type { SqlText } from './script';

/** Packed, or its cells as the driver gave them. */
export type SqlRow = string | SqlValue[];
export type Rows = Iterator<SqlRow | null, undefined>;
type Compiled = Driver.Statement<SqlValue[], SqlValue[]>;

const isHarmed = (cell: SqlValue): boolean => typeof cell === 'string' && cell.includes('\ufffd');

function withText(rows: SqlValue[][], convert: (text: string) => string): SqlValue[][] {
  for (const row of rows)
    for (let column = 0; column < row.length; column++)
      if (typeof row[column] === 'string') row[column] = convert(row[column] as string);
  return rows;
}

export function nextRow(rows: Rows): SqlRow | undefined {
  const { value } = rows.next();
  return value === null ? takePassedRow() : value;
}

export class CompiledQuery {
  readonly givesRows: boolean;
  columnNames: string[] = [];
  private readonly plain: Compiled;
  private readonly isSelect: boolean;
  /** A SELECT is compiled in these forms only when they are needed. */
  private exact: Compiled | undefined;
  private packed: Compiled | undefined;

  constructor(
    readonly database: Driver.Database,
    private readonly text: SqlText,
  ) {
    const plain = (this.plain = this.compile(text.source));
    this.givesRows = plain.reader;
    this.isSelect = plain.reader && plain.readonly && text.opening[0] !== 'pragma' && text.opening[0] !== 'explain';
    if (this.givesRows) this.describe(plain);
  }

  run(values: SqlValue[]): void {
    this.plain.run(...values);
  }

  /**
   * A statement that writes is run to its end at once, as SQLite does in any case. Its commit then fails here, where the
   * driver's iterator would ignore a failure that came when it was reset.
   */
  start(values: SqlValue[]): Rows {
    const compiled = this.isSelect ? this.selectForSteps() : (this.exact ?? this.plain);
    return compiled.readonly ? keepAlive(compiled.iterate(...values)) : compiled.all(...values).values();
  }

  /** The cells of a row from `start`, each as the bytes that `sqlite3_column_text` would give. */
  textOf(row: SqlRow): string[] {
    if (typeof row === 'string') return unpackRow(row, this.columnNames.length);
    const bytesIn = this.isSelect || this.exact ? exactBytes : utf8Bytes;
    return row.map((cell) => (typeof cell === 'string' ? bytesIn(cell) : columnText(this.database, cell)));
  }

  /**
   * All the rows, with text as bytes. Most text is UTF-8, so a query that only reads is first run as it is. If that shows
   * harm, all of it is run again.
   */
  all(values: SqlValue[]): SqlValue[][] {
    if (!this.givesRows) {
      this.run(values);
      return [];
    }
    if (!this.isSelect && this.exact) return this.allReturned(values);
    const rows = this.plain.all(...values);
    // The columns of `SELECT *` change with its table.
    if (this.text.source.includes('*')) this.describe(this.plain);
    const isUnharmed = !this.isSelect || !rows.some((row) => row.some(isHarmed));
    return isUnharmed ? withText(rows, utf8Bytes) : withText(this.exactSelect().all(...values), exactBytes);
  }

  /** For after a failure, since `*` changes with its table. Whether that was the cause. */
  adaptToSchema(error: Error): boolean {
    if (!suggestsNewColumns(error)) return false;
    return this.briefly(this.text.source, (fresh) => this.describe(fresh));
  }

  release(): void {
    letGo(this.plain);
    this.dropWrappers();
  }

  private compile(source: string): Compiled {
    const compiled = keepAlive(this.database.prepare<SqlValue[], SqlValue[]>(source));
    return compiled.reader ? compiled.raw().safeIntegers() : compiled;
  }

  private briefly<Result>(source: string, use: (compiled: Compiled) => Result): Result {
    const compiled = this.compile(source);
    try {
      return use(compiled);
    } finally {
      letGo(compiled);
    }
  }

  /** Takes note of the columns. Whether they have changed. */
  private describe(compiled: Compiled): boolean {
    const columns = compiled.columns();
    const names = columns.map(({ name }) => utf8Bytes(name));
    const old = this.columnNames;
    if (names.length === old.length && names.every((name, at) => name === old[at])) return false;
    this.columnNames = names;
    this.dropWrappers();
    if (!compiled.readonly && this.text.opening[0] !== 'explain') this.exact = this.exactReturning(columns);
    return true;
  }

  /** It spells out a `*`, so it must fail, before it writes anything, once that stands for more columns. */
  private exactReturning(columns: Driver.ColumnDefinition[]): Compiled | undefined {
    const { source, returningAt } = this.text;
    if (returningAt === undefined || columns.some(({ column }) => column === null)) return undefined;
    const results = columns.map(exactReturned);
    if (source.includes('*', returningAt)) {
      const select = selectAllFrom(columns[0]);
      const width = this.briefly(select, (compiled) => compiled.columns().length);
      results[0] = tiedToWidth(results[0], select, width);
    }
    return this.compile(`${source.slice(0, returningAt)} ${results}`);
  }

  private allReturned(values: SqlValue[]): SqlValue[][] {
    try {
      return withText(this.exact!.all(...values), exactBytes);
    } catch (error) {
      if (this.adaptToSchema(error as Error)) return this.all(values);
      throw error;
    }
  }

  private dropWrappers(): void {
    letGo(this.exact);
    letGo(this.packed);
    this.exact = this.packed = undefined;
  }

  private exactSelect(): Compiled {
    return (this.exact ??= this.compile(wrapSelect(this.text.source, this.columnNames.length, exactColumns)));
  }

  private selectForSteps(): Compiled {
    if (this.packed) return this.packed;
    const width = this.columnNames.length;
    if (width > WIDEST_PACKED) return this.exactSelect();
    return (this.packed = this.compile(wrapSelect(this.text.source, width, packedColumns)).pluck());
  }
}
