/** How values compare under modern rules, where text that is a numeral stands for its number. */
import { Fault } from '../../os/fault';
import { display, excerpt } from '../../syntax/printer';
import { compareNumbers, isNumeric } from '../../values/numbers';
import { FALSE, isJsonWord, NULL, type Numeric, Sym, TRUE, type Value } from '../../values/values';
import { wrongArgument } from '../errors';
import type { Interpreter } from '../interpreter';
import { isMissing, lacksNumber, numberIn, numeralIn } from './numerals';

function textOf(position: number, value: Value): string {
  if (typeof value === 'string' || value instanceof Sym || isNumeric(value)) return display(value);
  throw wrongArgument(position, 'a number or text', value, 'number');
}

function numberBeside(vm: Interpreter, position: number, value: Value, other: Value): Numeric | undefined {
  return isNumeric(value) ? value : (isNumeric(other) ? numberIn : numeralIn)(vm, textOf(position, value));
}

/** Negative, zero or positive, or NaN if either is missing, so that it fails every test of order. */
export function compareAsText(a: Value, b: Value): number {
  const x = textOf(1, a);
  const y = textOf(2, b);
  return a === NULL || b === NULL ? NaN : x < y ? -1 : x > y ? 1 : 0;
}

/** As `compareAsText`, but two numerals go by their numbers. */
export function compareValues(vm: Interpreter, a: Value, b: Value): number {
  const x = numberBeside(vm, 1, a, b);
  const y = numberBeside(vm, 2, b, a);
  if (x !== undefined && y !== undefined) return compareNumbers(x, y);
  if (x === undefined && y === undefined)
    return (a !== '' && isMissing(vm, a)) || (b !== '' && isMissing(vm, b)) ? NaN : compareAsText(a, b);
  const [number, text] = x === undefined ? [b, a] : [a, b];
  if (lacksNumber(vm, text)) return NaN;
  throw new Fault(
    `${excerpt(text)} is not a number, so it cannot be compared with ${excerpt(number)}; ` +
      'eq and strcmp compare any text, and --null names a text that stands for a missing value',
  );
}

/** `=` */
export function areLevel(vm: Interpreter, a: Value, b: Value): boolean {
  const order = compareValues(vm, a, b);
  return order === 0 || (Number.isNaN(order) && isMissing(vm, a) && isMissing(vm, b));
}

/** `eq`. Two texts are alike only if they are the same. */
export function areAlike(vm: Interpreter, a: Value, b: Value): boolean {
  if (!isNumeric(a)) return isNumeric(b) ? areAlike(vm, b, a) : a === b;
  const other = typeof b === 'string' ? numberIn(vm, b) : b;
  return other !== undefined && isNumeric(other) && compareNumbers(a, other) === 0;
}

/** `eq` for a field. A cell of CSV has only text to say that it is true, false or null, and a test has only 1 and 0. */
export function isFieldAlike(vm: Interpreter, field: Value, other: Value, isTyped: boolean): boolean {
  if (areAlike(vm, field, other)) return true;
  if (other === '') return isMissing(vm, field);
  if (other === NULL || other === null) return isMissing(vm, field) && !(isTyped && field === '');
  if (isJsonWord(other)) return !isTyped && typeof field === 'string' && field.toLowerCase() === display(other);
  return (field === TRUE || field === FALSE) && (other === display(field) || other === Number(field === TRUE));
}
