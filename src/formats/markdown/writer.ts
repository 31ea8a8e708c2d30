/** `--to markdown`: a table as GitHub Flavored Markdown has them. */
import { Fault } from '../../os/fault';
import { visible } from '../../syntax/printer';
import { TabularWriter } from '../tabular-writer';

/** An underscore inside a word is no markup. */
const MARKUP = /[\\`*[\]|~$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g;
const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };
/** A renderer takes such a link as it stands, escapes and all. */
const LINK = /((?<![^\s(])(?:https?:\/\/|www\.)[A-Za-z\d][^\0- <>\x7f]*)/;
const NEEDS_BRACKETS = /[\\`*[\]$]|&#?\w+;/;
/** With this much waiting, the header is written for the widest row so far. */
const MOST_WAITING_CELLS = 200_000;

function escapedText(text: string): string {
  return text.replace(/[<>&]/g, (mark) => ENTITIES[mark]).replace(MARKUP, '\\$&');
}

/** Between angle brackets, nothing in a link is markup. One that touches an escape needs them too, to end in its place. */
function escapedLink(link: string, after: string): string {
  const text = link.replaceAll('|', '\\|');
  if (!NEEDS_BRACKETS.test(link) && !/^[^ \t\r\n]/.test(after)) return text;
  return link.startsWith('www.') ? escapedText(link) : `<${text.replace(/&(?=#?\w+;)/g, '&amp;')}>`;
}

function escaped(cell: string): string {
  const parts = cell.split(LINK);
  const text = parts.map((part, at) => (at % 2 === 0 ? escapedText(part) : escapedLink(part, parts[at + 1]))).join('');
  return visible(text.replace(/\r\n?|\n/g, '<br>'));
}

/** A renderer drops the cells that have no header above them, so the rows wait until the widest is known. */
export class MarkdownWriter extends TabularWriter {
  readonly canResume = true;
  private names: readonly string[] = [];
  private waiting: (readonly string[])[] | undefined = [];
  private waitingCells = 0;
  private width = 0;

  override get carried(): string | undefined {
    return this.waiting ? undefined : super.carried;
  }

  override finish(): void {
    super.finish();
    this.writeWaiting();
  }

  protected writeHeader(names: readonly string[]): void {
    // Rows with no names have come first, so this is one more of them.
    if (this.width > 0) return this.writeRow(names);
    this.names = names;
    this.width = names.length;
  }

  protected writeRow(cells: readonly string[]): void {
    if (!this.waiting) return this.writeLine(cells);
    this.width = Math.max(this.width, cells.length);
    this.waiting.push(cells);
    if ((this.waitingCells += cells.length + 1) > MOST_WAITING_CELLS) this.writeWaiting();
  }

  private writeWaiting(): void {
    const { waiting, names, width } = this;
    if (!waiting || width === 0) return;
    this.waiting = undefined;
    this.writeLine(Array.from({ length: width }, (_, at) => names[at] ?? ''));
    this.writeLine(new Array(width).fill('---'));
    for (const cells of waiting) this.writeLine(cells);
  }

  private writeLine(cells: readonly string[]): void {
    if (cells.length > this.width)
      throw new Fault(`this row has ${cells.length} cells, but the header that is already written has ${this.width}`);
    this.destination.output.write(`| ${cells.map(escaped).join(' | ')} |\n`);
  }
}
