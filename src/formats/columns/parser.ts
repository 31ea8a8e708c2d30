/** A header and aligned columns, as `ps` and `df` print them. */
import type { Input } from '../../io/input';
import { readAhead } from '../../io/rereading';
import type { Area } from '../../text/bytes';
import type { Layout } from '../../values/layout';
import { AlignedWriter } from '../aligned/writer';
import { distinctNames } from '../cells';
import { openText } from '../lines/format';
import { BadLine, type LineCells, type LineParser } from '../parsed-lines/cells';
import { fixedColumns } from '../parsed-lines/fixed-columns';
import { ParsedLineSource } from '../parsed-lines/source';
import { type RecordWriter, SAMPLE_RECORDS, type SourceContext, type WriterTarget } from '../records';
import { titlesOf } from './titles';
import { areClose, isUnder, joined, merged, type Stretch, wordsOf } from './words';

type Row = readonly (Stretch | undefined)[];

/** An empty line, or one that underlines the header. */
const NO_ROW = /^(?:[ \t]*|[-=+ \t]*[-=]{3}[-=+ \t]*)$/;

function refuseHiddenLayout(line: string, which: string): void {
  if (line.includes('\x1b['))
    throw new BadLine(`${which} has a terminal's colour codes; turn the program's colours off`);
  if (line.includes('\xc2\xa0\xc2\xa0'))
    throw new BadLine(`${which} is aligned with no-break spaces, and not with blanks`);
}

class ColumnsParser implements LineParser {
  private readonly titles: readonly Stretch[];
  private readonly layout: Layout;
  /** Only the last column has had blanks in its cells, and no other has had an empty one. */
  private readonly isOfWords: boolean;

  constructor(
    private readonly header: string,
    sample: readonly string[],
  ) {
    const rows = sample.map(wordsOf);
    const titles = (this.titles = titlesOf(header, sample, rows));
    this.layout = fixedColumns(distinctNames(titles.map(({ start, end }) => header.slice(start, end))));
    const hasWords = (row: Row, line: string): boolean =>
      titles.slice(0, -1).every((_, at) => row[at] && !line.slice(row[at].start, row[at].end).includes(' '));
    this.isOfWords = sample.every((line, at) => {
      const row = this.byPosition(line, rows[at]);
      return !row || !this.linesUp(row) || hasWords(row, line);
    });
  }

  parse({ bytes }: Area, start: number, end: number, cells: LineCells): boolean {
    const line = bytes.latin1Slice(start, end);
    if (NO_ROW.test(line)) return false;
    refuseHiddenLayout(this.header, 'the header');
    refuseHiddenLayout(line, 'this line');
    const row = this.rowOf(line, wordsOf(line));
    if (!row) throw new BadLine('the cells of this line are not under the titles of the header');
    this.titles.forEach((_, at) => cells.put(at, start + (row[at]?.start ?? 0), start + (row[at]?.end ?? 0)));
    cells.layout = this.layout;
    return true;
  }

  /** A cell that is too wide for its column pushes the later ones aside, and then only their count can tell. */
  private rowOf(line: string, words: readonly Stretch[]): Row | undefined {
    const { length } = this.titles;
    const placed = this.byPosition(line, words);
    if (placed && this.linesUp(placed)) return placed;
    const runs = merged(words, (before, word) => areClose(line, before, word));
    if (runs.length === length) return runs;
    if (words.length < length || !this.isOfWords) return placed;
    return [...words.slice(0, length - 1), joined(words[length - 1], words.at(-1)!)];
  }

  /** The last cell may be indented, as in a tree of processes. */
  private linesUp(row: Row): boolean {
    const { titles } = this;
    const last = titles.length - 1;
    return titles.every(
      (title, at) => !row[at] || isUnder(row[at], title) || (at === last && row[at].left > title.left),
    );
  }

  /** Undefined if a word lies under two titles. */
  private byPosition(line: string, words: readonly Stretch[]): Row | undefined {
    const { titles } = this;
    const row: (Stretch | undefined)[] = [];
    let [next, column] = [0, 0];
    for (const [at, word] of words.entries()) {
      while (next < titles.length && titles[next].right <= word.left) next++;
      if (titles[next + 1]?.left < word.right) return undefined;
      if (next === titles.length) column = next - 1;
      else if (titles[next].left < word.right || next === 0) column = next;
      else if (at === 0 || !areClose(line, words[at - 1], word)) column = this.columnBetween(line, words, at, next);
      row[column] = joined(row[column] ?? word, word);
    }
    return row;
  }

  /** For a word that lies between two titles. It may start a cell that is set to the right. */
  private columnBetween(line: string, words: readonly Stretch[], at: number, next: number): number {
    while (at + 1 < words.length && areClose(line, words[at], words[at + 1])) at++;
    return words[at].right === this.titles[next].right ? next : next - 1;
  }
}

const writer = (destination: WriterTarget): RecordWriter => new AlignedWriter(destination);

export function openColumns(input: Input, around: SourceContext): ParsedLineSource {
  const { comment } = around.choices;
  const lines = openText(input, around);
  let header = '';
  while (NO_ROW.test(header) && lines.next()) header = lines.text!;
  // The first row may be long in coming, but without it the header cannot be read.
  while (!/[\r\n]/.test(input.peek(input.buffered)) && input.fill());
  const sample = readAhead(input, SAMPLE_RECORDS)
    .split(/\r\n?|\n/, SAMPLE_RECORDS)
    .filter((line) => !NO_ROW.test(line) && !(comment !== undefined && line.startsWith(comment)));
  const heading = NO_ROW.test(header) ? '' : `${header}\n`;
  return new ParsedLineSource(input, around, new ColumnsParser(header, sample), { writer, heading }, lines);
}
