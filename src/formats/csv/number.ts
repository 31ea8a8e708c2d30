/** Text to numbers, for `number`. A comma or point that could mean two things is settled by the file, or refused. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { allocateBytes, copyText } from '../../text/bytes';
import { POWERS_OF_TEN } from '../../text/decimal';
import { toFixnum } from '../../values/numbers';
import { type Numeric, Real, type Value } from '../../values/values';
import type { CurrentTable, Rows } from './current-table';
import type { Header } from './header';
import { type DecimalMark, markShownBy, type Readings, readNumeral } from './numerals';
import { trimCell } from './scanner';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** So many digits, and the power of ten that scales them, are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;

const shortText = allocateBytes(EXACT_DIGITS);

/** The usual case in one pass: a short number that has no second meaning. */
export function readSimple(bytes: Uint8Array, start: number, end: number): Numeric | undefined {
  if (end - start > EXACT_DIGITS || end === start) return undefined;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const byte = bytes[at];
    if (byte >= ZERO && byte <= ZERO + 9) digits = digits * 10 + (byte - ZERO);
    else if (byte === POINT && point < 0 && at > first) point = at;
    else return undefined;
  }
  if (point < 0) return end === first ? undefined : first > start ? 0 - digits : digits;
  const places = end - point - 1;
  const mayBeThousands = places === 3 && digits >= 1000 && digits < 1_000_000;
  return mayBeThousands ? undefined : new Real((first > start ? -digits : digits) / POWERS_OF_TEN[places], places);
}

/** A string says why the number does not fit. */
function fromPlain(plain: string): Numeric | string {
  if (/[.e]/i.test(plain)) return Number.isFinite(Number(plain)) ? new Real(Number(plain)) : 'is too large for a real';
  const exact = BigInt(plain);
  return BigInt.asIntN(64, exact) === exact ? toFixnum(exact) : 'does not fit in 64 bits';
}

/** The decimal mark of a cell such as 1,234 or 1.234, if the file shows it. */
function settleMark({ decimalMarks, layout }: Header, column: number, hasComma: boolean): DecimalMark | undefined {
  if (!hasComma && !decimalMarks.inFile.has(',')) return '.';
  if (column < 0 && !hasComma) return undefined;
  const inColumn = decimalMarks.inColumn(column);
  // Another column's 1,5 may be a list. Semicolons, though, are what spreadsheets use where the comma is taken.
  if (inColumn.size === 0 && !hasComma && layout.separator !== ';') return undefined;
  const marks = inColumn.size > 0 ? inColumn : decimalMarks.inFile;
  return marks.size === 1 ? [...marks][0] : undefined;
}

function readInFile(rows: Rows, text: string, readings: Readings): string | undefined {
  if (readings['.'] === readings[',']) return readings['.'];
  const { header, cells } = rows;
  const exact = cells.indexOf(text);
  const column = exact >= 0 ? exact : cells.findIndex((cell) => cell.includes(text));
  const shown = markShownBy(readings);
  if (column >= 0) header.decimalMarks.note(column, shown);
  const mark = shown ?? settleMark(header, column, text.includes(','));
  header.decimalMarks.hasReadComma ||= mark === ',';
  if (mark) return readings[mark];
  throw rows.fault(
    `${excerpt(text)} could be ${readings['.']} or ${readings[',']}, and the file does not show whether its ` +
      'decimal mark is a point or a comma; name it with --decimal',
  );
}

/** With no file to ask, a point is a decimal point, and a lone comma or a space may be between two numbers. */
function readAlone(text: string, readings: Readings): string | undefined {
  return /^[^,.]*,[^,.]*$| /.test(text) ? undefined : (readings['.'] ?? readings[',']);
}

export function readNumber({ rows, decimal }: CurrentTable, text: string, fallback: Value | undefined): Value {
  const simple = text.length > EXACT_DIGITS ? undefined : readSimple(shortText, 0, copyText(text, shortText, 0));
  if (simple !== undefined) return simple;
  const trimmed = trimCell(text);
  const readings = readNumeral(trimmed);
  const plain = decimal ? readings[decimal] : rows ? readInFile(rows, trimmed, readings) : readAlone(trimmed, readings);
  if (plain === undefined && fallback !== undefined) return fallback;
  const hasLoneComma = !decimal && readings[','] !== undefined && trimmed.includes(',');
  const refusal = hasLoneComma ? 'has a comma that could be a decimal mark or a separator' : 'is not a number';
  const result = plain === undefined ? refusal : fromPlain(plain);
  if (typeof result !== 'string') return result;
  const cause = `${excerpt(text)} ${result}`;
  throw rows?.cells.length ? rows.fault(cause) : new Fault(cause);
}
