/** Fills a template with values, as C's printf does. Widths count columns on the screen. */
import { Fault } from '../../os/fault';
import { display, excerpt } from '../../syntax/printer';
import { skipCharacters } from '../../text/characters';
import { exponentNotation, fixedNotation, generalNotation } from '../../text/decimal';
import { columnsOf } from '../../text/width';
import { isFixnum, isNumeric } from '../../values/numbers';
import { Real, type Value } from '../../values/values';
import { cachedTemplate, checkedSize, type Directive } from './template';

const DEFAULT_PRECISION = 6;

function wrongValue({ source }: Directive, wanted: string, value: Value): Fault {
  const fix = value instanceof Real && wanted === 'a fixnum' ? '; write %.0f, or (round number)' : '';
  return new Fault(`${source} needs ${wanted}, got ${excerpt(value)}${fix}`);
}

function padded({ width, alignsLeft }: Directive, text: string): string {
  const blanks = width === 0 ? 0 : width - columnsOf(text);
  if (blanks <= 0) return text;
  return alignsLeft ? text + ' '.repeat(blanks) : ' '.repeat(blanks) + text;
}

function paddedNumber(directive: Directive, prefix: string, digits: string, allowsZeros: boolean): string {
  if (directive.padsWithZeros && allowsZeros && !directive.alignsLeft)
    return prefix + digits.padStart(directive.width - prefix.length, '0');
  return padded(directive, prefix + digits);
}

function formatInteger(directive: Directive, value: Value, radix: number, isSigned: boolean): string {
  if (!isFixnum(value)) throw wrongValue(directive, 'a fixnum', value);
  const { precision, alternate, conversion } = directive;
  const magnitude = value >= 0 ? value : isSigned ? -value : BigInt.asUintN(64, BigInt(value));
  let digits = radix === 10 ? `${magnitude}` : magnitude.toString(radix);
  if (conversion === 'X') digits = digits.toUpperCase();
  if (precision >= 0) digits = (value === 0 ? '' : digits).padStart(precision, '0');
  let prefix = '';
  if (isSigned) prefix = value < 0 ? '-' : directive.plus;
  else if (alternate && radix === 16 && value !== 0) prefix = `0${conversion}`;
  else if (alternate && radix === 8 && digits[0] !== '0') prefix = '0';
  return paddedNumber(directive, prefix, digits, precision < 0);
}

function formatReal(directive: Directive, value: Value, notation: typeof fixedNotation): string {
  if (!isNumeric(value)) throw wrongValue(directive, 'a number', value);
  const { precision, alternate, plus } = directive;
  const number = value instanceof Real ? value.value : value;
  const isNegative = number < 0 || Object.is(number, -0);
  const digits = notation(isNegative ? -number : number, precision < 0 ? DEFAULT_PRECISION : precision, alternate);
  return paddedNumber(directive, isNegative ? '-' : plus, digits, true);
}

function formatByte(directive: Directive, value: Value): string {
  if (typeof value === 'string') return padded(directive, value.slice(0, 1));
  if (typeof value === 'number' && value >= 0 && value <= 255) return padded(directive, String.fromCharCode(value));
  throw wrongValue(directive, 'a string or a fixnum from 0 to 255', value);
}

function formatText(directive: Directive, text: string): string {
  const { precision } = directive;
  return padded(directive, precision < 0 ? text : text.slice(0, skipCharacters(text, 0, precision)));
}

export function formatValue(directive: Directive, value: Value): string {
  switch (directive.conversion) {
    case 's':
      return formatText(directive, display(value));
    case 'd':
    case 'i':
      return formatInteger(directive, value, 10, true);
    case 'f':
      return formatReal(directive, value, fixedNotation);
    case 'u':
      return formatInteger(directive, value, 10, false);
    case 'x':
    case 'X':
      return formatInteger(directive, value, 16, false);
    case 'o':
      return formatInteger(directive, value, 8, false);
    case 'e':
      return formatReal(directive, value, exponentNotation);
    case 'E':
      return formatReal(directive, value, exponentNotation).toUpperCase();
    case 'g':
      return formatReal(directive, value, generalNotation);
    case 'G':
      return formatReal(directive, value, generalNotation).toUpperCase();
    default:
      return formatByte(directive, value);
  }
}

function starValue(directive: Directive, value: Value): number {
  if (!isFixnum(value)) throw wrongValue(directive, 'a fixnum for its *', value);
  return Number(value);
}

function withWidth(directive: Directive, value: Value): Directive {
  const width = starValue(directive, value);
  const alignsLeft = directive.alignsLeft || width < 0;
  return { ...directive, alignsLeft, width: checkedSize(Math.abs(width), directive.source) };
}

function withPrecision(directive: Directive, value: Value): Directive {
  return { ...directive, precision: checkedSize(starValue(directive, value), directive.source) };
}

export function format(template: string, values: readonly Value[]): string {
  const { directives, tail, valueCount } = cachedTemplate(template);
  if (values.length !== valueCount)
    throw new Fault(
      `${excerpt(template)} takes ${valueCount} value${valueCount === 1 ? '' : 's'}, got ${values.length}`,
    );
  let text = '';
  for (let index = 0, next = 0; index < directives.length; index++) {
    let directive = directives[index];
    if (directive.takesWidth) directive = withWidth(directive, values[next++]);
    if (directive.takesPrecision) directive = withPrecision(directive, values[next++]);
    text += directive.before + formatValue(directive, values[next++]);
  }
  return text + tail;
}
