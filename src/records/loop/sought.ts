/** The patterns that a test of `-w` looks for in the line, whose matches a terminal shows in colour. */
import type { Pattern } from '../../regex/pattern';
import { PATTERN } from '../../syntax/shorthand';
import { toArray } from '../../values/lists';
import { regexIfGood } from '../../values/patterns';
import { intern, Pair, type Value } from '../../values/values';

export function patternsSoughtBy(test: Value): Pattern[] {
  const [head, ...args] = test instanceof Pair ? toArray(test) : [];
  if (head === intern('and') || head === intern('or')) return args.flatMap(patternsSoughtBy);
  const isOfLine = head === intern('~') && args[0] === intern('line');
  if (isOfLine && typeof args[1] !== 'string') return patternsSoughtBy(args[1]);
  const source = isOfLine ? args[1] : head === PATTERN && args[0];
  const regex =
    typeof source === 'string' ? regexIfGood(source, isOfLine ? { modern: true } : { perl: true }) : undefined;
  return regex ? [regex.pattern] : [];
}
