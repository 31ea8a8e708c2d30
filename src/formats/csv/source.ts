/** The rows of a CSV file as people save it, each as a table from column name to text. docs/data.md has the rules. */
import type { Input } from '../../io/input';
import { Fault, InputFault } from '../../os/fault';
import { arena, bytes, found, span } from '../../text/spans/arena';
import { hasTextAt } from '../../text/spans/reading';
import { NULL, type Value } from '../../values/values';
import { IndexedSource, NO_NODE } from '../indexed-source';
import type { RecordSource, RecordWriter, RowBatch, SourceContext, TableInput, WriterTarget } from '../records';
import { isNote, swallowsRows, totalIn } from './ambiguities';
import { CsvBlock } from './block';
import { Footer } from './footer';
import type { Form, Spelling } from './form';
import { Header } from './header';
import { Preamble } from './preamble';
import { CsvReader } from './reader';
import { guessRowStart } from './row-start';
import { isBlank } from './scanner';
import { ESCAPED_NULL, unescapeCell } from './tsv';

const editor = (): typeof import('./editor') => require('./editor');
const writers = (): typeof import('./writer') => require('./writer');

/** So much of the file is evidence of its decimal marks. */
const SAMPLE_SIZE = 64 * 1024;
/** So many lines of notes may stand above a table, or below its total. */
const MOST_NOTES = 20;
const CR = 13;

const plural = (count: number, word: string): string => `${count} ${word}${count === 1 ? '' : 's'}`;

/** Only whole lines, since a numeral that is cut short would show the wrong mark. */
function sampleOf(input: Input): string {
  const isWhole = input.buffered < SAMPLE_SIZE && input.ready(0) && !input.fill();
  const text = input.peek(SAMPLE_SIZE);
  return isWhole ? text : text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
}

export class CsvSource extends IndexedSource implements RecordSource, TableInput {
  readonly table: TableInput = this;
  readonly header: Header;
  readonly spelling: Spelling;
  total: Fault | undefined = undefined;
  /** If the file is edited in place: what is above its header, and the header as it came. */
  readonly preamble: string = '';
  readonly headerText: string = '';
  /** Likewise the current row as it came, and the empty rows, comments and footer that have been passed since this was emptied. */
  text = '';
  gap = '';
  protected readonly records: CsvBlock;
  private readonly reader: CsvReader;
  /** Those of the current row, unless they are still to be taken from the block. */
  private knownCells: readonly string[] | undefined = [];
  /** The next row of the block, and the line of its first. */
  private nextRow = 0;
  private firstLine = 0;
  private isIndexed = false;
  /** The last that is no note, of those that have been left. */
  private lastRow: { readonly cells: readonly string[]; readonly line: number } = { cells: [], line: 0 };
  private readonly short = { count: 0, line: 0 };
  private readonly footer: Footer | undefined;
  /** Quotes between tabs are known to be meant as quotes. */
  private trustsQuotes: boolean;

  /** Reads up to the end of the header. */
  constructor(input: Input, around: SourceContext, form: Form) {
    super(input, around);
    const { comment, inPlace, keepsText, header, footer, separator, decimal } = around.choices;
    const spelling = (this.spelling = form.spelling);
    const reader = (this.reader = new CsvReader(input, this));
    const preamble = new Preamble(reader, around, form);
    const { layout } = preamble;
    reader.scanWith(layout.separator, { comment, isTsv: spelling !== 'csv', isSpaced: layout.isSpaced });
    this.trustsQuotes = input.peek(1) === '"' || (form.basis === 'option' && separator !== undefined);
    if (inPlace || keepsText || spelling === 'tsv_escaped') reader.keptText = '';
    const cells = header === 0 ? undefined : (this.nextRecord(true) ?? []);
    const names = spelling === 'tsv_escaped' ? cells?.map(unescapeCell) : cells;
    const firstRows = sampleOf(input);
    this.header = new Header(names, layout, { firstRows, decimal }, (cause) => new InputFault(around.position, cause));
    [this.preamble, this.headerText, this.gap] = [preamble.text + this.gap, this.text, ''];
    this.footer = footer ? new Footer(reader, footer) : undefined;
    this.records = new CsvBlock(this.header, spelling);
  }

  /** Those of the current row. */
  get cells(): readonly string[] {
    return (this.knownCells ??= this.records.textsOf(this.node));
  }

  get plainText(): string {
    return this.node === NO_NODE ? this.text : this.nodeAsSpan && arena.textOf(found.start, found.end);
  }

