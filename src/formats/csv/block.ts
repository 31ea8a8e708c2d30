/** The rows of a CSV file that lie in the arena's block. A row's node is the index in `ends` of the end of the row before. */
import { kernels } from '../../os/kernels';
import { arena, bytes, found, SCRATCH_END, SLACK, span } from '../../text/spans/arena';
import { beginText, keepText } from '../../text/spans/scratch';
import { Layout } from '../../values/layout';
import type { Shape } from '../../values/shape';
import type { Held } from '../../values/spans';
import type { Value } from '../../values/values';
import { CellKind, type Columns } from '../cells';
import { IndexedRecords } from '../indexed-records';
import { positionIn, type RowBatch } from '../records';
import type { Spelling } from './form';
import type { Header } from './header';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
const ABSENT = -1;

export class CsvBlock extends IndexedRecords implements RowBatch {
  /** Those of the rows of a batch. */
  private nodes = new Int32Array(0);
  /** The offset of the separator or LF after each cell. The first is the offset before the first row. */
  ends = new Int32Array(0);
  /** For each row, the cells and the line ends that there have been up to its end. */
  rows = new Int32Array(0);
  rowCount = 0;
  /** The kernel stopped at the end of the block, and not at an irregular row. */
  ranOut = false;
  private width = 0;
  private readonly separator: number;
  /** The byte that starts a quoted cell, if any does. */
  private readonly quote: number;
  private shape: Shape;
  private layout: Layout;
  private target: { readonly columns: Columns; readonly size: number; readonly numbers: number[] } | undefined;

  constructor(
    readonly header: Header,
    readonly spelling: Spelling,
  ) {
    super();
    this.separator = header.layout.separator.charCodeAt(0);
    this.quote = spelling === 'csv' ? QUOTE : ABSENT;
    this.layout = Layout.of((this.shape = header.shape), true);
  }

  get fitsHeader(): boolean {
    return this.width === this.header.columns.length;
  }

  /** Indexes the block from an offset on. */
  load(from: number): void {
    const room = arena.filled + SLACK;
    if (this.ends.length < room) [this.ends, this.rows] = [new Int32Array(room), new Int32Array(2 * room)];
    const { ends, rows, separator } = this;
    const count = kernels().index_csv(
      bytes,
      from,
      arena.filled,
      separator,
      Number(this.quote === QUOTE),
      ends.subarray(1),
      rows,
    );
    ends[0] = from - 1;
    this.ranOut = count >= 0;
    this.rowCount = count >= 0 ? count : ~count;
    this.forgetMarks();
    if (this.fitsHeader) return;
    this.width = this.header.columns.length;
    this.layout = Layout.of((this.shape = this.header.shape), true);
    this.target = undefined;
  }

  /** Leaves out so many rows at the end, and any among them that might not count as one. */
  holdBack(count: number): void {
    const { rows } = this;
    for (; count > 0 && this.rowCount > 0; this.rowCount--) {
      const node = this.rowCount === 1 ? 0 : rows[2 * this.rowCount - 4];
      if (this.isOrdinary(node, rows[2 * this.rowCount - 2] - node)) count--;
    }
  }

  /** Whether the row that starts at a node has just the header's columns, some text, and nothing to unescape. */
  isOrdinary(node: number, cellCount: number): boolean {
    const { ends, width, separator } = this;
    if (cellCount !== width && !this.endsInEmptyCells(node, cellCount)) return false;
    let at = ends[node] + 1;
    const end = ends[node + width];
    if (this.spelling === 'tsv_escaped')
      for (let each = at; each < end; each++) if (bytes[each] === BACKSLASH) return false;
    while (at < end && (bytes[at] <= SPACE || bytes[at] === separator || bytes[at] === QUOTE)) at++;
    return at < end;
  }

  /** Makes a batch of the ordinary rows of one line each that follow one another from a row on, which is not the first. */
  listOrdinary(first: number, most: number): number {
    if (this.nodes.length < most) this.nodes = new Int32Array(2 * most);
    const { rows, nodes } = this;
    const end = Math.min(first + most, this.rowCount);
    let row = first;
    for (; row < end && rows[2 * row + 1] === rows[2 * row - 1] + 1; row++) {
      const node = (nodes[row - first] = rows[2 * row - 2]);
      if (!this.isOrdinary(node, rows[2 * row] - node)) break;
    }
    return row - first;
  }

