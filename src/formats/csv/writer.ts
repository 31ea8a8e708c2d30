/** Writes CSV and its relatives. */
import { arena, bytes, found, SCRATCH_END } from '../../text/spans/arena';
import { beginText, keepText } from '../../text/spans/scratch';
import { Real, type Value } from '../../values/values';
import { CellKind, cellText, type IndexedRecords } from '../cells';
import type { Destination, RecordSource } from '../records';
import { SAMPLE_RECORDS, TabularWriter } from '../tabular-writer';
import { CsvBlock } from './block';
import { defuseFormula, quoteCell, quoteIfNeeded } from './quoting';
import { isBlank } from './scanner';
import type { CsvSource } from './source';
import { escapeCell, unescapeCell } from './tsv';

export interface Dialect {
  readonly kind: 'csv' | 'tsv' | 'excel';
  readonly separator: string;
  readonly lineEnd: string;
  /** The file that it is the dialect of, if it is not a standard one. */
  readonly source?: CsvSource;
}

const SPACE = 32;
const QUOTE = 34;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
/** In a header, or in a file of one column, these would lead a reader to another separator or to a comment. */
const MISLEADING = /[;|\t]|^(?:[ #[{\xef]|sep=)/i;

function byteSet(members: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const member of members) set[member.charCodeAt(0)] = 1;
  return set;
}

export function isSame(these: readonly string[], those: readonly string[]): boolean {
  return these.length === those.length && these.every((text, at) => text === those[at]);
}

function putQuoted(at: number, start: number, end: number): number {
  bytes[at++] = QUOTE;
  for (let from = start; from < end; from++) if ((bytes[at++] = bytes[from]) === QUOTE) bytes[at++] = QUOTE;
  bytes[at] = QUOTE;
  return at + 1;
}

export class CsvWriter extends TabularWriter {
  readonly canResume = true;
  /** A cell with one of these bytes, or that starts with one of the second set, is not written just as it is. */
  private readonly special: Uint8Array;
  private readonly specialFirst: Uint8Array;
  private isBegun = false;
  private lastCopied: RecordSource | undefined = undefined;

  constructor(
    destination: Destination,
    private readonly dialect: Dialect,
    sampleSize: number,
  ) {
    super(destination, sampleSize);
    this.special = byteSet(`${dialect.separator}\r\n${dialect.kind === 'tsv' ? '\\' : '"'}`);
    this.specialFirst = byteSet(dialect.kind === 'excel' ? '=+-@\t ' : '');
  }

  writeHeld(records: IndexedRecords, node: number): boolean {
    const { columns, dialect } = this;
    if (!this.isSettled || (columns.names.length < 2 && !dialect.source)) return false;
    const isSameKind = records instanceof CsvBlock && dialect.kind === (records.isTsv ? 'tsv' : 'csv');
    const isAsWritten =
      isSameKind && records.asWritten(node, columns, dialect.separator.charCodeAt(0), dialect.lineEnd);
    if (!isAsWritten && !(records.spread(node, columns) && this.joinCells())) return false;
    this.destination.output.writeSpan(found.start, found.end);
    return true;
  }

  copy(): boolean {
    const { dialect, destination } = this;
    const { source, choices } = destination.around;
    if (!dialect.source || choices.inPlace) return false;
    if (!this.isSettled) this.declare(dialect.source.header.columns);
    if (source !== this.lastCopied && !this.hasFormOf(source)) return false;
    const line = (this.lastCopied = source).heldLine();
    if (line === true) destination.output.writeSpan(found.start, found.end);
    else destination.output.write(line);
    destination.output.writeAmongSpans(dialect.lineEnd);
    return true;
  }

  protected writeHeader(names: readonly string[]): void {
    const header = this.destination.around.table.rows?.header;
    if (
      this.dialect.source &&
      !header?.isPresent &&
      names.every((name, at) => name === header?.names[at] || at >= header!.names.length)
    )
      return;
    const isOwn = header?.columns.every((name, at) => name === names[at]);
    const { source, lineEnd } = this.dialect;
    if (source?.headerText && this.destination.around.choices.keepsText && isSame(names, source.header.columns))
      return this.destination.output.write(source.headerText.replace(/\r?\n?$/, lineEnd));
    this.writeCells(isOwn ? header!.asGiven(names) : names, true);
  }

  protected writeRow(cells: readonly string[]): void {
    const spelt = this.dialect.source?.isTsv && this.tsvCells(cells);
    if (spelt) this.destination.output.write(spelt.join('\t') + this.dialect.lineEnd);
    else this.writeCells(cells, cells.length === 1);
  }

  /** TSV has several spellings for a backslash, so a cell that is unchanged keeps its own. */
  private tsvCells(cells: readonly string[]): string[] | undefined {
    const { rows } = this.destination.around.table;
    if (!rows?.plainText.includes('\\') || !(rows as CsvSource).isTsv) return undefined;
    const written = rows.plainText.replace(/\r?\n?$/, '').split('\t');
    return cells.map((cell, column) => {
      const old = written[rows.header.names.indexOf(this.columns.names[column])];
      return old !== undefined && unescapeCell(old) === cell ? old : escapeCell(cell);
    });
  }

  protected override textOf(value: Value): string {
    const text = cellText(value);
    const hasCommas = value instanceof Real && this.dialect.source && this.destination.around.table.writesCommas;
    return hasCommas ? text.replace('.', ',') : text;
  }

  /** Whether a later file's rows can stand under the header of the first. */
  private hasFormOf(source: RecordSource): boolean {
    const { rows } = this.destination.around.table;
    if ((source as object) !== rows) return false;
    const [first, other] = [this.dialect.source!, source as CsvSource];
    const [{ layout, names }, { header }] = [first.header, other];
    return first.isTsv === other.isTsv && layout.separator === header.layout.separator && isSame(names, header.names);
  }

  private spell(cell: string, mayMislead: boolean): string {
    const { kind, separator, source } = this.dialect;
    if (kind === 'tsv') return escapeCell(cell);
    const text = kind === 'excel' ? defuseFormula(cell) : cell;
    return mayMislead && !source && MISLEADING.test(text) ? quoteCell(text) : quoteIfNeeded(text, separator);
  }

  private writeCells(cells: readonly string[], mayMislead: boolean): void {
    const { kind, separator, lineEnd, source } = this.dialect;
    const spelt = cells.map((cell) => this.spell(cell, mayMislead));
    // Left bare, it would be an empty row, which is skipped.
    const needsMark = kind !== 'tsv' && (source ? cells.length === 1 && cells[0] === '' : cells.every(isBlank));
    if (needsMark && cells.length > 0) spelt[0] = quoteCell(cells[0]);
    const start = kind === 'excel' && !this.isBegun ? BYTE_ORDER_MARK : '';
    this.isBegun = true;
    this.destination.output.write(start + spelt.join(separator) + lineEnd);
  }

  /** Builds the row that has been spread over the columns, as a span. */
  private joinCells(): true | undefined {
    const { starts, ends, kinds } = this.columns;
    const { separator, lineEnd } = this.dialect;
    let at = beginText();
    let hasText = false;
    for (let column = 0; column < kinds.length; column++) {
      if (column > 0) bytes[at++] = separator.charCodeAt(0);
      if (kinds[column] !== CellKind.Absent && kinds[column] !== CellKind.Null && starts[column] < ends[column]) {
        if (at + 2 * (ends[column] - starts[column]) + kinds.length > SCRATCH_END) return undefined;
        hasText ||= bytes[starts[column]] > SPACE;
        at = this.putCell(at, starts[column], ends[column]);
      } else if (at > SCRATCH_END) return undefined;
    }
    for (let index = 0; index < lineEnd.length; index++) bytes[at++] = lineEnd.charCodeAt(index);
    return hasText && at <= SCRATCH_END ? keepText(at) : undefined;
  }

  private putCell(at: number, start: number, end: number): number {
    const { special } = this;
    let isSpecial = this.specialFirst[bytes[start]];
    for (let from = start, to = at; from < end; from++, to++) isSpecial |= special[(bytes[to] = bytes[from])];
    if (!isSpecial) return at + end - start;
    if (this.dialect.kind === 'csv') return putQuoted(at, start, end);
    const text = this.spell(arena.textOf(start, end), false);
    return at + bytes.latin1Write(text, at, text.length);
  }
}

export function dialectOf(source: CsvSource): Dialect {
  const { layout, lineEnd } = source.header;
  return { kind: source.isTsv ? 'tsv' : 'csv', separator: layout.separator, lineEnd, source };
}

/** For rows that go out as they came in. The first gives the header, so that none is held back. */
export function mirroringWriter(destination: Destination, source: CsvSource): CsvWriter {
  return new CsvWriter(destination, dialectOf(source), 1);
}

export function convertingWriter(destination: Destination, kind: Dialect['kind']): CsvWriter {
  const dialect = { kind, separator: kind === 'tsv' ? '\t' : ',', lineEnd: kind === 'excel' ? '\r\n' : '\n' };
  return new CsvWriter(destination, dialect, SAMPLE_RECORDS);
}
