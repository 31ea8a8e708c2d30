/** Which cells of a CSV file become numbers in JSON and SQL: those that are written as JSON writes a number. */
import { arena, bytes } from '../../text/spans/arena';
import type { CurrentTable } from './current-table';
import { readNumeral } from './numerals';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const MAY_BE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Where digits end at one of these, the cell is a date, a time, a path or a code. */
const LOWEST_SURE_TEXT = 47;
const LONGEST_PLAIN = 15;

export enum Numeral {
  None,
  Integer,
  Decimal,
  /** Only `numberInCell` can tell. */
  Unsure,
}

/** The cell as a JSON number, if it is one. With `--decimal`, marks between groups of digits are understood too. */
export function numberInCell(cell: string, { decimal, rows }: CurrentTable): string | undefined {
  const text = decimal && /^-?\d/.test(cell) ? (readNumeral(cell)[decimal] ?? '') : cell;
  if (!JSON_NUMBER.test(text) || !Number.isFinite(Number(text))) return undefined;
  const isInDoubt = !decimal && MAY_BE_THOUSANDS.test(text) && rows?.header.decimalMarks.hasOnlyCommas;
  return isInDoubt ? undefined : text;
}

function endOfDigits(at: number, end: number): number {
  while (at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
  return at;
}

/** The usual cases of `numberInCell`, for a span. */
export function numeralAt(start: number, end: number, table: CurrentTable): Numeral {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = endOfDigits(first, end);
  if (point === first || (bytes[first] === ZERO && point > first + 1)) return Numeral.None;
  if (point === end) return end - start <= LONGEST_PLAIN ? Numeral.Integer : Numeral.Unsure;
  const next = bytes[point];
  if (next !== POINT) {
    const isText = next === MINUS || (next >= LOWEST_SURE_TEXT && next < 0x80 && (next | 0x20) !== 0x65);
    return isText ? Numeral.None : Numeral.Unsure;
  }
  const isPlain = point + 1 < end && endOfDigits(point + 1, end) === end && end - start <= 2 * LONGEST_PLAIN;
  const mayBeGrouped = table.decimal
    ? table.decimal === ','
    : end - point === 4 && !!table.rows?.header.decimalMarks.hasOnlyCommas;
  return isPlain && !mayBeGrouped ? Numeral.Decimal : Numeral.Unsure;
}

export function numberAt(start: number, end: number, table: CurrentTable): string | undefined {
  return numberInCell(arena.textOf(start, end), table);
}
