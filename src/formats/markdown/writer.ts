/** `--to markdown`: a table as GitHub Flavored Markdown has them. */
import { visible } from '../../syntax/printer';
import { TabularWriter } from '../tabular-writer';

/** An underscore inside a word is no markup. */
const MARKUP = /[\\`*[\]|~$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g;
const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

function escaped(cell: string): string {
  const text = cell.replace(/[<>&]/g, (mark) => ENTITIES[mark]).replace(MARKUP, '\\$&');
  return visible(text.replace(/\r\n?|\n/g, '<br>'));
}

export class MarkdownWriter extends TabularWriter {
  private width = 0;

  protected writeHeader(names: readonly string[]): void {
    this.width = names.length;
    this.writeLine(names.map(escaped));
    this.writeLine(names.map(() => '---'));
  }

  /** A table needs a header, even an empty one. */
  protected writeRow(cells: readonly string[]): void {
    if (this.width === 0) this.writeHeader(cells.map(() => ''));
    this.writeLine(cells.map(escaped));
  }

  private writeLine(cells: readonly string[]): void {
    this.destination.output.write(`| ${cells.join(' | ')} |\n`);
  }
}
