/** `--to table`: columns that line up. On a terminal, numbers are on the right, and the table fits the width. */
import { terminal } from '../../terminal/terminal';
import { readNumeral } from '../numerals/spelling';
import { TabularWriter } from '../tabular-writer';
import { type AlignedCell, ELLIPSIS, fitted, measured } from './cells';
import { fitTo, GAP, type Needs } from './fitting';

/** With this much waiting, it is written at the widths so far. */
const MOST_WAITING_CELLS = 200_000;

const isNumeral = (text: string): boolean => Object.values(readNumeral(text)).some(Boolean);

export class AlignedWriter extends TabularWriter {
  private waiting: AlignedCell[][] = [];
  private waitingCells = 0;
  private readonly needs: Needs[] = [];
  private leftOut = 0;

  override get carried(): undefined {
    return undefined;
  }

  override finish(): void {
    super.finish();
    this.writeWaiting();
    const { leftOut } = this;
    if (leftOut > 0)
      this.destination.output.write(
        `${ELLIPSIS} and ${leftOut} more column${leftOut > 1 ? 's' : ''}, which a pipe would get\n`,
      );
  }

  protected writeHeader(names: readonly string[]): void {
    this.add(names, (needs, { width }) => (needs.title = width));
  }

  protected writeRow(texts: readonly string[]): void {
    const { output, around } = this.destination;
    this.add(texts, (needs, { shown, width }) => {
      if (!output.isTerminal || shown === '' || around.choices.nullTexts?.includes(shown)) return;
      if (isNumeral(shown)) needs.number = Math.max(needs.number, width);
      else needs.hasText = true;
    });
  }

  private add(texts: readonly string[], note: (needs: Needs, cell: AlignedCell) => void): void {
    const cells = texts.map(measured);
    cells.forEach((cell, column) => {
      const needs = (this.needs[column] ??= { whole: 0, number: 0, title: 0, hasText: false });
      needs.whole = Math.max(needs.whole, cell.width);
      note(needs, cell);
    });
    this.waiting.push(cells);
    if ((this.waitingCells += cells.length + 1) > MOST_WAITING_CELLS) this.writeWaiting();
  }

  private writeWaiting(): void {
    const { needs } = this;
    const { output } = this.destination;
    const { widths, gap } = output.isTerminal
      ? fitTo(needs, terminal.size().columns)
      : { widths: needs.map(({ whole }) => whole), gap: GAP };
    this.leftOut = Math.max(this.leftOut, needs.length - widths.length);
    for (const cells of this.waiting) {
      const last = cells.findLastIndex(({ shown }, column) => shown !== '' && column < widths.length);
      let line = '';
      for (let column = 0; column <= last; column++) {
        const isOnRight = needs[column].number > 0 && !needs[column].hasText;
        const isBare = column === last && !isOnRight && cells[column].width <= widths[column];
        line +=
          ' '.repeat(column > 0 ? gap : 0) +
          (isBare ? cells[column].shown : fitted(cells[column], widths[column], isOnRight));
      }
      output.write(`${line}\n`);
    }
    this.waiting = [];
    this.waitingCells = 0;
  }
}
