/** How to make a value that a built-in has refused into one that it takes. */
import { isNumeric } from '../values/numbers';
import { Stack } from '../values/stack';
import { Pair, Real, Sym, type Value } from '../values/values';

/** For a field that is to be a number. */
export function cureForField(text: string, name: string): string {
  const written = name.startsWith('$') ? name : 'text';
  return numberFromText(text, written) ?? `if that stands for a missing value, name it with --null`;
}

function numberFromText(text: string, name: string): string | undefined {
  if (/^\d{4}-\d\d-\d\d|^\d\d?\/\w+\/\d{4}/.test(text)) return `(parse_time ${name}) gives its seconds`;
  if (/^\D{0,20}\d[\d.]{0,30}\D{0,20}$/.test(text) && /[^-+\d.\s]/.test(text))
    return `(number (capture r\`-?[\\d.]+\` ${name})) reads the number in it`;
  return undefined;
}

/** `usage` is that of the built-in. */
export function conversionFor(
  wanted: string,
  value: Value,
  usage: string | undefined,
  isInLoop: boolean,
): string | undefined {
  const isSequence = value instanceof Pair || value instanceof Stack;
  if (wanted === 'a table' && value instanceof Sym && value.name === 'null')
    return isInLoop ? 'a field that is missing is null, and the whole record is row' : 'lookup_in gives () past a null';
  if (wanted === 'an atom' && isSequence) return 'to make one key of several values, write `{a} {b}`';
  if (wanted.startsWith('a string') && isNumeric(value)) return '(stringify number) gives its text, as does `{number}`';
  if (wanted.startsWith('a fixnum') && value instanceof Real)
    return '(round number), (floor number) and (// a b) give one';
  if (!wanted.startsWith('a number')) return undefined;
  if (value === null) return 'a lookup or capture that finds nothing gives (); for a default, write (or form default)';
  if (isSequence && wanted.endsWith('or a string'))
    return 'sortlist takes a list or stack, and (sort_by number items) goes by value';
  if (isSequence && usage?.endsWith('...)'))
    return `to make arguments of its elements, write (apply ${usage.slice(1).split(' ')[0]} (mapcar number items))`;
  if (isSequence)
    return 'for the number in a match, write (number (capture pattern text)); for a count, (length items)';
  if (typeof value !== 'string') return undefined;
  return /^-?\d[\d.]{0,30}$/.test(value) ? '(number text) reads one' : numberFromText(value, 'text');
}
