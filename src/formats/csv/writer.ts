/** Writes CSV and its relatives. */
import { arena, bytes, found, SCRATCH_END } from '../../text/spans/arena';
import { beginText, keepText } from '../../text/spans/scratch';
import { RecordIndex } from '../../values/spans';
import { NULL, Real, type Value } from '../../values/values';
import { CellKind, cellText } from '../cells';
import { type RecordSource, SAMPLE_RECORDS, type WriterTarget } from '../records';
import { TabularWriter } from '../tabular-writer';
import { CsvBlock } from './block';
import type { Spelling } from './form';
import { defuseFormula, quoteCell, quoteIfNeeded } from './quoting';
import { isBlank } from './scanner';
import type { CsvSource } from './source';
import { escapeCell, ESCAPED_NULL, plainCell, unescapeCell } from './tsv';

import { span } from '../../text/spans/arena';
import { putText } from '../../text/spans/scratch';
import { drafts } from '../../values/drafts';
import { Columns } from '../cells';
import { Spreader } from '../spreading';
import { markOf } from './form';

export interface Dialect {
  readonly kind: Spelling | 'excel';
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

/** Stands for a missing value among the texts of cells, which have no character beyond a byte. */
const MISSING = '\u2400';
const SPECIAL_BYTES = { csv: '"', excel: '"', tsv: '', tsv_escaped: '\\' };

const isTabbed = (kind: Dialect['kind']): boolean => kind === 'tsv' || kind === 'tsv_escaped';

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
  private readonly mark: number;
  private readonly spreader = new Spreader((value) => this.textOf(value));
  private isBegun = false;
  private lastCopied: RecordSource | undefined = undefined;

  constructor(
    destination: WriterTarget,
    private readonly dialect: Dialect,
    sampleSize: number,
  ) {
    super(destination, sampleSize);
    this.special = byteSet(`${dialect.separator}\r\n${SPECIAL_BYTES[dialect.kind]}`);
    this.specialFirst = byteSet(dialect.kind === 'excel' ? '=+-@\t ' : '');
    this.mark = markOf(dialect.kind, dialect.separator);
  }

  override get carried(): string | undefined {
    return this.dialect.kind === 'excel' && !this.isBegun ? undefined : super.carried;
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    const { columns, dialect, spreader } = this;
    const { output, around } = this.destination;
    if (dialect.source?.spelling === 'tsv_escaped' && !(around.source.heldRow() instanceof RecordIndex)) return false;
    if (records === drafts && !drafts.isTable(node)) {
      const cells = this.takesUnnamed && spreader.inOrder(records, node);
      return !!cells && cells.names.length > 1 && this.writeSpread(cells);
    }
    if (!this.isSettled || (columns.names.length < 2 && !dialect.source)) return false;
    const isSameKind = records instanceof CsvBlock && dialect.kind === records.spelling;
    if (!isSameKind || !records.asWritten(node, columns, dialect.separator.charCodeAt(0), dialect.lineEnd))
      return spreader.byName(records, node, columns) && this.writeSpread(columns);
    output.writeSpan(found.start, found.end);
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
    const header = this.destination.around.source.table?.header;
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
    const spelt = this.dialect.source?.spelling === 'tsv_escaped' && this.asEscaped(cells);
    if (spelt) this.destination.output.write(spelt.join('\t') + this.dialect.lineEnd);
    else this.writeCells(cells, cells.length === 1);
  }

  /** A byte has several escapes, so a cell that is unchanged keeps its own. */
  private asEscaped(cells: readonly string[]): string[] | undefined {
    const { table } = this.destination.around.source;
    if (!table?.plainText.includes('\\') || (table as CsvSource).spelling !== 'tsv_escaped') return undefined;
    const written = table.plainText.replace(/\r?\n?$/, '').split('\t');
    return cells.map((cell, column) => {
      const old = written[table.header.names.indexOf(this.columns.names[column])];
      return old !== undefined && old !== ESCAPED_NULL && unescapeCell(old) === cell ? old : this.spell(cell, false);
    });
  }

  protected override textOf(value: Value): string {
    if (value === NULL && this.dialect.kind === 'tsv_escaped') return MISSING;
    const text = cellText(value);
    const { table } = this.destination.around.source;
    const hasCommas = value instanceof Real && this.dialect.source && table?.header.marks.writesCommas;
    return hasCommas ? text.replace('.', ',') : text;
  }

