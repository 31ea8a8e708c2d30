/** What tables show of their decimal marks. Few programs ask, so their first rows are only examined on demand. */
import { type DecimalMark, markShownBy, readNumeral } from './spelling';

export interface Sample {
  readonly text: string;
  /** Of trimmed cells. */
  rows(): readonly (readonly string[])[];
}

/** The samples of more tables than this are examined, and let go. */
const MOST_WAITING = 100;
const MAY_SHOW_COMMA = /\d,\d|\d\.\d{3}\.\d/;

function only(marks: ReadonlySet<DecimalMark>): DecimalMark | undefined {
  return marks.size === 1 ? [...marks][0] : undefined;
}

export class TableMarks {
  private readonly byColumn: Set<DecimalMark>[] = [];
  private readonly inTable = new Set<DecimalMark>();
  /** The columns with a numeral that could have either mark. */
  private readonly doubtful = new Set<number>();
  /** Those in which the program has been given one with a decimal point, for want of any sign of a comma. */
  private readonly presumed = new Set<number>();
  /** The program has taken a cell with a decimal comma for a number. */
  hasReadComma = false;
  /** The columns and marks that the program has come upon, as against those of the sample. */
  private readonly met = new Set<string>();
  private sampleMayShowComma: boolean | undefined = undefined;

  /** `named` is the mark that the user has named. Semicolons are what spreadsheets use where the comma is taken. */
  constructor(
    readonly named: DecimalMark | undefined,
    private readonly hasSemicolons: boolean,
    private sample: Sample | undefined,
  ) {}

  get shown(): ReadonlySet<DecimalMark> {
    const { sample } = this;
    this.sample = undefined;
    for (const cells of sample?.rows() ?? []) cells.forEach((cell, column) => this.noteCell(column, cell));
    return this.named ? new Set([this.named]) : this.inTable;
  }

  /** Changes whenever the program has found out more. */
  get learned(): string {
    return `${this.met.size} ${this.presumed.size} ${this.hasReadComma}`;
  }

  get mayShowComma(): boolean {
    if (!this.sample || this.named) return this.shown.has(',');
    return (this.sampleMayShowComma ??= MAY_SHOW_COMMA.test(this.sample.text));
  }

  get hasOnlyCommas(): boolean {
    return this.mayShowComma && only(this.shown) === ',';
  }

  /** Whether `1.250` may be thousands, where its own column shows no mark. */
  get mayGroupByPoints(): boolean {
    return this.hasOnlyCommas || (this.hasSemicolons && this.shown.size === 0);
  }

  /** It has semicolons, and a numeral such as `1.250`, but nothing that shows a mark. */
  get isUndecided(): boolean {
    return this.hasSemicolons && this.shown.size === 0 && this.doubtful.size > 0;
  }

  /** Whether its commas are decimal marks beyond doubt. A lone `1,5` may be a list. */
  get hasSureCommas(): boolean {
    if (!this.hasOnlyCommas) return false;
    const isShownForAll = this.doubtful.size > 0 && [...this.doubtful].every((at) => this.inColumn(at).size > 0);
    return !!this.named || this.hasSemicolons || this.hasReadComma || isShownForAll;
  }

  /** Whether a real that is written among its cells gets a decimal comma. */
  get writesCommas(): boolean {
    return this.hasOnlyCommas && (!!this.named || this.hasSemicolons || this.hasReadComma);
  }

  /** Returns false if the mark overturns what has been presumed of the column. */
  note(column: number, mark: DecimalMark): boolean {
    this.met.add(column + mark);
    this.add(column, mark);
    return mark === '.' || !this.presumed.has(column);
  }

  /** The mark of a cell such as 1,234 or 1.234, if the table shows it. */
  settle(column: number, hasComma: boolean): DecimalMark | undefined {
    const { named, shown } = this;
    if (named) return named;
    if (this.inColumn(column).size > 0) return only(this.inColumn(column));
    if (hasComma) return only(shown);
    if (this.hasSemicolons && only(shown) !== '.') return only(shown);
    if (shown.has(',')) return undefined;
    this.presumed.add(column);
    return '.';
  }

  private add(column: number, mark: DecimalMark): void {
    this.inColumn(column).add(mark);
    this.inTable.add(mark);
  }

  private inColumn(column: number): Set<DecimalMark> {
    return (this.byColumn[column] ??= new Set());
  }

  private noteCell(column: number, cell: string): void {
    if (!cell.includes(',') && !cell.includes('.')) return;
    const interpretations = readNumeral(cell);
    const mark = markShownBy(interpretations);
    if (mark) this.add(column, mark);
    else if (interpretations['.'] !== interpretations[',']) this.doubtful.add(column);
  }
}

/** The marks of all the tables that have been read, for a numeral whose column is not known. */
export class AgreedMarks {
  /** By `--decimal`, or by the option of a `foreach_row` while that runs. */
  named: DecimalMark | undefined = undefined;
  private readonly tables = new Set<TableMarks>();
  /** What those have shown that have been let go. */
  private readonly earlier = new Set<DecimalMark>();
  private wereCommasSure = false;
  private last: TableMarks | undefined = undefined;

  get hasTables(): boolean {
    return this.tables.size > 0;
  }

  get hasSureCommas(): boolean {
    if (this.named) return this.named === ',';
    return (this.wereCommasSure || [...this.tables].some((table) => table.hasSureCommas)) && only(this.shown) === ',';
  }

  add(table: TableMarks): void {
    if (this.tables.size === MOST_WAITING && !this.tables.has(table)) {
      for (const each of this.tables) {
        if (!this.earlier.has('.') || each.mayShowComma) for (const mark of each.shown) this.earlier.add(mark);
        this.wereCommasSure ||= each.hasSureCommas;
      }
      this.tables.clear();
    }
    this.tables.add((this.last = table));
  }

  /** All that counts of the tables that are finished: every one, or all but the last. */
  shownBefore(isLastOpen: boolean): string {
    const marks = new Set(this.earlier);
    let areCommasSure = this.wereCommasSure;
    for (const table of this.tables) {
      if (isLastOpen && table === this.last) continue;
      if (!marks.has('.') || table.mayShowComma) for (const mark of table.shown) marks.add(mark);
      areCommasSure ||= table.hasSureCommas;
    }
    return `${this.hasTables} ${marks.has('.')} ${marks.has(',')} ${areCommasSure}`;
  }

  /** A numeral has been read with a decimal comma. */
  noteComma(): void {
    this.last!.hasReadComma = true;
  }

  /** As for one table. */
  settle(hasComma: boolean): DecimalMark | undefined {
    if (hasComma) return only(this.shown);
    const showsComma =
      this.earlier.has(',') || [...this.tables].some((each) => each.mayShowComma && each.shown.has(','));
    if (!showsComma) return this.last?.isUndecided ? undefined : '.';
    return this.hasSureCommas ? ',' : undefined;
  }

  private get shown(): Set<DecimalMark> {
    return new Set([...this.earlier, ...[...this.tables].flatMap((table) => [...table.shown])]);
  }
}
