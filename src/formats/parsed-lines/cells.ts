/** What a format whose records are lines has to supply: a parser that finds the cells of one. */
import { type LogKernel } from '../../os/kernels';
import type { Area } from '../../text/bytes';
import { span } from '../../text/spans/arena';
import type { Layout } from '../../values/layout';
import type { Base } from '../../values/spans';

/** The line is not in the format. */
export class BadLine {
  constructor(readonly cause: string) {}
}

/** The cells of lines, one line after another. A line's node is where its own start. */
export class LineCells implements Base {
  slot = 0;
  /** These three are those of the line that is being parsed. */
  layout!: Layout;
  node = 0;
  /** By position, the cells that are not just their bytes, such as those with escapes. */
  texts: string[] | undefined = undefined;
  private edges = new Int32Array(64);

  put(cell: number, start: number, end: number): void {
    const at = this.node + 2 * cell;
    if (at >= this.edges.length) this.grow(at);
    this.edges[at] = start;
    this.edges[at + 1] = end;
  }

  putText(cell: number, text: string): void {
    (this.texts ??= [])[cell] = text;
  }

  cellAt(node: number, position: number): true {
    return span(this.edges[node + 2 * position], this.edges[node + 2 * position + 1]);
  }

  edgesOf(cell: number): [start: number, end: number] {
    return [this.edges[this.node + 2 * cell], this.edges[this.node + 2 * cell + 1]];
  }

  textsIn({ bytes }: Area): string[] {
    return this.layout.origins.map((cell) => this.texts?.[cell] ?? bytes.latin1Slice(...this.edgesOf(cell)));
  }

  private grow(least: number): void {
    const old = this.edges;
    (this.edges = new Int32Array(4 * least)).set(old);
  }
}

export interface LineParser {
  /** It finds the same cells as `parse`, but only in regular lines. */
  readonly kernel?: LogKernel;
  /** False for a line that is to be passed over. */
  parse(area: Area, start: number, end: number, cells: LineCells): boolean;
}
