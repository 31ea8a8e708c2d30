/** How to make a value that a built-in has refused into one that it takes. */
import { isNumeric } from '../values/numbers';
import { Stack } from '../values/stack';
import { NULL, Pair, Real } from '../values/values';
import type { WrongArgument } from './errors';
import type { Interpreter } from './interpreter';

/** For a field that is to be a number. */
export function fixForField(text: string, name: string): string {
  const written = name.startsWith('$') ? name : 'text';
  return numberFromText(text, written) ?? `if that stands for a missing value, name it with --null`;
}

function numberFromText(text: string, name: string): string | undefined {
  if (/^\d{4}-\d\d-\d\d|^\d\d?\/\w+\/\d{4}/.test(text)) return `(parse_time ${name}) gives its seconds`;
  if (/^\D{0,20}\d[\d.]{0,30}\D{0,20}$/.test(text) && /[^-+\d.\s]/.test(text))
    return `(number (capture r\`-?[\\d.]+\` ${name})) reads the number in it`;
  return undefined;
}

export function conversionFor(vm: Interpreter, { wanted, value }: WrongArgument, callee = ''): string | undefined {
  const isSequence = value instanceof Pair || value instanceof Stack;
  if (wanted === 'table' && value === NULL)
    return vm.globals.loop
      ? 'a field that is missing is null, and the whole record is row'
      : 'lookup_in gives () past a null';
  if (wanted === 'atom' && isSequence) return 'to make one key of several values, write `{a} {b}`';
  if (wanted === 'string' && isNumeric(value)) return '(stringify number) gives its text, as does `{number}`';
  if (wanted === 'fixnum' && value instanceof Real) return '(round number), (floor number) and (// a b) give one';
  if (wanted !== 'number' && wanted !== 'sort key') return undefined;
  if (value === null) return 'a lookup or capture that finds nothing gives (); for a default, write (or form default)';
  if (isSequence && wanted === 'sort key')
    return 'sortlist takes a list or stack, and (sort_by number items) goes by value';
  if (isSequence && vm.language.mostArguments(callee) === Infinity)
    return `to make arguments of its elements, write (apply ${callee} (mapcar number items))`;
  if (isSequence)
    return 'for the number in a match, write (number (capture pattern text)); for a count, (length items)';
  if (typeof value !== 'string') return undefined;
  return /^-?\d[\d.]{0,30}$/.test(value) ? '(number text) reads one' : numberFromText(value, 'text');
}
