/** `--to table`: columns that line up on a terminal. The widths are the C library's, which terminals go by too. */
import { visible } from '../../syntax/printer';
import { glyphAt } from '../../text/width';
import { TabularWriter } from '../tabular-writer';

const GAP = 2;
/** With this much waiting, it is written at the widths so far. */
const MOST_WAITING_CELLS = 200_000;

interface AlignedCell {
  readonly shown: string;
  readonly width: number;
}

function measured(text: string): AlignedCell {
  if (!/[^ -~]/.test(text)) return { shown: text, width: text.length };
  const harmless = visible(text);
  let [shown, width] = ['', 0];
  for (let index = 0; index < harmless.length;) {
    const glyph = glyphAt(harmless, index, width, 1);
    shown += glyph.shown;
    width += glyph.width;
    index += glyph.length;
  }
  return { shown, width };
}

export class AlignedWriter extends TabularWriter {
  private waiting: AlignedCell[][] = [];
  private waitingCells = 0;
  private readonly widths: number[] = [];

  override get carried(): undefined {
    return undefined;
  }

  override finish(): void {
    super.finish();
    this.writeWaiting();
  }

  protected writeHeader(names: readonly string[]): void {
    this.writeRow(names);
  }

  protected writeRow(texts: readonly string[]): void {
    const cells = texts.map(measured);
    cells.forEach(({ width }, column) => (this.widths[column] = Math.max(this.widths[column] ?? 0, width)));
    this.waiting.push(cells);
    if ((this.waitingCells += cells.length + 1) > MOST_WAITING_CELLS) this.writeWaiting();
  }

  private writeWaiting(): void {
    for (const cells of this.waiting) {
      const last = cells.findLastIndex(({ shown }) => shown !== '');
      let line = '';
      for (let column = 0; column < last; column++)
        line += cells[column].shown + ' '.repeat(this.widths[column] - cells[column].width + GAP);
      this.destination.output.write(`${line}${cells[last]?.shown ?? ''}\n`);
    }
    this.waiting = [];
    this.waitingCells = 0;
  }
}