  next(): boolean {
    this.leaveNode();
    this.knownCells = [];
    const cells = this.footer?.isReached() ? this.passFooter() : this.nextRecord(false);
    if (!cells) {
      this.noteEnd();
      return false;
    }
    if (cells.length !== this.header.columns.length) this.fitToColumns(cells);
    const isEscaped = this.spelling === 'tsv_escaped';
    const texts = (this.knownCells = isEscaped ? cells.map(unescapeCell) : cells);
    if (!isNote(texts)) this.lastRow = { cells: texts, line: this.lineNumber };
    const values: Value[] = isEscaped
      ? cells.map((cell, at) => (cell === ESCAPED_NULL ? NULL : texts[at]))
      : cells.slice();
    this.row = this.header.shape.table(values, true);
    return true;
  }

  heldLine(): true | string {
    if (!this.around.choices.keepsText) return '';
    return this.node === NO_NODE ? this.text.replace(/\r?\n?$/, '') : this.nodeAsSpan;
  }

  takeRows(most: number, take: (batch: RowBatch, count: number) => number): number {
    const { records, nextRow, input } = this;
    if (this.node === NO_NODE || input.position !== this.resumeAt || this.around.choices.comment !== undefined)
      return 0;
    const count = records.listOrdinary(nextRow, most + 1) - 1;
    const taken = count > 0 ? take(records, count) : 0;
    if (taken === 0) return 0;
    // The last is taken as any row is, which makes it the current one.
    this.nextRow += taken - 1;
    input.setLine(this.nextLine + taken - 1);
    this.takeIndexed();
    return taken;
  }

  skipBad(): boolean {
    return this.reader.skipBad();
  }

  finish(): void {
    const { count, line } = this.short;
    this.short.count = 0;
    if (count === 0) return;
    const rows = count === 1 ? 'this row has' : `${count} rows, of which this is the first, have`;
    this.around.warn('short-row', line, `${rows} fewer cells than the header, so the missing ones are empty`);
  }

  get carried(): string {
    const { header, short } = this;
    const { cells, line } = (this.node !== NO_NODE && this.lastInBlock()) || this.lastRow;
    return `${header.columns.length} ${header.marks.learned} ${short.count} ${totalIn(cells) && line}`;
  }

  get guessStart(): RecordSource['guessStart'] {
    const { header, spelling } = this;
    // Near the end of a share, a whole footer is read ahead for each row.
    if (header.lineEnd === '\r' || this.footer?.isLong) return undefined;
    return (text, isLong) => guessRowStart(text, spelling === 'csv' ? header.layout.separator : undefined, isLong);
  }

  hasMoved(): void {
    this.footer?.forget();
  }

  writer(destination: WriterTarget): RecordWriter {
    if (this.around.choices.inPlace) return new (editor().CsvEditor)(destination, this);
    return writers().mirroringWriter(destination, this);
  }

  protected canIndex(): boolean {
    const { inPlace, comment } = this.around.choices;
    // The index cannot tell which of its rows are comments, and those are no part of a footer.
    const isCountable = !this.footer || comment === undefined;
    return !inPlace && isCountable && !this.header.layout.isSpaced && this.header.columns.length > 0;
  }

  protected index(): boolean {
    const { records, input } = this;
    this.leaveNode();
    while (this.nextRow < records.rowCount && this.startOf(this.nextRow) < input.position) this.nextRow++;
    if (!this.isIndexed || this.startOf(this.nextRow) !== input.position || !records.fitsHeader) {
      records.load(input.position);
      if (this.footer) records.holdBack(this.footer.size);
      [this.isIndexed, this.nextRow, this.firstLine] = [true, 0, this.nextLine];
    }
    this.resumeAt = input.position;
    return records.ranOut && this.nextRow === records.rowCount;
  }

  protected takeIndexed(): boolean {
    const { records, nextRow } = this;
    if (nextRow === records.rowCount) return false;
    const { rows, ends } = records;
    const node = nextRow === 0 ? 0 : rows[2 * nextRow - 2];
    const last = rows[2 * nextRow];
    const nextLine = this.firstLine + rows[2 * nextRow + 1];
    const line = this.nextLine;
    if (!records.isOrdinary(node, last - node) || this.needsLook(ends[node] + 1, nextLine - line)) return false;
    this.footer?.forget();
    this.node = node;
    this.knownCells = undefined;
    this.nextRow = nextRow + 1;
    this.lineNumber = line;
    if (nextLine > line + 1) arena.hasMultilineRecords = true;
    this.input.position = this.resumeAt = ends[last] + 1;
    this.input.setLine(nextLine);
    return true;
  }

