/** Where a CSV file could be read in another way. Each test is meant to leave clean files alone. */
import type { Demand } from '../records';
import { foldName, trimCell } from './scanner';

const KINDS: readonly RegExp[] = [
  /^[-+$]?\.?\d[\d.,]*(?:e[-+]?\d+)?%?$/i,
  /^\d{1,4}[-/:]\d\d?[-/:]?[\d :.TZ+-]*$/,
  /^[^\s@]+@[^\s@]+\.[a-z]+$/i,
  /^[a-z]+:\/\//i,
];
const TEXT = -1;
const YEAR = /^(?:1[89]|2[01])\d\d$/;
const TOTAL =
  /^(?:(?:grand|sub)[ -]?)?(?:totals?|totale|totaal|totalt|sum|summa|summe|suma|gesamt|insgesamt)(?: \(.*\))?:?$/i;

type Cells = readonly string[];

const kindOf = (cell: string): number => KINDS.findIndex((kind) => kind.test(cell));
const columnOf = (rows: readonly Cells[], column: number): string[] =>
  rows.map((cells) => trimCell(cells[column] ?? '')).filter((cell) => cell !== '');

/** How many of the cells are columns that the code names. */
export function countNamed(cells: Cells, demand: Demand | undefined): number {
  const names = new Set(demand?.names.map(foldName));
  names.delete('');
  return cells.map(foldName).filter((name) => names.has(name) || names.has(name.replace(/^# */, ''))).length;
}

/** Whether some column has a name of one kind, such as text, above cells that are all of another, such as numbers. */
export function isSurelyHeader(header: Cells, rows: readonly Cells[]): boolean {
  return header.map(trimCell).some((name, column) => {
    const cells = columnOf(rows, column);
    const isOtherKind = (cell: string): boolean =>
      (kindOf(cell) !== kindOf(name) && kindOf(cell) !== TEXT) || (YEAR.test(name) && !/^\d{4}$/.test(cell));
    return name !== '' && cells.length > 0 && cells.every(isOtherKind) && !/^(?:n\/?a|null|nan|[-?.])$/i.test(name);
  });
}

export function looksLikeData(header: Cells, rows: readonly Cells[]): boolean {
  if (isSurelyHeader(header, rows)) return false;
  const names = header.map(trimCell);
  const numbers = names.filter((name) => /^\d+$/.test(name)).map(Number);
  const isCounting = numbers.length > 1 && numbers.every((number, at) => number === numbers[0] + at);
  const others = rows.filter((cells) => cells.join() !== header.join());
  if (isCounting && !others.some((cells) => cells.includes(`${numbers.at(-1)! + 1}`))) return false;
  return names.some((name, column) => kindOf(name) !== TEXT || columnOf(others, column).includes(name));
}

/** Whether the header has gaps, as merged cells leave, above a row that would make a whole header. */
export function hasSecondHeader(header: Cells, [next, ...rows]: readonly Cells[]): boolean {
  if (rows.length < 2 || !header.some((name) => trimCell(name) === '')) return false;
  const names = next.map(trimCell);
  return names.every((name) => name !== '' && kindOf(name) === TEXT) && isSurelyHeader(names, rows);
}

/** The word that makes a row look like a total. */
export function totalIn(cells: Cells): string | undefined {
  const filled = cells.map(trimCell).filter((cell) => cell !== '');
  return TOTAL.test(filled[0] ?? '') && filled.some((cell) => /\d/.test(cell)) ? filled[0] : undefined;
}

/** Whether a row is like the notes below a table. */
export function isNote(cells: Cells): boolean {
  return cells.length > 1 && cells.filter((cell) => trimCell(cell) !== '').length === 1;
}

/** Whether a quoted cell holds what would otherwise be rows of the file. */
export function swallowsRows(cell: string, width: number): boolean {
  return cell.includes('\n') && cell.split('\t').length >= width && width > 1;
}
