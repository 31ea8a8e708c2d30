/** Writes rows that were read from lines as those lines, with only the cells that have changed spelt anew. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { borrowArea } from '../../text/bytes';
import { found } from '../../text/spans/arena';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { cellText } from '../cells';
import { type RecordWriter, writeAtTop, type WriterTarget } from '../records';
import { LineCells } from './cells';
import type { ParsedLineSource } from './source';

/** How a format writes its rows back. */
export interface Rewriting {
  /** For records that cannot be their lines. */
  writer(destination: WriterTarget): RecordWriter;
  /** Whether what that writes is in the format too. */
  readonly keepsFormat?: boolean;
  /** What stands above lines that are copied. */
  readonly heading?: string;
  /** The line with other text in place of a cell, which lies from `start` to `end`. Undefined if it can have no such cell. */
  replaced?(line: string, start: number, end: number, text: string, name: string): string | undefined;
}

export class RowLineWriter implements RecordWriter {
  private readonly other: RecordWriter;
  private isBegun = false;

  constructor(
    private readonly destination: WriterTarget,
    private readonly rewriting: Rewriting,
  ) {
    this.other = rewriting.writer(destination);
  }

  get carried(): string | undefined {
    return this.other.carried;
  }

  get writesAtOnce(): boolean | undefined {
    return this.other.writesAtOnce;
  }

  copy(): boolean {
    const { source } = this;
    if (!source) return false;
    this.endInput();
    const { output } = this.destination;
    if (source.heldLine() !== true) output.write(source.lines.withEnding(source.text));
    else {
      output.writeSpan(found.start, found.end);
      source.lines.endAmongSpans(output);
    }
    return true;
  }

  write(value: Value): void {
    const { source, rewriting, destination } = this;
    const line = source && value instanceof Table && rewriting.replaced && this.patched(source, value);
    if (line) return destination.output.write(source.lines.withEnding(line));
    if (destination.around.choices.inPlace && !(rewriting.keepsFormat && value instanceof Table))
      throw new Fault(`with -i the value must be a row that this format can hold, or (); got ${excerpt(value)}`);
    this.isBegun = true;
    this.other.write(value);
  }

  endInput(): void {
    const { destination, isBegun } = this;
    this.isBegun = true;
    if (!isBegun) writeAtTop(destination, () => destination.output.write(this.rewriting.heading ?? ''));
  }

  finish(): void {
    this.other.finish();
  }

  /** Unless a later file has another format. */
  private get source(): ParsedLineSource | undefined {
    const source = this.destination.around.source as ParsedLineSource;
    return source.rewriting?.writer === this.rewriting.writer ? source : undefined;
  }

  private patched({ text, parser }: ParsedLineSource, row: Table): string | undefined {
    const [copy, cells] = [borrowArea(text), new LineCells()];
    if (!parser.parse(copy, 0, text.length, cells)) return undefined;
    const [old, names, values] = [cells.textsIn(copy), cells.layout.shape!.keys, row.values()];
    if (row.size !== names.length || row.keys().some((key, at) => key !== names[at])) return undefined;
    let line: string | undefined = text;
    for (let at = values.length - 1; at >= 0 && line !== undefined; at--) {
      if (values[at] instanceof Table) return undefined;
      const cell = cellText(values[at]);
      if (cell !== old[at]) line = this.rewriting.replaced!(line, ...cells.edgesOf(at), cell, names[at]);
    }
    return line;
  }
}