  protected override letGo(): void {
    super.letGo();
    this.leaveNode();
    this.isIndexed = false;
  }

  /** Takes what may still be asked of the current row, before its index is lost. */
  private leaveNode(): void {
    if (this.node === NO_NODE) return;
    this.knownCells = this.cells;
    this.text = this.plainText;
    this.node = NO_NODE;
    this.lastRow = this.lastInBlock() ?? this.lastRow;
  }

  private lastInBlock(): CsvSource['lastRow'] | undefined {
    const { records, firstLine } = this;
    for (let row = this.nextRow - 1; row >= Math.max(0, this.nextRow - MOST_NOTES); row--) {
      const [node, lines] = row === 0 ? [0, 0] : records.rows.subarray(2 * row - 2);
      if (!records.isOrdinary(node, records.rows[2 * row] - node)) continue;
      const cells = records.textsOf(node);
      if (!isNote(cells)) return { cells, line: firstLine + lines };
    }
    return undefined;
  }

  private get nodeAsSpan(): true {
    const { ends, rows } = this.records;
    const end = ends[rows[2 * this.nextRow - 2]];
    return span(ends[this.node] + 1, bytes[end - 1] === CR ? end - 1 : end);
  }

  private startOf(row: number): number {
    const { ends, rows } = this.records;
    return ends[row === 0 ? 0 : rows[2 * row - 2]] + 1;
  }

  private needsLook(start: number, lines: number): boolean {
    const { comment } = this.around.choices;
    if (comment !== undefined && start + comment.length <= arena.filled && hasTextAt(start, comment)) return true;
    return lines > 1 && this.header.layout.separator === '\t';
  }

  private nextRecord(isHeader: boolean): string[] | undefined {
    const { reader } = this;
    for (;;) {
      const cells = reader.read();
      if (reader.keptText !== undefined) [this.text, reader.keptText] = [reader.keptText, ''];
      if (!cells) return undefined;
      const isRow = this.spelling !== 'csv' && !isHeader && !this.footer && cells.length === this.header.names.length;
      if (isRow || !reader.scanner.isEmpty(cells)) return this.checked(cells);
      if (this.around.choices.inPlace) this.gap += this.text;
    }
  }

  private passFooter(): undefined {
    const rest = this.input.take(this.input.buffered);
    if (this.around.choices.inPlace) this.gap += rest;
    return undefined;
  }

  private checked(cells: string[]): string[] {
    const { scanner } = this.reader;
    const hasLines = scanner.innerLines > 0 && scanner.isTabbed && !this.trustsQuotes;
    if (!hasLines || !cells.some((cell) => swallowsRows(cell, cells.length))) return cells;
    throw this.reader.fault(
      "a quote here makes one cell of several rows; with --tsv a quote is text, and --csv -F '\\t' says that it is meant",
      this.lineNumber,
    );
  }

  private fitToColumns(cells: string[]): void {
    const { header } = this;
    const width = header.names.length;
    if (cells.slice(width).some((cell) => !isBlank(cell))) {
      const rule = header.isPresent ? 'the header has' : 'the first rows have';
      const mayBeHeader = this.lineNumber <= MOST_NOTES && this.around.choices.header === undefined;
      const fix = mayBeHeader ? `; if it is the header, write --header ${this.lineNumber}` : '';
      throw this.reader.bad(`this row has ${plural(cells.length, 'cell')}, but ${rule} ${width}${fix}`);
    }
    header.widenFor(cells);
    const { length } = header.columns;
    if (cells.length < length && this.reader.scanner.lineEnd === '') {
      const cause = `the last row has ${cells.length} of ${length} cells and no line end, so the file is cut short`;
      throw this.reader.bad(`${cause}; --footer 1 drops that row`);
    }
    if (cells.length < length && this.short.count++ === 0) this.short.line = this.lineNumber;
    while (cells.length < length) cells.push('');
    cells.length = length;
  }

  private noteEnd(): void {
    const { cells, line } = this.lastRow;
    const { footer, demand } = this.around.choices;
    const label = footer === 0 ? undefined : totalIn(cells);
    if (label === undefined) return;
    const cause = `the last row is labelled "${label}", and adding it up would count the others twice`;
    const fix = `--footer N drops the last N rows of each file${footer ? '' : ', and --footer 0 keeps them'}`;
    this.total = new InputFault(this.place(line), `${cause}; ${fix}`);
    if (demand?.addsUp) throw this.total;
  }
}