  /** Whether a later file's rows can stand under the header of the first. */
  private hasFormOf(source: RecordSource): boolean {
    if (!source.table) return false;
    const [first, other] = [this.dialect.source!, source as CsvSource];
    const [{ layout, names }, { header }] = [first.header, other];
    const isSpeltAlike = first.spelling === other.spelling && layout.separator === header.layout.separator;
    return isSpeltAlike && isSame(names, header.names);
  }

  private spell(cell: string, mayMislead: boolean): string {
    const { kind, separator, source } = this.dialect;
    if (kind === 'tsv') return plainCell(cell);
    if (kind === 'tsv_escaped') return cell === MISSING ? ESCAPED_NULL : escapeCell(cell);
    const text = kind === 'excel' ? defuseFormula(cell) : cell;
    return mayMislead && !source && MISLEADING.test(text) ? quoteCell(text) : quoteIfNeeded(text, separator);
  }

  private writeCells(cells: readonly string[], mayMislead: boolean): void {
    const { kind, separator, lineEnd, source } = this.dialect;
    if (kind === 'csv' && !mayMislead && cells.length > 1 && cells[0].charCodeAt(0) > SPACE) {
      let text = quoteIfNeeded(cells[0], separator);
      for (let at = 1; at < cells.length; at++) text += separator + quoteIfNeeded(cells[at], separator);
      return this.destination.output.write(text + lineEnd);
    }
    const spelt = cells.map((cell) => this.spell(cell, mayMislead));
    // Left bare, it would be an empty row, which is skipped.
    const needsMark = !isTabbed(kind) && (source ? cells.length === 1 && cells[0] === '' : cells.every(isBlank));
    if (needsMark && cells.length > 0) spelt[0] = quoteCell(cells[0]);
    const start = kind === 'excel' && !this.isBegun ? BYTE_ORDER_MARK : '';
    this.isBegun = true;
    this.destination.output.write(start + spelt.join(separator) + lineEnd);
  }

  /** Writes the row that has been spread over the columns, or else nothing. */
  private writeSpread({ starts, ends, kinds, marks }: Columns): boolean {
    const { kind, separator, lineEnd } = this.dialect;
    const { output } = this.destination;
    let hasText = false;
    for (let column = 0; column < kinds.length; column++) {
      if (kinds[column] === CellKind.Null && kind === 'tsv_escaped') return false;
      if (kinds[column] === CellKind.Absent || kinds[column] === CellKind.Null) ends[column] = starts[column];
      if (starts[column] === ends[column]) continue;
      hasText ||= bytes[starts[column]] > SPACE;
      if (marks[column] === this.mark) continue;
      if (!this.spellSpan(starts[column], ends[column])) return false;
      starts[column] = found.start;
      ends[column] = found.end;
    }
    if (!hasText) return false;
    for (let column = 0, between = separator.charCodeAt(0); column < kinds.length; column++) {
      if (column > 0) output.writeByte(between);
      if (starts[column] < ends[column]) output.writeSpan(starts[column], ends[column]);
    }
    for (let index = 0; index < lineEnd.length; index++) output.writeByte(lineEnd.charCodeAt(index));
    return true;
  }

  private spellSpan(start: number, end: number): true | undefined {
    const { special } = this;
    let isSpecial = this.specialFirst[bytes[start]];
    for (let at = start; at < end; at++) isSpecial |= special[bytes[at]];
    if (!isSpecial) return span(start, end);
    if (this.dialect.kind !== 'csv') return keepText(putText(beginText(), this.spell(arena.textOf(start, end), false)));
    const at = beginText();
    return at + 2 * (end - start + 1) > SCRATCH_END ? undefined : keepText(putQuoted(at, start, end));
  }
}

export function dialectOf(source: CsvSource): Dialect {
  const { layout, lineEnd } = source.header;
  return { kind: source.spelling, separator: layout.separator, lineEnd, source };
}

/** For rows that go out as they came in. The first gives the header, so that none is held back. */
export function mirroringWriter(destination: WriterTarget, source: CsvSource): CsvWriter {
  return new CsvWriter(destination, dialectOf(source), 1);
}

export function convertingWriter(destination: WriterTarget, kind: Dialect['kind']): CsvWriter {
  const dialect = { kind, separator: isTabbed(kind) ? '\t' : ',', lineEnd: kind === 'excel' ? '\r\n' : '\n' };
  return new CsvWriter(destination, dialect, SAMPLE_RECORDS);
}
