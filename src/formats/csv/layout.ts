/**
 * Finds a CSV file's separator and header. The start of the text is read once with each separator, and the reading whose
 * header is borne out by the row below it wins. In doubt a line is the header and not a title, since a wrong header
 * soon ends in an error, while a wrong title would lose a line in silence.
 */
import { isBlank, RecordScanner, type ScanRules } from './scanner';

const SEPARATORS = [',', ';', '\t', '|'];
export const SEPARATOR_LINE = /^("?)sep=([^"\r\n])\1[,;\t]*(?:\r\n?|\n|$)/i;
const SAMPLE_ROWS = 20;
/** More one-word lines than this, with no empty row after them, are a column and not a title. */
const MOST_BARE_TITLES = 3;

export interface Rules extends ScanRules {
  readonly separator?: string;
  /** The first row with text is the header, or there is none. */
  readonly hasNoTitle?: boolean;
}

export interface TableLayout {
  readonly separator: string;
  /** The cells of the header and of the first rows below it, and how the header's line ends. */
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly lineEnd: string;
  /** A title that has no empty row below it. */
  readonly title?: { readonly cells: readonly string[]; readonly offset: number };
  /** Where the header starts. */
  readonly offset: number;
  /** Another separator that fits just as well. */
  readonly rival?: string;
  /** Whether the header and the row below both have a space after each separator, which is then no part of a cell. */
  readonly isSpaced?: boolean;
}

interface SampleRow {
  readonly cells: string[];
  readonly offset: number;
  readonly end: number;
  readonly lineEnd: string;
  /** How many cells are not blank. */
  readonly filled: number;
  readonly followsGap: boolean;
}

interface Trial {
  readonly separator: string;
  readonly titles: SampleRow[];
  readonly header: SampleRow;
  readonly below: SampleRow[];
  /** How many rows in a run below the header are as wide as it is. */
  readonly support: number;
}

/** The first rows that are not empty. */
export function sampleRows(
  text: string,
  separator: string,
  isWhole: boolean,
  limit: number,
  rules?: ScanRules,
): SampleRow[] {
  const scanner = new RecordScanner(separator, rules);
  const rows: SampleRow[] = [];
  for (let offset = 0, followsGap = false; offset < text.length && rows.length < limit; offset = scanner.end) {
    const cells = scanner.scan(text, offset, isWhole);
    if (!cells) break;
    const filled = cells.filter((cell) => !isBlank(cell)).length;
    const isEmpty = scanner.isEmpty(cells);
    if (!isEmpty) rows.push({ cells, offset, end: scanner.end, lineEnd: scanner.lineEnd, filled, followsGap });
    followsGap = isEmpty;
  }
  return rows;
}

const isNumber = (cell: string): boolean => /^ *[-+]?\d[\d.,]* *$/.test(cell);
const hasNumber = (row: SampleRow): boolean => row.cells.some(isNumber);
/** Whether each separator has a space after it, as a comma has in a sentence. */
const isProse = ({ cells }: SampleRow): boolean => cells.slice(1).every((cell) => cell[0] === ' ');

/** Goes by the text, since a quoted cell has lost the space before it, and some writers put none there. */
function hasSpacedSeparators(text: string, header: SampleRow, first: SampleRow, separator: string): boolean {
  const countBefore = (mark: string, { offset, end }: SampleRow): number =>
    text
      .slice(offset, end)
      .replace(/"[^"]*"/g, '""')
      .split(separator + mark).length - 1;
  return (
    countBefore(' ', header) >= header.cells.length - 1 &&
    countBefore(' ', first) + countBefore('"', first) >= first.cells.length - 1
  );
}

function isTitle(row: SampleRow, below: SampleRow[]): boolean {
  if (row.cells.length === 1) return true;
  const index = below.findIndex(({ filled }) => filled > 1);
  if (index < 0) return false;
  const next = below[index];
  const isSetApart = below.slice(0, index + 1).some(({ followsGap }) => followsGap);
  if (row.filled === 1 && (isSetApart || next.filled > 2)) return true;
  if (hasNumber(next)) return false;
  if (row.filled === 1) return !isBlank(row.cells[0]);
  const isSentence = isProse(row) && !isProse(next);
  // A header with an unnamed first or last column is also narrower than its rows.
  if (next.filled > row.filled)
    return isSentence || (isSetApart && !isBlank(next.cells[next.cells.length - 1]) && !isBlank(row.cells[0]));
  return isSentence && isSetApart && below.slice(index + 1).some(hasNumber);
}

function readWith(separator: string, rows: SampleRow[], { hasNoTitle }: Rules): Trial | undefined {
  const index = rows.findIndex((row, at) => (hasNoTitle ? row.cells.length > 1 : !isTitle(row, rows.slice(at + 1))));
  if (index < 0 || (hasNoTitle && index > 0)) return undefined;
  const [header, ...below] = rows.slice(index);
  const misfit = below.findIndex(({ cells }) => cells.length !== header.cells.length);
  const support = misfit < 0 ? below.length : misfit;
  if (index > 0 && !header.followsGap) {
    const couldBeColumn = support === 0 || index > MOST_BARE_TITLES || (isProse(header) && isProse(below[0]));
    if (header.cells.every(isNumber) || (couldBeColumn && !rows[0].cells[0].includes(' '))) return undefined;
  }
  return { separator, titles: rows.slice(0, index), header, below, support };
}

/** Negative if `a` is the better reading, and zero if nothing tells them apart. */
function compare(a: Trial, b: Trial): number {
  return (
    Math.sign(b.support) - Math.sign(a.support) ||
    Number(isProse(a.header)) - Number(isProse(b.header)) ||
    a.header.offset - b.header.offset ||
    b.support - a.support ||
    Number(b.separator === '\t') - Number(a.separator === '\t') ||
    b.header.filled - a.header.filled
  );
}

/** Undefined if it takes more of the text to tell. */
export function findLayout(text: string, isWhole: boolean, rules: Rules): TableLayout | undefined {
  const separators = rules.separator ? [rules.separator] : SEPARATORS;
  const samples = separators.map((separator) => sampleRows(text, separator, isWhole, SAMPLE_ROWS, rules));
  const [best, second] = samples.flatMap((rows, at) => readWith(separators[at], rows, rules) ?? []).sort(compare);
  const rival = second && compare(best, second) === 0 ? second.separator : undefined;
  const mayBeTitle = best && (best.header.filled === 1 || (isProse(best.header) && best.support < 2));
  const isSettled = best?.support > 0 && !rival && !mayBeTitle;
  if (!isSettled && !isWhole && samples.every((rows) => rows.length < SAMPLE_ROWS)) return undefined;
  const { separator, titles, header, below, support } = best ?? {
    separator: separators[0],
    titles: [],
    header: samples[0].at(0),
    below: samples[0].slice(1),
    support: 0,
  };
  return {
    separator,
    rival,
    offset: header?.offset ?? 0,
    header: header?.cells ?? [],
    rows: below.map(({ cells }) => cells),
    lineEnd: header?.lineEnd ?? '',
    title: [...titles, header].some((row, at) => at > 0 && row.followsGap) ? undefined : titles.at(-1),
    isSpaced: support > 0 && !rules.isTsv && hasSpacedSeparators(text, header, below[0], separator),
  };
}
