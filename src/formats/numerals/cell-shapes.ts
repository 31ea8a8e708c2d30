/** What kind of numeral a cell is, if any. */
import { bytes } from '../../text/spans/arena';
import { type DecimalMark, readNumeral } from './spelling';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const MAY_BE_HUGE = /[eE]|^.{300}/;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Where digits end at one of these, the cell is a date, a time, a path or a code. */
const LOWEST_SURE_TEXT = 47;
const LONGEST_PLAIN = 15;

/** The first three are numbers as JSON writes them. */
export enum CellShape {
  Integer,
  Decimal,
  /** As `1.250`, whose point may lie between groups of digits. */
  MaybeGrouped,
  /** As `007`. */
  Padded,
  Text,
  /** Only its text can tell. */
  Unsure,
}

/** The cell as a JSON number, if it is one. With a mark that the user has named, groups of digits are understood too. */
export function asJsonNumber(cell: string, named: DecimalMark | undefined): string | undefined {
  const text = named && /^-?\d/.test(cell) ? (readNumeral(cell)[named] ?? '') : cell;
  return JSON_NUMBER.test(text) && (!MAY_BE_HUGE.test(text) || Number.isFinite(Number(text))) ? text : undefined;
}

function endOfDigits(at: number, end: number): number {
  while (at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
  return at;
}

/** For a span that is not empty. */
export function shapeAt(start: number, end: number): CellShape {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const point = endOfDigits(first, end);
  const next = bytes[point];
  if (point === first)
    return first < end && (next <= SPACE || next === PLUS || next === POINT || next === 0xc2)
      ? CellShape.Unsure
      : CellShape.Text;
  if (point < end && next !== POINT) {
    const isText = next === MINUS || (next >= LOWEST_SURE_TEXT && next < 0x80 && (next | 0x20) !== 0x65);
    return isText ? CellShape.Text : CellShape.Unsure;
  }
  if (end - first > LONGEST_PLAIN) return CellShape.Unsure;
  const startsWithZero = bytes[first] === ZERO;
  if (point === end)
    return !startsWithZero || point === start + 1
      ? CellShape.Integer
      : point > first + 1
        ? CellShape.Padded
        : CellShape.Unsure;
  if (point + 1 === end || endOfDigits(point + 1, end) < end || (startsWithZero && point > first + 1))
    return CellShape.Unsure;
  return end - point === 4 && point - first <= 3 && !startsWithZero ? CellShape.MaybeGrouped : CellShape.Decimal;
}
