/** Matching as the built-ins share it: patterns given as text, groups as lists, and both on spans. */
import type { Groups, Pattern } from '../../../regex/pattern';
import { type LookAhead, type Searching, type SpanForm, valueIn } from '../../../runtime/traits';
import { arena, bounds, bytes } from '../../../text/spans/arena';
import { countInSpan, isKnownAscii } from '../../../text/spans/characters';
import { type Cut, finishCut } from '../../../text/spans/cutting';
import { regexIfGood } from '../../../values/patterns';
import { Regex } from '../../../values/regex';
import { type List, Pair, type Value } from '../../../values/values';

/** A program sees the whole match and 19 groups, however many the pattern has. */
const REPORTED_GROUPS = 20;
export const ALL_MATCHES = 2 ** 30 - 1;
/** The list of n empty strings, at index n. Every result of `matches` shares one as its tail. */
const paddings: List[] = [null];

export function listOfGroups(groups: Groups): List {
  while (paddings.length < REPORTED_GROUPS) paddings.push(new Pair('', paddings[paddings.length - 1]));
  let count = Math.min(groups.length, REPORTED_GROUPS);
  let texts = paddings[REPORTED_GROUPS - count];
  while (--count >= 0) texts = new Pair(groups[count] ?? '', texts);
  return texts;
}

/** As `matchInSpan`, by characters. */
export function matchInCharacters({ searcher }: Pattern, start: number, end: number): List | undefined {
  if (!searcher.search(bytes, start, end, start)) return null;
  const { spans, utf8 } = searcher;
  if (!utf8 && !isKnownAscii(end)) return undefined;
  const first = countInSpan(start, spans[0]);
  return new Pair(first, new Pair(first + countInSpan(spans[0], spans[1]), null));
}

export function matchInSpan({ searcher }: Pattern, start: number, end: number): List {
  const { spans } = searcher;
  return searcher.search(bytes, start, end, start)
    ? new Pair(spans[0] - start, new Pair(spans[1] - start, null))
    : null;
}

export function groupsInSpan({ searcher }: Pattern, start: number, end: number): Cut {
  if (!arena.hasBoundsFor(REPORTED_GROUPS)) return undefined;
  if (!searcher.searchWithGroups(bytes, start, end)) return null;
  const { spans } = searcher;
  const to = bounds;
  const first = arena.boundsUsed;
  const given = Math.min(spans.length, 2 * REPORTED_GROUPS);
  for (let slot = 0; slot < given; slot++) to[first + slot] = spans[slot] < 0 ? 0 : spans[slot];
  return finishCut(first + 2 * REPORTED_GROUPS);
}

/** Remembers the pattern that one call was last given as text. One that does not compile is left for the body to report. */
class LastPattern {
  private source: Value = null;
  private regex: Value = null;

  constructor(private readonly modern: boolean | undefined) {}

  of(value: Value): Value {
    if (typeof value !== 'string') return value;
    if (value !== this.source) this.regex = regexIfGood((this.source = value), { modern: this.modern }) ?? null;
    return this.regex;
  }
}

/** Lets a span form that takes a compiled pattern take text too. */
export function withPattern(position: number, form: SpanForm): SpanForm {
  return {
    ...form,
    write(operands, name, vm, isModern) {
      if (operands[position].constant instanceof Regex) return form.write(operands, name, vm);
      const js = `${name(new LastPattern(isModern), 'pattern')}.of(${valueIn(operands[position])})`;
      return form.write(operands.with(position, { js }), name, vm);
    },
  };
}

export function searchingWith(subject: 0 | 1, missing: Value): Searching {
  const lookAhead = (isModern?: boolean): LookAhead => {
    const last = new LastPattern(isModern);
    return (sought, from, isWholeLine) => {
      const regex = last.of(sought);
      return regex instanceof Regex ? regex.pattern.searcher.nextPossibly(from, isWholeLine) : from;
    };
  };
  return { subject, missing, lookAhead };
}

export const MATCHING = searchingWith(1, null);
