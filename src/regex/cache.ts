// Remembers recent patterns, so that compiling one inside a loop costs a look-up.

import type { PatternOptions } from './parse';
import { Pattern } from './pattern';

const PATTERNS_PER_CACHE = 128;

/** One cache for each combination of options, which saves building a key at each call. */
const caches: Map<string, Pattern>[] = [];

export function cachedPattern(source: string, options?: PatternOptions): Pattern {
  const syntax = options?.perl ? 3 : options?.modern ? 2 : options?.utf8 ? 1 : 0;
  const combination = (options?.ignoreCase ? 1 : 0) + (options?.literal ? 2 : 0) + 4 * syntax;
  const cache = (caches[combination] ??= new Map());
  let pattern = cache.get(source);
  if (pattern === undefined) {
    pattern = new Pattern(source, options);
    if (cache.size >= PATTERNS_PER_CACHE) cache.delete(cache.keys().next().value as string);
    cache.set(source, pattern);
  }
  return pattern;
}
