// A compiled POSIX extended regular expression. Each search takes the fastest route that is sure to give the
// leftmost-longest answer in linear time: a plain text search, V8's engine, or our DFA with RE2 for the groups.

import { type Backtracker } from './backtracker';
import { characterAt, widthOf } from './characters';
import { Engines } from './engines';
import { landmarkOf } from './landmark';
import { parsePattern, type PatternOptions } from './parse';
import { type Groups } from './re2-groups';
import { canBeEmpty, hasSharpStart, isPlainText, requiredLiteralOf, type Tree } from './tree';

export { MAX_EXPANDED_SIZE, MAX_NESTING, MAX_PATTERN_LENGTH, MAX_REPEAT } from './parse';
export type { Groups, PatternOptions };

const NOT_ASCII = /[^\0-\x7f]/;
/** In UTF-8 mode V8 gets only ASCII. Checking a long subject at each of many searches would take quadratic time. */
const MAX_ASCII_CHECK = 512;
/** V8's `indexOf` is linear only for a needle that its tables cover. */
const MAX_NEEDLE = 250;
/** From this length, V8's engine finds plain text sooner than `includes` does. */
const LONG_SUBJECT = 200;
/** Stands for no limit, while staying a small integer for V8. */
const LONGER_THAN_ANY_STRING = 2 ** 30 - 1;

export class Pattern {
  readonly source: string;
  readonly groupCount: number;
  /** The longest run of bytes that every match is known to contain, or ''. */
  readonly requiredLiteral: string;
  /** The span that the last successful `search` or `groups` found. */
  start = 0;
  end = 0;

  private readonly tree: Tree;
  private readonly utf8: boolean;
  private readonly plainText: boolean;
  private readonly canBeEmpty: boolean;
  /** Whether looking for the required literal is likely to be quicker than running V8's engine. */
  private readonly checksLiteralFirst: boolean;
  private builtEngines: Engines | undefined = undefined;
  private builtLandmark: RegExp | null | undefined = undefined;
  private backtracker: Backtracker | undefined = undefined;
  /** The longest subject so far found fit for the backtracker. */
  private safeLength = -1;

  constructor(source: string, options: PatternOptions = {}) {
    const { tree, groupCount } = parsePattern(source, options);
    this.source = source;
    this.groupCount = groupCount;
    this.tree = tree;
    this.utf8 = options.utf8 ?? false;
    const literal = requiredLiteralOf(tree, this.utf8);
    this.requiredLiteral = literal.slice(0, MAX_NEEDLE);
    this.plainText = literal.length <= MAX_NEEDLE && isPlainText(tree);
    this.canBeEmpty = canBeEmpty(tree);
    this.checksLiteralFirst = literal !== '' && !hasSharpStart(tree);
  }

  /** Finds, in any text, a run of bytes that every match contains. Null if there is none worth looking for. */
  get landmark(): RegExp | null {
    return this.builtLandmark === undefined
      ? (this.builtLandmark = landmarkOf(this.tree, this.utf8))
      : this.builtLandmark;
  }

  test(subject: string): boolean {
    if (this.plainText && subject.length < LONG_SUBJECT) return subject.includes(this.requiredLiteral);
    const backtracker = this.backtrackerFor(subject);
    if (backtracker === undefined) return this.findEnd(subject, 0, true) >= 0;
    if (this.lacksLiteral(subject, 0)) return false;
    const { finder } = backtracker;
    finder.lastIndex = 0;
    return finder.test(subject);
  }

  /** Finds the leftmost-longest match that starts at or after `from`. Assertions see the whole subject. */
  search(subject: string, from: number): boolean {
    if (from > subject.length) return false;
    if (this.plainText) {
      const start = subject.indexOf(this.requiredLiteral, from);
      return start >= 0 && this.found(start, start + this.requiredLiteral.length);
    }
    const backtracker = this.backtrackerFor(subject);
    if (backtracker?.spansAreRight) return this.backtrack(backtracker.finder, subject, from) !== null;
    const end = this.findEnd(subject, from, false);
    return end >= 0 && this.found(this.engines.backward.findStart(subject, end, from), end);
  }

  /** As `search`, but returns the matched text and then that of each group: undefined for one that took no part. */
  groups(subject: string, from: number): Groups | null {
    const backtracker = this.plainText ? undefined : this.backtrackerFor(subject);
    if (backtracker?.groupsAreRight && backtracker.spansAreRight) {
      return this.backtrack(backtracker.capturer, subject, from);
    }
    if (!this.search(subject, from)) return null;
    return this.groupCount === 0 ? [subject.slice(this.start, this.end)] : this.groupsOfSpan(subject);
  }

  /** The offset after the character at `index`. */
  stepOver(subject: string, index: number): number {
    return index + (this.utf8 && index < subject.length ? widthOf(characterAt(subject, index)) : 1);
  }

  /** A global RegExp whose `replace` visits just our matches in this subject, if there is one and it is worth running. */
  hostEquivalent(subject: string): RegExp | undefined {
    const backtracker = this.canBeEmpty || this.lacksLiteral(subject, 0) ? undefined : this.backtrackerFor(subject);
    return backtracker?.spansAreRight ? backtracker.finder : undefined;
  }

  private get engines(): Engines {
    return (this.builtEngines ??= new Engines(this.tree, this.utf8));
  }

  private backtrackerFor(subject: string): Backtracker | undefined {
    if (subject.length > this.safeLength && !this.proveSafe(subject.length)) return undefined;
    return this.isBytewise(subject) ? this.backtracker : undefined;
  }

  private isBytewise(subject: string): boolean {
    return !this.utf8 || (subject.length <= MAX_ASCII_CHECK && !NOT_ASCII.test(subject));
  }

  private lacksLiteral(subject: string, from: number): boolean {
    return this.checksLiteralFirst && !subject.includes(this.requiredLiteral, from);
  }

  private proveSafe(length: number): boolean {
    this.backtracker = this.engines.backtracker;
    this.safeLength = Math.min(this.backtracker?.safeLength(length) ?? -1, LONGER_THAN_ANY_STRING);
    return length <= this.safeLength;
  }

  private backtrack(regExp: RegExp, subject: string, from: number): Groups | null {
    if (this.lacksLiteral(subject, from)) return null;
    regExp.lastIndex = from;
    const match = regExp.exec(subject);
    if (match !== null) this.found(match.index, regExp.lastIndex);
    return match;
  }

  private findEnd(subject: string, from: number, anyWillDo: boolean): number {
    return subject.includes(this.requiredLiteral, from) ? this.engines.forward.findEnd(subject, from, anyWillDo) : -1;
  }

  /** V8 may be safe on the match alone, and with both ends pinned it cannot choose another span. */
  private groupsOfSpan(subject: string): Groups {
    const { start, end, engines } = this;
    const excerpt = subject.slice(Math.max(start - 1, 0), end + 1);
    const backtracker = engines.pinnedBacktracker(start > 0, end < subject.length);
    if (
      !backtracker?.groupsAreRight ||
      excerpt.length > backtracker.safeLength(excerpt.length) ||
      !this.isBytewise(excerpt)
    ) {
      return engines.re2.within(subject, start, end);
    }
    backtracker.capturer.lastIndex = 0;
    const groups = backtracker.capturer.exec(excerpt) as RegExpExecArray;
    groups[0] = subject.slice(start, end);
    return groups;
  }

  private found(start: number, end: number): true {
    this.start = start;
    this.end = end;
    return true;
  }
}
