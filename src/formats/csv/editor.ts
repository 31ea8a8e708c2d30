/** Writes a CSV file that is edited in place. All that the code leaves alone goes back as it came. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { writeAtTop, type WriterTarget } from '../records';
import type { CsvSource } from './source';
import { CsvWriter, dialectOf, isSame } from './writer';

export class CsvEditor extends CsvWriter {
  private keepsHeader = false;

  constructor(
    destination: WriterTarget,
    private readonly source: CsvSource,
  ) {
    super(destination, dialectOf(source), 1);
    writeAtTop(destination, () => destination.output.write(source.preamble));
  }

  override write(value: Value): void {
    if (!(value instanceof Table))
      throw new Fault(`with -i the value must be a row or (), so that the header stays true; got ${excerpt(value)}`);
    // A column that had no name and no value so far is in the header already.
    if (this.keepsHeader) for (const name of this.source.header.columns) this.columns.add(name);
    super.write(value);
  }

  override writeHeld(): boolean {
    return false;
  }

  override endInput(): void {
    super.endInput();
    this.writeGap();
  }

  protected override writeHeader(names: readonly string[]): void {
    const { header, headerText } = this.source;
    this.keepsHeader = names.length === header.columns.length && names.every((name, at) => name === header.columns[at]);
    const hasMoved = (name: string, at: number): boolean =>
      names[at] !== name && (at >= names.length || names.includes(name));
    if (this.destination.around.choices.footer && header.columns.some(hasMoved))
      throw new Fault('-i keeps the rows of --footer as they are, so the code may not move or remove a column');
    if (this.keepsHeader) this.destination.output.write(headerText);
    else super.writeHeader(names);
  }

  protected override writeRow(cells: readonly string[]): void {
    const { header, text } = this.source;
    const lacksEnd = this.destination.top && !/[\r\n]$/.test(text);
    this.writeGap();
    if (!this.keepsHeader) super.writeRow(cells);
    else if (isSame(cells, this.source.cells)) this.destination.output.write(lacksEnd ? text + header.lineEnd : text);
    else super.writeRow(header.names.map((_, at) => cells[at] ?? ''));
  }

  private writeGap(): void {
    this.destination.output.write(this.source.gap);
    this.source.gap = '';
  }
}
