/**
 * A statement as the driver has compiled it, made to give text that is not UTF-8 unharmed.
 *
 * The driver would turn such bytes into U+FFFD. So a SELECT runs inside another, which hands over text in hexadecimal or
 * as a blob, and a RETURNING clause gets the same treatment for each of its columns.
 */
import type Driver from 'better-sqlite3';
import { allocateBytes } from '../text/bytes';
import { utf8Bytes } from './encoding';
import { keepAlive, letGo } from './keep-alive';
import type { SqlText } from './script';

/** A number is a real, and a bigint an integer. */
export type Cell = string | number | bigint | Buffer | null;
export type Rows = Iterator<Cell[]>;
type Compiled = Driver.Statement<Cell[], Cell[]>;

/** The driver makes a blob slowly, so that pays only for longer text. */
const LONGEST_HEX = 256;
const shortText = allocateBytes(LONGEST_HEX);
/** Up to this many digits, a loop is quicker than a call into Node. */
const FEW_DIGITS = 32;
const EQUALS = 61;

function digitAt(hex: string, at: number): number {
  const code = hex.charCodeAt(at);
  return (code & 15) + 9 * (code >> 6);
}

function fromHex(hex: string): string {
  if (hex.length > FEW_DIGITS) return shortText.latin1Slice(0, shortText.hexWrite(hex, 0, LONGEST_HEX));
  const codes = new Array<number>(hex.length >> 1);
  for (let at = 0; at < codes.length; at++) codes[at] = 16 * digitAt(hex, 2 * at) + digitAt(hex, 2 * at + 1);
  return String.fromCharCode(...codes);
}

/**
 * The bytes of a database in UTF-16 would be of no use, so its text comes as it is, after an equals sign. Text sorts between
 * numbers and blobs, and asking that is quicker than `typeof`. The plus keeps a column's affinity from converting anything.
 */
function asBytes(name: string, otherwise = name): string {
  return `CASE WHEN +${name} >= '' AND +${name} < x'' THEN
    CASE WHEN octet_length('a') > 1 THEN '=' || ${name}
      WHEN octet_length(${name}) > ${LONGEST_HEX} THEN CAST(${name} AS BLOB)
      ELSE hex(${name}) END
    ELSE ${otherwise} END`;
}

/** Inside a CASE of a RETURNING clause, SQLite forgets that a whole number in a column of reals is a real. */
function asReturned({ column, type }: Driver.ColumnDefinition): string {
  const name = `"${column!.replaceAll('"', '""')}"`;
  const holdsReals = /REAL|FLOA|DOUB/i.test(type ?? '') && !/INT|CHAR|CLOB|TEXT|BLOB/i.test(type!);
  return asBytes(name, holdsReals ? `iif(+${name} < '', CAST(${name} AS REAL), ${name})` : name);
}

/** The OFFSET keeps SQLite from merging the two queries, which would work out a column once for each mention. */
function wrapSelect(source: string, width: number): string {
  const names = Array.from({ length: width }, (_, column) => `c${column}`);
  const rows = 'SELECT * FROM "munger rows" LIMIT -1 OFFSET 0';
  return `WITH "munger rows"(${names}) AS (${source}\n) SELECT ${names.map((name) => asBytes(name))} FROM (${rows})`;
}

const isHarmed = (cell: Cell): boolean => typeof cell === 'string' && cell.includes('\ufffd');

function withText(rows: Cell[][], convert: (text: string) => string): Cell[][] {
  for (const row of rows)
    for (let column = 0; column < row.length; column++)
      if (typeof row[column] === 'string') row[column] = convert(row[column] as string);
  return rows;
}

export class Query {
  readonly givesRows: boolean;
  columnNames: string[] = [];
  private readonly plain: Compiled;
  private wrapped: Compiled | undefined;

  constructor(
    readonly database: Driver.Database,
    private readonly text: SqlText,
  ) {
    this.plain = this.compile(text.source);
    this.givesRows = this.plain.reader;
    if (this.givesRows) this.wrap(this.plain);
  }

  run(values: Cell[]): void {
    this.plain.run(...values);
  }

  /**
   * A statement that writes is run to its end at once, as SQLite does in any case. Its commit then fails here, where the
   * driver's iterator would ignore a failure that came when it was reset.
   */
  start(values: Cell[]): Rows {
    const compiled = this.wrapped ?? this.plain;
    return compiled.readonly ? keepAlive(compiled.iterate(...values)) : compiled.all(...values).values();
  }

  /**
   * All the rows, with text as bytes. Most text is UTF-8, so a query that only reads is first run as it is. If that shows
   * harm, all of it is run again.
   */
  all(values: Cell[]): Cell[][] {
    if (!this.givesRows) {
      this.run(values);
      return [];
    }
    const { plain } = this;
    const rows = plain.readonly || !this.wrapped ? plain.all(...values) : undefined;
    // The columns of `SELECT *` change with its table.
    if (rows && this.text.source.includes('*')) this.columnNames = plain.columns().map(({ name }) => utf8Bytes(name));
    if (rows && !(this.wrapped && rows.some((row) => row.some(isHarmed)))) return withText(rows, utf8Bytes);
    try {
      return withText(this.wrapped!.all(...values), (text) => this.bytesIn(text));
    } catch (error) {
      if (this.adaptToSchema(error as Error)) return this.all(values);
      throw error;
    }
  }

  /** For after a failure, since `SELECT *` changes its width with its table. Whether that was the cause. */
  adaptToSchema(error: Error): boolean {
    if (!this.wrapped || !error.message.startsWith('table munger rows has')) return false;
    const fresh = this.compile(this.text.source);
    this.wrap(fresh);
    letGo(fresh);
    return true;
  }

  /** The bytes of a text that this query has given. */
  bytesIn(text: string): string {
    if (!this.wrapped) return utf8Bytes(text);
    return text.charCodeAt(0) === EQUALS ? utf8Bytes(text.slice(1)) : fromHex(text);
  }

  release(): void {
    letGo(this.plain);
    letGo(this.wrapped);
  }

  private compile(source: string): Compiled {
    const compiled = keepAlive(this.database.prepare<Cell[], Cell[]>(source));
    return compiled.reader ? compiled.raw().safeIntegers() : compiled;
  }

  private wrap(plain: Compiled): void {
    const { source, opening, returningAt } = this.text;
    const columns = plain.columns();
    this.columnNames = columns.map(({ name }) => utf8Bytes(name));
    letGo(this.wrapped);
    this.wrapped = undefined;
    if (opening[0] === 'pragma' || opening[0] === 'explain') return;
    if (plain.readonly) this.wrapped = this.compile(wrapSelect(source, columns.length));
    else if (returningAt !== undefined && columns.every(({ column }) => column !== null))
      this.wrapped = this.compile(`${source.slice(0, returningAt)} ${columns.map(asReturned)}`);
  }
}
