// A compiled regular expression, of either syntax. Spans and other bytes go to its `Searcher`. For a string, each search
// takes the fastest route that is sure to give the right answer in linear time: a plain text search, V8's engine, or the
// searcher on a copy of as much as it needs.
//
// On the lines of a log as strings, a run takes 1.2 times as long without the plain text search, and for `\w+ timeout` 2.2
// times as long without first looking for the literal.

import { borrowArea } from '../text/bytes';
import { characterAt, widthOf } from '../text/characters';
import { Alphabet } from './alphabet';
import { Backtracker } from './backtracker';
import { Nfa } from './nfa';
import { parsePattern, PatternOptions } from './parse';
import { Searcher } from './searcher';
import { hasSharpStart, isPlainText, requiredLiteralOf, someInTree, type Tree } from './tree';

export { MAX_EXPANDED_SIZE, MAX_NESTING, MAX_PATTERN_LENGTH, MAX_REPEAT } from './limits';
export type { PatternOptions };

export type Groups = readonly (string | undefined)[];

const NOT_ASCII = /[^\0-\x7f]/;
/** In UTF-8 mode V8 gets only ASCII. Checking a long subject at each of many searches would take quadratic time. */
const MAX_ASCII_CHECK = 512;
/** V8's `indexOf` is linear only for a needle that its tables cover. */
const MAX_NEEDLE = 250;
/** From this length, V8's engine finds plain text sooner than `includes` does. */
const LONG_SUBJECT = 200;
/** Stands for no limit, while staying a small integer for V8. */
const LONGER_THAN_ANY_STRING = 2 ** 30 - 1;
/** How much of a long string is copied for the searcher's first try. */
const FIRST_WINDOW = 1024;
const WIDEST_CHARACTER = 4;

export class Pattern {
  readonly source: string;
  readonly isPerl: boolean;
  readonly groupCount: number;
  /** The number of each group that has a name. */
  readonly groupNames: ReadonlyMap<string, number>;
  /** The longest run of bytes that every match is known to contain, or ''. */
  readonly requiredLiteral: string;
  /** The span that the last successful `search` or `groups` found. */
  start = 0;
  end = 0;

  private readonly tree: Tree;
  private readonly utf8: boolean;
  /** The best match is the first in order of preference, and not the longest. */
  private readonly takesFirst: boolean;
  private readonly plainText: boolean;
  /** Whether looking for the required literal is likely to be quicker than running V8's engine. */
  private readonly checksLiteralFirst: boolean;
  private builtSearcher: Searcher | undefined = undefined;
  /** Null if V8 cannot be trusted with the pattern at all. */
  private backtracker: Backtracker | null | undefined = undefined;
  /** The longest subject so far found fit for the backtracker. */
  private safeLength = -1;

  constructor(source: string, options: PatternOptions = {}) {
    const { tree, groupCount, groupNames } = parsePattern(source, options);
    this.source = source;
    this.isPerl = options.perl ?? false;
    this.groupCount = groupCount;
    this.groupNames = groupNames;
    this.tree = tree;
    this.utf8 = this.isPerl || !!options.modern || !!options.utf8;
    this.takesFirst = this.isPerl || someInTree(tree, (node) => node.kind === 'repeat' && !!node.lazy);
    const literal = requiredLiteralOf(tree, this.utf8);
    this.requiredLiteral = literal.slice(0, MAX_NEEDLE);
    this.plainText = literal.length <= MAX_NEEDLE && isPlainText(tree);
    this.checksLiteralFirst = literal !== '' && !hasSharpStart(tree);
  }

  get searcher(): Searcher {
    return (this.builtSearcher ??= new Searcher(this.tree, this.groupCount, this.utf8, this.takesFirst));
  }

