// Sets of characters as sorted, disjoint, inclusive ranges. Case is folded into the sets when a pattern is parsed, so
// no engine needs to know about it.

import { LAST_CHARACTER } from '../text/characters';

export type Range = readonly [first: number, last: number];
export type CharacterTest = (character: number) => boolean;

export interface CharacterSet extends ReadonlyArray<Range> {
  /** If there is one, the ranges take in everything beyond ASCII, and this says which of that is really in the set. */
  readonly narrowing?: CharacterTest;
}

export const ANY: CharacterSet = [[0, LAST_CHARACTER]];
export const ASCII: CharacterSet = [[0, 0x7f]];

/** Each pair of letters is the two ends of a range. */
const CLASS_RANGES: Readonly<Record<string, string>> = {
  alnum: '09AZaz',
  alpha: 'AZaz',
  blank: '\t\t  ',
  cntrl: '\0\x1f\x7f\x7f',
  digit: '09',
  graph: '!~',
  lower: 'az',
  print: ' ~',
  punct: '!/:@[`{~',
  space: '\t\r  ',
  upper: 'AZ',
  word: '09AZ__az',
  xdigit: '09AFaf',
};

export function isClassName(name: string): boolean {
  return Object.hasOwn(CLASS_RANGES, name);
}

export function namedClass(name: string): CharacterSet {
  const ends = CLASS_RANGES[name];
  const set: Range[] = [];
  for (let index = 0; index < ends.length; index += 2) set.push([ends.charCodeAt(index), ends.charCodeAt(index + 1)]);
  return set;
}

export function contains(set: CharacterSet, character: number): boolean {
  for (let index = 0; index < set.length; index++) {
    if (character > set[index][1]) continue;
    return character >= set[index][0] && (character < 0x80 || set.narrowing === undefined || set.narrowing(character));
  }
  return false;
}

/** Whether it may hold a character beyond ASCII. */
export function isWide(set: CharacterSet): boolean {
  return set.length > 0 && set[set.length - 1][1] > 0x7f;
}

/** Whether it holds every character from `least` on. */
export function holdsAllFrom(set: CharacterSet, least: number): boolean {
  return !set.narrowing && set.some(([first, last]) => first <= least && last === LAST_CHARACTER);
}

export function asciiPartOf(set: CharacterSet): CharacterSet {
  return set.filter(([first]) => first <= 0x7f).map(([first, last]) => [first, Math.min(last, 0x7f)]);
}

/** The ASCII members of a set, and the other characters that pass a test. */
export function narrowed(set: CharacterSet, narrowing: CharacterTest): CharacterSet {
  return Object.assign(unionOf([...set, [0x80, LAST_CHARACTER]]), { narrowing });
}

export function joined(sets: readonly CharacterSet[]): CharacterSet {
  const all = unionOf(sets.flat());
  if (!sets.some((set) => set.narrowing)) return all;
  return narrowed(all, (character) => sets.some((set) => contains(set, character)));
}

export function unionOf(ranges: readonly Range[]): CharacterSet {
  const set: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = set.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else set.push([first, last]);
  }
  return set;
}

export function complementOf(set: CharacterSet): CharacterSet {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= LAST_CHARACTER) gaps.push([next, LAST_CHARACTER]);
  const { narrowing } = set;
  return narrowing ? narrowed(gaps, (character) => !narrowing(character)) : gaps;
}

/** Adds the other cases of every letter: of ASCII letters only, unless the characters are code points. */
export function withAllCases(set: CharacterSet, utf8: boolean): CharacterSet {
  const ranges = [...set];
  for (const [first, last] of set) {
    for (const base of [0x41, 0x61]) {
      const low = Math.max(first, base);
      const high = Math.min(last, base + 25);
      if (low <= high) ranges.push([low ^ 0x20, high ^ 0x20]);
    }
  }
  if (utf8 && set.some((range) => range[1] >= 0x80)) {
    for (const family of (caseFamilies ??= findCaseFamilies())) {
      if (family.some((letter) => contains(set, letter))) for (const letter of family) ranges.push([letter, letter]);
    }
  }
  return unionOf(ranges);
}

/** Unicode's blocks with case lie in these. Passing over the rest saves most of the time. */
export const CASED_AREAS: readonly Range[] = [
  [0x80, 0x5ff],
  [0x1000, 0x13ff],
  [0x1c00, 0x24ff],
  [0x2c00, 0x2dff],
  [0xa600, 0xabff],
  [0xfb00, 0xfb1f],
  [0xff00, 0xff5f],
  [0x10400, 0x105ff],
  [0x10c80, 0x10dff],
  [0x11880, 0x118ff],
  [0x16e00, 0x16eff],
  [0x1e900, 0x1e95f],
];
let caseFamilies: number[][] | undefined;

/** The groups of letters beyond ASCII that differ only in case. */
function findCaseFamilies(): number[][] {
  const families = new Map<string, number[]>();
  for (const [first, last] of CASED_AREAS)
    for (let code = first; code <= last; code++) {
      const letter = String.fromCodePoint(code);
      const lower = letter.toLowerCase();
      if (lower === letter && letter.toUpperCase() === letter) continue;
      const key = lower.toUpperCase();
      families.set(key, [...(families.get(key) ?? []), code]);
    }
  return [...families.values()];
}

export function mayOverlap(one: CharacterSet, other: CharacterSet): boolean {
  return one.some(([first, last]) => other.some((range) => first <= range[1] && range[0] <= last));
}
