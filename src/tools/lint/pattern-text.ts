/** A pattern as it is written, for the rules that look for the habits of other tools in it. */
import type { Node } from '../../compiler/tree/node';
import { Regex } from '../../values/regex';
import type { Value } from '../../values/values';
import { argumentsOfType, isCallOf, textIn } from './calls';
import type { Values } from './values';

/** An escape, a set in brackets, a range of counts, or one other byte. */
const ELEMENT = /\\[^]|\[\^?\]?(?:\[:\w+:\]|[^\]])*\]|\{\d*,\d*\}|[^]/g;

export const WIDE_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

export function elementsOf(pattern: Value | undefined): string[] {
  const source = pattern instanceof Regex ? pattern.pattern.source : pattern;
  return (typeof source === 'string' && source.match(ELEMENT)) || [];
}

/** How many groups a pattern has, if one of them can be there only to capture. Otherwise 0. */
export function capturingGroups(pattern: Value | undefined): number {
  const shape = elementsOf(pattern)
    .map((element) => (element[0] === '{' ? '+' : /^[()|*+?]$/.test(element) ? element : 'x'))
    .join('');
  return /\((?!\?)[x?]*[*+][x*+?]*\)(?![*+?])/.test(shape) ? shape.match(/\((?!\?)/g)!.length : 0;
}

/** Whether a flag of `regcomp` is given, and may be on. */
export function hasFlag(call: Node, index: number, values: Values): boolean {
  return isCallOf(call, 'regcomp') && index < call.parts.length && values.constantOf(call.parts[index]) !== 0;
}

/** Each string that a call may read as a pattern, with a word for what is not known of one that is put together. */
export function patternsIn(call: Node, values: Values): { origin: Node; elements: string[] }[] {
  const isCompiled = isCallOf(call, 'regcomp') && !hasFlag(call, 2, values);
  const given = isCompiled ? [call.parts[0]] : argumentsOfType(call, 'pattern');
  return given
    .flatMap((argument) => values.origins(argument))
    .map((origin) => {
      const pieces = values.piecesOf(origin).map((piece) => textIn(piece) ?? 'word');
      return { origin, elements: elementsOf(pieces.join('')) };
    });
}
