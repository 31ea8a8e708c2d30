/** Draws a prompt and the text after it, wrapped to the screen. Each time it goes back to its first row and draws all. */
import type { Output } from '../../io/output';
import { glyphAt } from '../../text/width';
import { terminal } from '../terminal';

const STYLE = /\x1b\[[\d;]*m/y;

export interface Picture {
  readonly prompt: string;
  readonly continuationPrompt: string;
  readonly text: string;
  readonly cursor: number;
  readonly tabStop: number;
}

class Layout {
  /** Each but the last ends as it must for the next to follow: with nothing, if the terminal wraps by itself. */
  readonly rows = [''];
  cursor = { row: 0, column: 0 };
  private column = 0;

  constructor(
    private readonly picture: Picture,
    private readonly columns: number,
  ) {
    this.add(picture.prompt, true);
    this.add(picture.text, false);
    if (this.column >= columns) this.newRow('\r\n');
    if (picture.cursor >= picture.text.length) this.markCursor();
  }

  private add(text: string, isPrompt: boolean): void {
    for (let index = 0; index < text.length;) {
      STYLE.lastIndex = index;
      const style = isPrompt ? STYLE.exec(text)?.[0] : undefined;
      const glyph = style
        ? { length: style.length, shown: style, width: 0 }
        : glyphAt(text, index, this.column, this.picture.tabStop);
      const isBreak = text[index] === '\n';
      if (!isBreak && this.column > 0 && this.column + glyph.width > this.columns)
        this.newRow(this.column === this.columns ? '' : '\r\n');
      if (!isPrompt && index === this.picture.cursor) this.markCursor();
      if (isBreak) {
        this.newRow('\r\n');
        if (!isPrompt) this.add(this.picture.continuationPrompt, true);
      } else {
        this.rows[this.rows.length - 1] += glyph.shown;
        this.column += glyph.width;
      }
      index += glyph.length;
    }
  }

  private markCursor(): void {
    this.cursor = { row: this.rows.length - 1, column: Math.min(this.column, this.columns - 1) };
  }

  private newRow(ending: string): void {
    this.rows[this.rows.length - 1] += ending;
    this.rows.push('');
    this.column = 0;
  }
}

const move = (count: number, direction: string): string => (count > 0 ? `\x1b[${count}${direction}` : '');

export class EditorView {
  /** How far below the first row that was drawn the cursor is. */
  private cursorRow = 0;
  private drawn: Picture | undefined;

  constructor(private readonly output: Output) {}

  /** Of a text that is taller than the screen, it shows the part with the cursor, unless `whole`. */
  draw(picture: Picture, whole = false): void {
    const { rows: height, columns } = terminal.size();
    const { rows, cursor } = new Layout(picture, columns);
    const first = whole ? 0 : Math.max(0, Math.min(cursor.row, rows.length - height));
    const shown = whole ? rows : rows.slice(first, first + height);
    const back = move(first + shown.length - 1 - cursor.row, 'A');
    const text = shown.join('').replace(first + shown.length < rows.length ? /\r\n$/ : /$^/, '');
    // Clearing the first row by itself keeps tmux from pushing the whole screen into its history.
    this.output.writeControl(`${move(this.cursorRow, 'A')}\r \x1b[J\r${text}${back}\r${move(cursor.column, 'C')}`);
    this.cursorRow = cursor.row - first;
    this.drawn = picture;
  }

  /** The terminal has wrapped the rows afresh. */
  resized(): void {
    if (this.drawn)
      this.cursorRow = Math.min(new Layout(this.drawn, terminal.size().columns).cursor.row, terminal.size().rows - 1);
  }

  /** Leaves the text on the screen, with the cursor at the start of the row below. */
  finish(picture: Picture, note = ''): void {
    this.draw({ ...picture, cursor: picture.text.length }, true);
    this.output.write(`${note}\n`);
    this.forget();
  }

  /** What was drawn is gone, or is to stay where it is. */
  forget(): void {
    this.cursorRow = 0;
    this.drawn = undefined;
  }
}
