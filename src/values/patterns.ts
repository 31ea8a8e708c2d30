/** Text as a compiled pattern. */
import { Fault } from '../os/fault';
import { cachedPattern } from '../regex/cache';
import type { PatternOptions } from '../regex/parse';
import { Regex } from './regex';

const MOST_COMPLAINTS = 100;
const LONGEST_SHOWN = 60;

/** What `regcomp` has lately returned in place of a pattern. Taken for one, it would quietly match nothing. */
const complaints = new Set<string>();

export function regexFrom(text: string, options?: PatternOptions): Regex {
  if (complaints.size > 0 && complaints.has(text))
    throw new Fault(`this is regcomp's complaint, not a pattern: ${text}`);
  try {
    return new Regex(cachedPattern(text, options));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const shown =
      text.slice(0, LONGEST_SHOWN).replace(/[\0-\x1f\x7f]/g, '?') + (text.length > LONGEST_SHOWN ? '...' : '');
    throw new Fault(`bad pattern "${shown}": ${error.message}`);
  }
}

/** A string says what is wrong with it. */
export function regexOrComplaint(text: string, options?: PatternOptions): Regex | string {
  try {
    return new Regex(cachedPattern(text, options));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (complaints.size >= MOST_COMPLAINTS) complaints.clear();
    complaints.add(error.message);
    return error.message;
  }
}

/** Undefined if `regexFrom` would fail. */
export function regexIfGood(text: string, options?: PatternOptions): Regex | undefined {
  const regex = complaints.has(text) ? undefined : regexOrComplaint(text, options);
  return regex instanceof Regex ? regex : undefined;
}
