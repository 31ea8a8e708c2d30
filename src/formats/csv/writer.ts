/** Writes CSV and its relatives. */
import { found } from '../../text/spans/arena';
import { drafts } from '../../values/drafts';
import { RecordIndex } from '../../values/spans';
import { NULL, Real, type Value } from '../../values/values';
import { cellText } from '../cells';
import { type RecordSource, SAMPLE_RECORDS, type WriterTarget } from '../records';
import { TabularWriter } from '../tabular-writer';
import type { Dialect as PlainDialect } from './form';
import { HeldWriter } from './held-writer';
import { defuseFormula, quoteCell, quoteIfNeeded } from './quoting';
import { isBlank } from './scanner';
import type { CsvSource } from './source';
import { escapeCell, ESCAPED_NULL, plainCell, unescapeCell } from './tsv';

interface Dialect extends PlainDialect {
  /** The file that it is the dialect of, if it is not a standard one. */
  readonly source?: CsvSource;
}

const SPACE = 32;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
/** In a header, or in a file of one column, these would lead a reader to another separator or to a comment. */
const MISLEADING = /[;|\t]|^(?:[ #[{\xef]|sep=)/i;

/** Stands for a missing value among the texts of cells, which have no character beyond a byte. */
const MISSING = '\u2400';

const isTabbed = (kind: Dialect['kind']): boolean => kind === 'tsv' || kind === 'tsv_escaped';

export function isSame(these: readonly string[], those: readonly string[]): boolean {
  return these.length === those.length && these.every((text, at) => text === those[at]);
}

export class CsvWriter extends TabularWriter {
  readonly canResume = true;
  private readonly ofHeld: HeldWriter;
  private isBegun = false;
  private lastCopied: RecordSource | undefined = undefined;

  constructor(
    destination: WriterTarget,
    private readonly dialect: Dialect,
    sampleSize: number,
  ) {
    super(destination, sampleSize);
    this.ofHeld = new HeldWriter(dialect, this.columns, {
      textOf: (value) => this.textOf(value),
      spell: (cell) => this.spell(cell, false),
    });
  }

  override get carried(): string | undefined {
    return this.dialect.kind === 'excel' && !this.isBegun ? undefined : super.carried;
  }

  get writesAtOnce(): boolean {
    return this.sampleSize === 1 || (this.isSettled && this.carried !== undefined);
  }

  postpone(value: Value): Value {
    this.foresee(value);
    return value;
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    const { columns, dialect } = this;
    const { output, around } = this.destination;
    if (dialect.source?.spelling === 'tsv_escaped' && !(around.source.heldRow() instanceof RecordIndex)) return false;
    const isReady = records.isTable(node)
      ? this.isSettled && (columns.names.length > 1 || !!dialect.source)
      : records === drafts && this.takesUnnamed;
    return isReady && this.ofHeld.write(output, records, node);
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
