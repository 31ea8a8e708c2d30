/** Text to numbers, for `number`. A comma or point that could mean two things is settled by the table, or refused. */
import { Fault } from '../os/fault';
import type { Interpreter } from '../runtime/interpreter';
import { excerpt } from '../syntax/printer';
import { trimCell } from '../text/csv/scanner';
import { type DecimalMark, markShownBy, type Readings, readNumeral } from '../text/numerals';
import { toFixnum } from '../values/numbers';
import { type Numeric, Real, type Value } from '../values/values';
import { type CsvRows, CurrentTable } from './csv-rows';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** So many digits, and the power of ten that scales them, are exact, so one division rounds correctly. */
const EXACT_DIGITS = 15;

/** The usual case in one pass: a short number that has no second meaning. */
function readSimple(text: string): Numeric | undefined {
  if (text.length > EXACT_DIGITS || text === '') return undefined;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    if (byte >= ZERO && byte <= ZERO + 9) {
      digits = digits * 10 + (byte - ZERO);
      scale *= 10;
    } else if (byte === POINT && scale === 0 && at > start) scale = 1;
    else return undefined;
  }
  if (scale === 0) return text.length === start ? undefined : start ? 0 - digits : digits;
  const mayBeThousands = scale === 1000 && digits >= 1000 && digits < 1_000_000;
  return mayBeThousands ? undefined : new Real((start ? -digits : digits) / scale);
}

/** A string says why the number does not fit. */
function fromPlain(plain: string): Numeric | string {
  if (/[.e]/i.test(plain)) return Number.isFinite(Number(plain)) ? new Real(Number(plain)) : 'is too large for a real';
  const exact = BigInt(plain);
  return BigInt.asIntN(64, exact) === exact ? toFixnum(exact) : 'does not fit in 64 bits';
}

/** The decimal mark of a cell such as 1,234 or 1.234, if the table shows it. */
function settleMark(rows: CsvRows, column: number, hasComma: boolean): DecimalMark | undefined {
  const { inTable } = rows.decimalMarks;
  if (!hasComma && !inTable.has(',')) return '.';
  if (column < 0 && !hasComma) return undefined;
  const inColumn = rows.decimalMarks.inColumn(column);
  // Between commas, another column's 1,5 is as likely a list as a number.
  if (inColumn.size === 0 && !hasComma && rows.separator === ',') return '.';
  const marks = inColumn.size > 0 ? inColumn : inTable;
  return marks.size === 1 ? [...marks][0] : undefined;
}

function readInTable(rows: CsvRows, text: string, readings: Readings): string | undefined {
  if (readings['.'] === readings[',']) return readings['.'];
  const exact = rows.cells.indexOf(text);
  const column = exact >= 0 ? exact : rows.cells.findIndex((cell) => cell.includes(text));
  const shown = markShownBy(readings);
  if (column >= 0) rows.decimalMarks.note(column, shown);
  const mark = shown ?? settleMark(rows, column, text.includes(','));
  if (mark) return readings[mark];
  throw rows.fault(
    `${excerpt(text)} could be ${readings['.']} or ${readings[',']}, and the table does not show whether its ` +
      'decimal mark is a point or a comma; remove the thousands separator, or write a decimal point',
  );
}

/** With no table to ask, a point is a decimal point, and a lone comma or a space may be between two numbers. */
function readAlone(text: string, readings: Readings): string | undefined {
  return /^[^,.]*,[^,.]*$| /.test(text) ? undefined : (readings['.'] ?? readings[',']);
}

export function readNumber(vm: Interpreter, text: string, fallback: Value | undefined): Value {
  const simple = readSimple(text);
  if (simple !== undefined) return simple;
  const { rows } = vm.state(CurrentTable);
  const trimmed = trimCell(text);
  const readings = readNumeral(trimmed);
  const plain = rows ? readInTable(rows, trimmed, readings) : readAlone(trimmed, readings);
  if (plain === undefined && fallback !== undefined) return fallback;
  const hasLoneComma = readings[','] !== undefined && trimmed.includes(',');
  const refusal = hasLoneComma ? 'has a comma that could be a decimal mark or a separator' : 'is not a number';
  const result = plain === undefined ? refusal : fromPlain(plain);
  if (typeof result !== 'string') return result;
  const cause = `${excerpt(text)} ${result}`;
  throw rows?.cells.length ? rows.fault(cause) : new Fault(cause);
}