  test(subject: string): boolean {
    if (this.plainText && subject.length < LONG_SUBJECT) return subject.includes(this.requiredLiteral);
    const backtracker = this.backtrackerFor(subject);
    if (backtracker === undefined) return this.searchCopy(subject, 0, 'test');
    if (this.lacksLiteral(subject, 0)) return false;
    const { finder } = backtracker;
    finder.lastIndex = 0;
    return finder.test(subject);
  }

  /** Finds the leftmost match that starts at or after `from`. Assertions see the whole subject. */
  search(subject: string, from: number): boolean {
    if (from > subject.length) return false;
    if (this.plainText) {
      const start = subject.indexOf(this.requiredLiteral, from);
      return start >= 0 && this.found(start, start + this.requiredLiteral.length);
    }
    const backtracker = this.backtrackerFor(subject);
    if (backtracker?.spansAreRight) return this.backtrack(backtracker.finder, subject, from) !== null;
    return this.searchCopy(subject, from, 'span');
  }

  /** As `search`, but returns the matched text and then that of each group: undefined for one that took no part. */
  groups(subject: string, from: number): Groups | null {
    const backtracker = this.plainText ? undefined : this.backtrackerFor(subject);
    if (backtracker?.groupsAreRight && backtracker.spansAreRight) {
      return this.backtrack(backtracker.capturer, subject, from);
    }
    if (this.groupCount === 0) return this.search(subject, from) ? [subject.slice(this.start, this.end)] : null;
    if (from > subject.length || !this.searchCopy(subject, from, 'groups')) return null;
    const { spans } = this.searcher;
    const offset = this.start - spans[0];
    return Array.from({ length: this.groupCount + 1 }, (_, group) =>
      spans[2 * group] < 0 ? undefined : subject.slice(offset + spans[2 * group], offset + spans[2 * group + 1]),
    );
  }

  /** The offset after the character at `index`. */
  stepOver(subject: string, index: number): number {
    return index + (this.utf8 && index < subject.length ? widthOf(characterAt(subject, index)) : 1);
  }

  private backtrackerFor(subject: string): Backtracker | undefined {
    if (subject.length > this.safeLength && !this.proveSafe(subject.length)) return undefined;
    return this.isBytewise(subject) ? this.backtracker! : undefined;
  }

  private isBytewise(subject: string): boolean {
    return !this.utf8 || (subject.length <= MAX_ASCII_CHECK && !NOT_ASCII.test(subject));
  }

  private lacksLiteral(subject: string, from: number): boolean {
    return this.checksLiteralFirst && !subject.includes(this.requiredLiteral, from);
  }

  private proveSafe(length: number): boolean {
    if (this.backtracker === undefined)
      this.backtracker =
        Backtracker.of(this.tree, new Nfa(this.tree, 'forward'), new Alphabet(this.tree), this.utf8, this.takesFirst) ??
        null;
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

  /** The copy grows until the answer no longer depends on where it ends, so an early answer is cheap in any subject. */
  private searchCopy(subject: string, from: number, wanted: 'test' | 'span' | 'groups'): boolean {
    const { searcher } = this;
    // Assertions look at the character before.
    const offset = Math.max(0, from - WIDEST_CHARACTER);
    if (subject.length <= FIRST_WINDOW && !subject.includes(this.requiredLiteral, from)) return false;
    for (let size = FIRST_WINDOW; ; size *= 4) {
      const end = Math.min(size, subject.length - offset);
      const { bytes } = borrowArea(subject.slice(offset, offset + end));
      searcher.furthest = 0;
      const matches = wanted === 'test' ? searcher.test(bytes, 0, end) : searcher.search(bytes, 0, end, from - offset);
      if (offset + end < subject.length && searcher.furthest > end - WIDEST_CHARACTER) continue;
      if (matches && wanted === 'groups') searcher.findGroups(bytes, 0, end);
      return matches && this.found(offset + searcher.spans[0], offset + searcher.spans[1]);
    }
  }

  private found(start: number, end: number): true {
    this.start = start;
    this.end = end;
    return true;
  }
}
