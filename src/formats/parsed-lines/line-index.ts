/** The cells that a kernel has found in the regular lines of the block. Lines with the same keys have one *form*. */
import type { LogKernel } from '../../os/kernels';
import { area, arena, BLOCK_END, lineEnds, SLACK, span } from '../../text/spans/arena';
import { firstAtLeast } from '../../text/spans/block-index';
import { endOfLine } from '../../text/spans/reading';
import type { Layout } from '../../values/layout';
import type { Base } from '../../values/spans';
import { positionIn, type RowBatch } from '../records';
import { LineCells, type LineParser } from './cells';

const startOf = (line: number): number => (line === 0 ? 0 : lineEnds[line - 1] + 1);

export class LineIndex implements Base, RowBatch {
  slot = 0;
  /** The line that was last looked up. A batch is of those after it. */
  line = 0;
  /** For each line, the first that has its form or else -1, and its node. */
  private readonly lines = new Int32Array(2 * BLOCK_END);
  private readonly edges = new Int32Array(BLOCK_END + SLACK);
  private generation = -1;
  private form = -1;
  private layout!: Layout;
  private readonly layouts = new Map<number, Layout>();
  private readonly cells = new LineCells();

  constructor(
    private readonly kernel: LogKernel,
    private readonly parser: LineParser,
  ) {}

  get node(): number {
    return this.lines[2 * this.line + 1];
  }

  /** That of the line which starts at an offset, if it is regular. */
  lookUp(start: number): Layout | undefined {
    if (this.generation !== arena.generation) this.build();
    if (lineEnds[this.line++] + 1 !== start) this.line = firstAtLeast(lineEnds, start, 0, arena.lineCount);
    return startOf(this.line) === start ? this.layoutOf(this.line) : undefined;
  }

  /** How many of the lines after that one are regular. */
  countRegular(most: number): number {
    let count = 0;
    while (count < most && this.lines[2 * (this.line + 1 + count)] >= 0) count++;
    return count;
  }

  cellAt(node: number, position: number): true {
    return span(this.edges[node + 2 * position], this.edges[node + 2 * position + 1]);
  }

  findCells(field: string | number, count: number, found: Int32Array): number {
    const { lines, edges } = this;
    for (let row = 0, line = this.line + 1, form = -1, position = 0; row < count; row++, line++) {
      if (lines[2 * line] !== form) position = positionIn(this.layoutOf(line)!.shape!, field);
      if (position < 0) return row;
      form = lines[2 * line];
      found[2 * row] = edges[lines[2 * line + 1] + 2 * position];
      found[2 * row + 1] = edges[lines[2 * line + 1] + 2 * position + 1];
    }
    return count;
  }

  private build(): void {
    this.kernel(area.bytes, lineEnds, arena.lineCount, this.lines, this.edges);
    this.generation = arena.generation;
    this.layouts.clear();
    this.form = -1;
    this.line = 0;
  }

  /** The parser names the keys of a form. */
  private layoutOf(line: number): Layout | undefined {
    const form = this.lines[2 * line];
    if (form < 0) return undefined;
    if (form === this.form) return this.layout;
    if (!this.layouts.has(form)) {
      this.parser.parse(area, startOf(form), endOfLine(startOf(form), lineEnds[form] + 1), this.cells);
      this.layouts.set(form, this.cells.layout);
    }
    this.form = form;
    return (this.layout = this.layouts.get(form)!);
  }
}
