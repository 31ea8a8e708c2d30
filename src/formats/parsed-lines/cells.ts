/** What a format whose records are lines has to supply: a parser that finds the cells of one. */
import type { Area } from '../../text/bytes';
import { Layout } from '../../values/layout';
import type { Shape } from '../../values/shape';

/** The line is not in the format. */
export class BadLine {
  constructor(readonly cause: string) {}
}

export class LineCells {
  layout!: Layout;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For a cell that is not just its bytes, such as one with escapes. */
  readonly texts: (string | undefined)[] = [];

  put(cell: number, start: number, end: number, text?: string): void {
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.texts[cell] = text;
  }

  textsIn({ bytes }: Area): string[] {
    return this.layout.origins.map((_, at) => this.texts[at] ?? bytes.latin1Slice(this.starts[at], this.ends[at]));
  }
}

export interface LineParser {
  /** False for a line that is to be passed over. */
  parse(area: Area, start: number, end: number, cells: LineCells): boolean;
}

export function rowLayout(shape: Shape): Layout {
  return new Layout(shape, Layout.ofOwn(shape, shape.size).origins, true);
}

export function isBlankLine({ bytes }: Area, start: number, end: number): boolean {
  while (start < end && bytes[start] <= 32) start++;
  return start === end;
}
