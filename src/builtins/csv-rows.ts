/** The rows of a table as people save it, each as a `Table` from column name to text. docs/data.md has the rules. */
import { CsvReader } from '../io/csv-reader';
import { decodeInput } from '../io/decoding';
import type { Input } from '../io/input';
import { Fault } from '../os/fault';
import type { Interpreter } from '../runtime/interpreter';
import { DecimalMarks } from '../text/csv/decimal-marks';
import { findLayout, type Layout } from '../text/csv/layout';
import { checkSeparator, countLineBreaks, isBlank, isBlankRecord, trimCell } from '../text/csv/scanner';
import { UndeclaredText } from '../text/csv/undeclared-text';
import { EncodingFault } from '../text/encodings';
import { Table } from '../values/table';

const SEPARATOR_LINE = /^("?)sep=([^"\r\n])\1[,;\t]*(?:\r\n?|\n|$)/i;
const MOST_SPELLINGS = 1000;

/** The table that was read last, which `number` consults. */
export class CurrentTable {
  rows: CsvRows | undefined;
}

const foldName = (name: string): string => Buffer.from(trimCell(name), 'latin1').toString().normalize().toLowerCase();
const plural = (count: number): string => `${count} ${count === 1 ? 'cell' : 'cells'}`;

export class CsvRows {
  readonly columns: readonly string[];
  readonly separator: string;
  readonly lineEnd: string;
  /** The text above the header. */
  readonly preamble: string;
  /** Those of the current row. */
  cells: readonly string[] = [];
  private readonly reader: CsvReader;
  private readonly undeclared: UndeclaredText | undefined;
  /** Counts the unnamed cells at the header's end, which are not columns. */
  private readonly width: number;
  private readonly template = new Table();
  private readonly spellings = new Map<string, string | undefined>();
  private readonly firstRows: string;
  private marks: DecimalMarks | undefined;

  /** Reads up to the end of the header. */
  constructor(vm: Interpreter, input: Input, separator?: string) {
    const { encoding, mark } = decodeInput(input);
    this.undeclared = encoding || mark ? undefined : new UndeclaredText();
    const reader = (this.reader = new CsvReader(input));
    const layout = this.settleLayout(separator === undefined ? undefined : checkSeparator(separator));
    const above = input.take(layout.offset);
    reader.line = 1;
    [this.preamble] = this.decode([above]);
    reader.nextLine += countLineBreaks(above);
    if (layout.rival) {
      const both = [layout.separator, layout.rival].map((text) => JSON.stringify(text)).join(' or ');
      throw reader.fault(`the separator could be ${both}; name it with -F or a first line of sep=`, reader.nextLine);
    }
    reader.separateBy((this.separator = layout.separator));
    reader.scanner.isSpaced = !!layout.isSpaced;
    const names = (this.nextRecord() ?? []).map(trimCell);
    this.lineEnd = reader.scanner.lineEnd || '\n';
    this.width = names.length;
    while (names.at(-1) === '') names.pop();
    this.columns = names;
    this.defineColumns();
    this.firstRows = input.text.slice(input.position);
    vm.state(CurrentTable).rows = this;
  }

  /** Where the current row starts. */
  get lineNumber(): number {
    return this.reader.line;
  }

  get foundEncoding(): string | undefined {
    return this.undeclared?.encoding;
  }

  get decimalMarks(): DecimalMarks {
    return (this.marks ??= new DecimalMarks(this.firstRows, this.separator, true));
  }

  next(): Table | undefined {
    const cells = this.nextRecord();
    if (cells && (cells.length !== this.width || cells.length !== this.columns.length)) this.fitToColumns(cells);
    this.cells = cells ?? [];
    return cells && this.template.withValues(cells);
  }

  /** An error at the current row. */
  fault(cause: string): Fault {
    return this.reader.fault(cause);
  }

  private settleLayout(given: string | undefined): Layout {
    const { reader } = this;
    for (let isWhole = false; ; isWhole = !reader.readMore()) {
      const text = reader.input.text.slice(reader.input.position);
      if (/^(?:\0[^\0]\0|[^\0]\0[^\0]\0)/.test(text))
        throw reader.fault('this looks like UTF-16 without a byte-order mark; name the encoding', 1);
      const [line = '', , declared] = SEPARATOR_LINE.exec(text) ?? [];
      const layout = findLayout(text.slice(line.length), isWhole, given ?? declared);
      if (layout) return { ...layout, offset: layout.offset + line.length };
    }
  }

  private nextRecord(): string[] | undefined {
    for (;;) {
      const cells = this.reader.read();
      if (!cells) return undefined;
      if (!isBlankRecord(cells)) return this.reader.scanner.isAscii ? cells : this.decode(cells);
    }
  }

  private decode(cells: string[]): string[] {
    try {
      return this.undeclared?.decode(cells) ?? cells;
    } catch (error) {
      throw error instanceof EncodingFault ? this.fault(`${error.reason}; name the encoding`) : error;
    }
  }

  private defineColumns(): void {
    const { template, columns } = this;
    columns.forEach((name, index) => {
      if (template.get(name) !== undefined) {
        const both = `columns ${columns.indexOf(name) + 1} and ${index + 1}`;
        throw this.fault(name === '' ? `${both} have no name` : `duplicate column name "${name}", in ${both}`);
      }
      template.set(name, '');
    });
    template.respell = (name) => this.columnLike(name);
  }

  private columnLike(name: string): string | undefined {
    const { spellings } = this;
    if (spellings.has(name)) return spellings.get(name);
    const folded = foldName(name);
    const [column, other] = this.columns.filter((candidate) => foldName(candidate) === folded);
    if (other !== undefined) throw this.fault(`"${name}" could be the column "${column}" or "${other}"`);
    if (spellings.size < MOST_SPELLINGS) spellings.set(name, column);
    return column;
  }

  private fitToColumns(cells: string[]): void {
    const { length } = this.columns;
    if (cells.length < length || cells.length > this.width)
      throw this.fault(`this row has ${plural(cells.length)}, but the header has ${length}`);
    const stray = cells.splice(length).findIndex((cell) => !isBlank(cell));
    if (stray >= 0) throw this.fault(`column ${length + stray + 1} has a value, but no name in the header`);
  }
}
