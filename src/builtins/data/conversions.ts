/** Conversions between strings, fixnums and symbols. */
import { AgreedMarks } from '../../formats/numerals/marks';
import { readNumber, readSimple } from '../../formats/numerals/number';
import { numberInField } from '../../records/field-numbers';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { displayAll, displayByManual, displayModern } from '../../runtime/modern/showing';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { readable } from '../../syntax/printer';
import { isDigit, isSpace } from '../../text/ascii';
import { detach } from '../../text/bytes';
import { bytes } from '../../text/spans/arena';
import { isFixnum, isNumeric, parseFixnum, toFixnum } from '../../values/numbers';
import { type Fixnum, intern, Sym, type Value } from '../../values/values';
import { STRINGIFYING } from '../text/strings/spans';

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
/** So many decimal digits always fit a JavaScript number exactly. */
const EXACT_DIGITS = 15;

function leadingInteger(text: string): Fixnum {
  let start = 0;
  while (start < text.length && isSpace(text.charCodeAt(start))) start++;
  if (start === text.length) return 0;
  const sign = text.charCodeAt(start);
  let end = sign === MINUS || sign === PLUS ? start + 1 : start;
  let magnitude = 0;
  for (; end < text.length; end++) {
    const byte = text.charCodeAt(end);
    if (!isDigit(byte)) break;
    magnitude = magnitude * 10 + (byte - ZERO);
  }
  if (end - start > EXACT_DIGITS) return parseFixnum(text.slice(start, end));
  return sign === MINUS ? 0 - magnitude : magnitude;
}

/** Undefined for many digits, or if a blank or a plus sign may come first. */
function leadingIntegerOfSpan(start: number, end: number): number | undefined {
  const text = bytes;
  let magnitude = 0;
  let at = start < end && text[start] === MINUS ? start + 1 : start;
  const first = at;
  for (; at < end && isDigit(text[at]); at++) magnitude = magnitude * 10 + (text[at] - ZERO);
  if (at - first > EXACT_DIGITS || (at === start && at < end && text[at] <= PLUS)) return undefined;
  return first > start ? 0 - magnitude : magnitude;
}

function isByte(value: Value | undefined): value is number {
  return typeof value === 'number' && value >= 0 && value <= 255;
}

function toNumber(text: Value, fallback: Value | undefined, read: (text: string) => Value): Value {
  if (typeof text === 'string') return read(text);
  if (isNumeric(text)) return text;
  if (fallback !== undefined) return fallback;
  throw wrongArgument(1, 'a string or a number', text);
}

export const conversionTopic: Topic = {
  title: 'Conversions',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'stringify value:atom... -> string',
      'Returns its arguments as print would show them, joined into one string.',
      (vm, atoms) => displayAll(vm, atoms, displayByManual),
      {
        joins: true,
        prints: 'result',
        spans: [STRINGIFYING],
        modern: { body: (vm, atoms) => displayAll(vm, atoms, displayModern) },
      },
    ),
    builtin(
      'digitize text:any',
      'Returns the decimal integer at the start of text, a string or symbol, or 0 if there is none. White space and a sign may come first, and whatever follows the digits is ignored. A fixnum is returned as it is.',
      (_, text) => {
        if (typeof text === 'string') return leadingInteger(text);
        if (text instanceof Sym) return leadingInteger(text.name);
        if (isFixnum(text)) return text;
        throw wrongArgument(1, 'a string, symbol or fixnum', text);
      },
      { givesNumber: true, spans: [spanForm('span', (_, start, end) => leadingIntegerOfSpan(start, end))] },
    ),
    builtin('intern name:string', 'Returns the symbol called name.', (_, name) => intern(detach(name))),
    builtin(
      'char byte:fixnum -> string',
      'Returns a string of one byte, whose value must be from 0 to 255.',
      (_, byte) => {
        if (!isByte(byte)) throw wrongArgument(1, 'a fixnum from 0 to 255', byte);
        return String.fromCharCode(byte);
      },
      {
        inline: ([{ constant }]) =>
          isByte(constant) ? { js: JSON.stringify(String.fromCharCode(constant)), type: 'string' } : undefined,
      },
    ),
    builtin(
      'code text:string -> int',
      'Returns the first byte of text, from 0 to 255. An empty text is an error.',
      (_, text) => {
        if (text === '') throw wrongArgument(1, 'a string that is not empty', text);
        return text.charCodeAt(0);
      },
      { spans: [spanForm('span', (_, start, end) => (start < end ? bytes[start] : undefined))] },
    ),
    builtin(
      'hex2dec digits:string',
      'Returns the fixnum that the hexadecimal digits stand for, wrapped to 64 bits. They may be in either case, and may follow 0x. Any other text is an error.',
      (_, text) => {
        const digits = /^(?:0x)?([0-9a-f]+)$/i.exec(text)?.[1];
        if (digits === undefined) throw wrongArgument(1, 'a string of hexadecimal digits', text);
        return digits.length <= 13 ? parseInt(digits, 16) : toFixnum(BigInt(`0x${digits.slice(-16)}`));
      },
    ),
    builtin(
      'dec2hex number:fixnum -> string',
      'Returns number in upper-case hexadecimal. A negative number is an error.',
      (_, number) => {
        if (number < 0) throw wrongArgument(1, 'a fixnum that is not negative', number);
        return number.toString(16).toUpperCase();
      },
    ),

    builtin(
      'repr value:any -> string',
      'Returns text that read_form turns back into value. What has no written form, such as a table, comes as print shows it.',
      (_, value) => readable(value),
      { effects: Effect.Pure },
    ),

    builtin(
      'number text:any [default:any]',
      'Returns the fixnum or real that the decimal text stands for, ignoring blanks around it. Other text gives default, or without one is an error. An integer beyond 64 bits is an error. A number is returned as it is.\n' +
        'It reads 1,234.50 and 1.234,50, and in a CSV file also 1,5. A cell such as 1,234 could mean two things, so the other cells of its column decide, or else those of the tables that have been read, and it is an error if they do not.',
      (vm, text, fallback) => toNumber(text, fallback, (each) => numberInField(vm, each, fallback, null)),
      {
        variant: ([{ column, isConstant }]) =>
          (isConstant || !!column) && {
            body: (vm, text: Value, fallback: Value | undefined) =>
              toNumber(text, fallback, (each) =>
                column
                  ? numberInField(vm, each, fallback, column)
                  : readNumber(vm.state(AgreedMarks), each, fallback, 'alone'),
              ),
          },
        effects: Effect.Looks,
        givesNumber: true,
        spans: [spanForm('span value', (_, start, end) => readSimple(bytes, start, end))],
      },
    ),
  ],
};
