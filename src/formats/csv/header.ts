/** The columns of a CSV file. */
import type { Fault } from '../../os/fault';
import { Shape } from '../../values/shape';
import type { Schema } from '../../values/table';
import { distinctNames } from '../cells';
import { TableMarks } from '../numerals/marks';
import type { DecimalMark } from '../numerals/spelling';
import { sampleRows, type TableLayout } from './layout';
import { foldName, isBlank, trimCell } from './scanner';

const MOST_SPELLINGS = 1000;

export class Header implements Schema {
  /** A name for each cell of the header, and those names as the file has them. */
  readonly names: readonly string[];
  readonly given: readonly string[];
  /** The first names: all but the unnamed ones at the end that have had no value. */
  columns: readonly string[] = [];
  shape = Shape.rootedIn([]);
  readonly marks: TableMarks;
  private readonly spellings = new Map<string, string | undefined>();
  private folded: Map<string, string[]> | undefined = undefined;

  readonly lineEnd: string;
  readonly isPresent: boolean;

  /** `cells` is undefined if the file has no header. `fault` places an error at the current row. */
  constructor(
    cells: readonly string[] | undefined,
    readonly layout: TableLayout,
    { firstRows, decimal }: { readonly firstRows: string; readonly decimal: DecimalMark | undefined },
    private readonly fault: (cause: string) => Fault,
  ) {
    const { separator } = layout;
    this.lineEnd = layout.lineEnd || '\n';
    this.isPresent = cells !== undefined;
    this.marks = new TableMarks(decimal, separator === ';', {
      text: firstRows,
      rows: () => sampleRows(firstRows, separator, true, Infinity).map((row) => row.cells.map(trimCell)),
    });
    const sample = [layout.header, ...layout.rows];
    this.given = cells?.map(trimCell) ?? new Array(Math.max(...sample.map(({ length }) => length))).fill('');
    const named = this.given.filter((name) => name !== '');
    const positions = this.given.flatMap((name, at) => (name === '' ? [`${at + 1}`] : []));
    const distinct = distinctNames([...named, ...positions]);
    let [nextNamed, nextUnnamed] = [0, named.length];
    this.names = this.given.map((name) => distinct[name === '' ? nextUnnamed++ : nextNamed++]);
    for (const row of sample) this.widenFor(row);
  }

  /** Makes a column of each cell that is under the header and has a value. */
  widenFor(cells: readonly string[]): void {
    const count = cells.slice(0, this.names.length).findLastIndex((cell) => !isBlank(cell)) + 1;
    if (count <= this.columns.length) return;
    this.columns = this.names.slice(0, count);
    this.spellings.clear();
    this.folded = undefined;
    this.shape = Shape.rootedIn(this.columns, this);
  }

  /** The number of the column that a name stands for, or -1. */
  numberOf(name: string): number {
    return this.shape.positionOf(name);
  }

  private byFoldedName(): Map<string, string[]> {
    if (this.folded) return this.folded;
    const folded = (this.folded = new Map<string, string[]>());
    for (const column of this.columns)
      folded.set(foldName(column), [...(folded.get(foldName(column)) ?? []).slice(0, 1), column]);
    return folded;
  }

  /** The names as the file has them, if they are the first of its own. */
  asGiven(names: readonly string[]): readonly string[] {
    return this.isPresent ? names.map((name, at) => (name === this.names[at] ? this.given[at] : name)) : names;
  }

  /** The column that a name is another spelling of. A header that is written as a comment also answers without its `#`. */
  columnLike(name: string): string | undefined {
    const { spellings, columns, given } = this;
    if (spellings.has(name)) return spellings.get(name);
    const folded = foldName(name);
    const like = (spelling: string): string[] =>
      spelling === ''
        ? columns.filter((_, at) => foldName(given[at]) === '')
        : (this.byFoldedName().get(spelling) ?? []);
    const [column = like(`#${folded}`)[0] ?? like(`# ${folded}`)[0], other] = like(folded);
    if (other !== undefined) throw this.fault(`"${name}" could be the column "${column}" or "${other}"`);
    if (spellings.size === MOST_SPELLINGS + 2 * columns.length) spellings.clear();
    spellings.set(name, column);
    return column;
  }
}
