/** Text as modern rules see it: a numeral, a missing value, or just text. */
import { AgreedMarks } from '../../formats/numerals/marks';
import { type CellOrigin, readNumber, readShort } from '../../formats/numerals/number';
import { display } from '../../syntax/printer';
import { isDigit, trim } from '../../text/ascii';
import { isText } from '../../text/spans/reading';
import { isNumeric, parseNumeral } from '../../values/numbers';
import { NULL, type Numeric, type Value } from '../../values/values';
import type { Interpreter } from '../interpreter';

const SPACE = 32;
const PLUS = 43;
const POINT = 46;
/** So long a numeral may be more than `number` will read. */
const MAY_BE_HUGE = /\d{19}|e\+?\d{3}/i;
/** Far more often an address or a version than a number with its digits in groups. */
const ONLY_POINTS = /^[^,]*\.[^,]*\.[^,]*$/;

export function isMissing({ nullTexts }: Interpreter, value: Value): boolean {
  if (value === '' || value === NULL) return true;
  return nullTexts.length > 0 && (typeof value === 'string' || isNumeric(value)) && nullTexts.includes(display(value));
}

export function isMissingSpan({ nullTexts }: Interpreter, start: number, end: number): boolean {
  for (let index = 0; index < nullTexts.length; index++) if (isText(start, end, nullTexts[index])) return true;
  return start === end;
}

/** Where a number is wanted, blanks alone are missing too. */
export function lacksNumber(vm: Interpreter, value: Value): boolean {
  return isMissing(vm, value) || (typeof value === 'string' && isMissing(vm, trim(value)));
}

export function mayStartNumeral(byte: number): boolean {
  return isDigit(byte) || byte <= SPACE || (byte >= PLUS && byte <= POINT);
}

/** For text that is to be a number. */
export function numberIn(vm: Interpreter, text: string, origin?: CellOrigin): Numeric | undefined {
  if (!mayStartNumeral(text.charCodeAt(0)) || isMissing(vm, text)) return undefined;
  const short = readShort(text);
  if (short !== undefined) return short;
  if (text.length > 4 && MAY_BE_HUGE.test(text)) return parseNumeral(trim(text));
  return (readNumber(vm.state(AgreedMarks), text, null, origin) as Numeric | null) ?? undefined;
}

/** For text that may as well be no number. */
export function numeralIn(vm: Interpreter, text: string, origin?: CellOrigin): Numeric | undefined {
  if (!mayStartNumeral(text.charCodeAt(0))) return undefined;
  return text.length > 6 && ONLY_POINTS.test(text) && !vm.state(AgreedMarks).hasSureCommas
    ? undefined
    : numberIn(vm, text, origin);
}
