/** Text to numbers, for `number`. A comma or point that could mean two things is settled by the tables read, or refused. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { allocateBytes, copyText } from '../../text/bytes';
import { POWERS_OF_TEN } from '../../text/decimal';
import { toFixnum } from '../../values/numbers';
import { type Numeric, Real, type Value } from '../../values/values';
import { trimCell } from '../csv/scanner';
import type { AgreedMarks, TableMarks } from './marks';
import { type Interpretations, markShownBy, readNumeral } from './spelling';

/** The column that a text is a cell of, or that no table has a say in it. */
export type CellOrigin = { readonly marks: TableMarks; readonly column: number } | 'alone';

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

function inDoubt(text: string, interpretations: Interpretations, cause: string): Fault {
  return new Fault(
    `${excerpt(text)} could be ${interpretations['.']} or ${interpretations[',']}, and ${cause}; name it with --decimal`,
  );
}

function readInColumn(
  { marks, column }: Exclude<CellOrigin, 'alone'>,
  text: string,
  interpretations: Interpretations,
): string | undefined {
  const shown = markShownBy(interpretations);
  if (shown && !marks.note(column, shown))
    throw new Fault(
      `${excerpt(text)} shows that the decimal mark of its column is a comma, but earlier cells have been read ` +
        'with a point; name it with --decimal',
    );
  const mark = shown ?? marks.settle(column, text.includes(','));
  marks.hasReadComma ||= mark === ',';
  if (mark) return interpretations[mark];
  throw inDoubt(text, interpretations, 'the file does not show whether its decimal mark is a point or a comma');
}

function readAmongTables(agreed: AgreedMarks, text: string, interpretations: Interpretations): string | undefined {
  const mark = markShownBy(interpretations) ?? agreed.settle(text.includes(','));
  if (mark === ',') agreed.noteComma();
  if (mark) return interpretations[mark];
  throw inDoubt(text, interpretations, 'the tables that have been read do not show one decimal mark');
}

/** With no file to ask, a point is a decimal point, and a lone comma or a space may be between two numbers. */
function readAlone(text: string, interpretations: Interpretations): string | undefined {
  return /^[^,.]*,[^,.]*$| /.test(text) ? undefined : (interpretations['.'] ?? interpretations[',']);
}

export function readShort(text: string): Numeric | undefined {
  return text.length > EXACT_DIGITS ? undefined : readSimple(shortText, 0, copyText(text, shortText, 0));
}

function plainText(
  agreed: AgreedMarks,
  text: string,
  interpretations: Interpretations,
  origin?: CellOrigin,
): string | undefined {
  if (agreed.named) return interpretations[agreed.named];
  if (origin === 'alone' || !agreed.hasTables) return readAlone(text, interpretations);
  if (interpretations['.'] === interpretations[',']) return interpretations['.'];
  return origin ? readInColumn(origin, text, interpretations) : readAmongTables(agreed, text, interpretations);
}

export function readNumber(agreed: AgreedMarks, text: string, fallback: Value | undefined, origin?: CellOrigin): Value {
  const short = readShort(text);
  if (short !== undefined) return short;
  const trimmed = trimCell(text);
  const interpretations = readNumeral(trimmed);
  const plain = plainText(agreed, trimmed, interpretations, origin);
  if (plain === undefined && fallback !== undefined) return fallback;
  const hasLoneComma = !agreed.named && interpretations[','] !== undefined && trimmed.includes(',');
  const refusal = hasLoneComma ? 'has a comma that could be a decimal mark or a separator' : 'is not a number';
  const result = plain === undefined ? refusal : fromPlain(plain);
  if (typeof result !== 'string') return result;
  throw new Fault(`${excerpt(text)} ${result}`);
}