  findCells(field: string | number, count: number, edges: Int32Array): number {
    const position = positionIn(this.shape, field);
    for (let row = 0; row < count; row++) {
      if (position < 0 || !this.cell(this.nodes[row] + position)) return row;
      edges[2 * row] = found.start;
      edges[2 * row + 1] = found.end;
    }
    return count;
  }

  textsOf(node: number): string[] {
    const texts = [];
    for (let column = 0; column < this.width; column++) texts.push(this.textOf(node + column));
    return texts;
  }

  isTable(): boolean {
    return true;
  }

  isFixed(): boolean {
    return true;
  }

  spread(node: number, columns: Columns): boolean {
    const numbers = this.numbersIn(columns);
    if (numbers.length < this.width || this.markOf(node) !== 0) return false;
    if (numbers.length < columns.kinds.length) columns.kinds.fill(CellKind.Absent);
    for (let column = 0; column < numbers.length; column++) {
      if (!this.cell(node + column)) return false;
      columns.put(numbers[column], CellKind.Untyped);
    }
    return true;
  }

  cellAt(node: number, position: number): Held {
    return this.cell(node + position) ?? this.textOf(node + position);
  }

  /** Some cells, as the file has them. A cell's number is its row's node plus its position. */
  stretch(first: number, last: number): true {
    return span(this.ends[first] + 1, this.endOf(last));
  }

  /** A cell as the file has it, but without quotes that it can do without. */
  withNeededQuotes(cell: number): true {
    const start = this.ends[cell] + 1;
    const end = this.endOf(cell);
    return bytes[start] === this.quote && !this.needsQuotes(start + 1, end - 1)
      ? span(start + 1, end - 1)
      : span(start, end);
  }

  protected sizeAsRead(): number {
    return this.width;
  }

  protected memberAsRead(node: number, name: string): Held | undefined {
    const column = this.shape.positionOf(name);
    return column === ABSENT ? null : this.cell(node + column);
  }

  protected elementAsRead(node: number, index: number): Held | undefined {
    const column = index < 0 ? index + this.width : index;
    return column >= 0 && column < this.width ? this.cell(node + column) : null;
  }

  protected layoutAsRead(): Layout {
    return this.layout;
  }

  protected build(node: number): Value {
    return this.shape.table(this.textsOf(node), true);
  }

  private textOf(cell: number): string {
    const start = this.ends[cell] + 1;
    const end = this.endOf(cell);
    if (bytes[start] !== this.quote) return arena.textOf(start, end);
    const text = arena.textOf(start + 1, end - 1);
    return text.includes('"') ? text.replaceAll('""', '"') : text;
  }

  private endsInEmptyCells(node: number, cellCount: number): boolean {
    const { ends, width } = this;
    return cellCount > width && this.endOf(node + cellCount - 1) - ends[node + width] === cellCount - width;
  }

  private endOf(cell: number): number {
    const end = this.ends[cell + 1];
    return bytes[end - 1] === CR ? end - 1 : end;
  }

  private cell(cell: number): true | undefined {
    const start = this.ends[cell] + 1;
    return bytes[start] === this.quote ? this.unquote(start + 1, this.endOf(cell) - 1) : span(start, this.endOf(cell));
  }

  private unquote(start: number, end: number): true | undefined {
    let at = start;
    while (bytes[at] !== QUOTE) at++;
    if (at === end) return span(start, end);
    let to = beginText();
    if (to + end - start > SCRATCH_END) return undefined;
    for (at = start; at < end; at += bytes[at] === QUOTE ? 2 : 1) bytes[to++] = bytes[at];
    return keepText(to);
  }

  private needsQuotes(start: number, end: number): boolean {
    for (let at = start; at < end; at++)
      if (bytes[at] === this.separator || bytes[at] === QUOTE || bytes[at] === LF) return true;
    return false;
  }

  /** The place of each of the file's columns among others. It is too short if one has none. */
  private numbersIn(columns: Columns): number[] {
    const { target } = this;
    if (target?.columns === columns && target.size === columns.names.length) return target.numbers;
    const numbers = this.header.columns.flatMap((name) => columns.numberOf(name) ?? []);
    this.target = { columns, size: columns.names.length, numbers };
    return numbers;
  }
}
