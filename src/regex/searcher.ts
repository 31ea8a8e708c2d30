// Searches bytes for a pattern, in linear time. A subject is a stretch of a buffer. If that is the arena's block, what
// the kernels have found in the whole block says where a match can be.

import { kernels } from '../os/kernels';
import { characterIn, startOfCharacter, widthOf } from '../text/characters';
import { arena, bytes as arenaBytes } from '../text/spans/arena';
import { BlockIndex } from '../text/spans/block-index';
import { Alphabet } from './alphabet';
import type { DeadEnds } from './dead-ends';
import { Dfa } from './dfa';
import { factored } from './factoring';
import { GroupFinder } from './group-finder';
import { landmarkOf } from './landmark';
import { LineVerdicts } from './line-verdicts';
import { ACCEPT, Nfa } from './nfa';
import { UNSURE, type Walk, walkOf } from './straight';
import { startsAtOnce, type Tree } from './tree';

/** Trying each place in turn is quickest, but stays linear only while the tries that fail are this short. */
const SHORT_TRY = 24;
const NEWLINE = 10;

export class Searcher {
  /** The start and end of the last match, and after `findGroups` of each group: -1 for one that took no part. */
  readonly spans: Int32Array;
  /** How far any scan has read since a caller last set this. */
  furthest = 0;
  private readonly alphabet: Alphabet;
  private readonly nfa: Nfa;
  private readonly startsAtOnce: boolean;
  /** Where the landmark is in the block. */
  private readonly hits: BlockIndex | undefined;
  private readonly lead: number;
  /** 1 for each byte that a match can start at. */
  private openers: Uint8Array | undefined = undefined;
  private tester: Dfa | undefined = undefined;
  /** These two try a match from a given start: the walk if there is one, and the DFA where that cannot tell. */
  private walk: Walk | undefined = undefined;
  private anchored: Dfa | undefined = undefined;
  /** Whether a DFA has had a part in the search, so that `spans` may lack the groups. */
  private usedDfa = false;
  private leftmost: Dfa | undefined = undefined;
  private backward: Dfa | undefined = undefined;
  private verdicts: LineVerdicts | undefined = undefined;
  private groupFinder: GroupFinder | undefined = undefined;

  /** The best match is the longest, or with `takesFirst` the first in order of preference. */
  constructor(
    private readonly tree: Tree,
    readonly groupCount: number,
    readonly utf8: boolean,
    private readonly takesFirst: boolean,
  ) {
    this.spans = new Int32Array(2 * (groupCount + 1));
    this.alphabet = new Alphabet(tree);
    this.nfa = new Nfa(factored(tree, 'forward'), 'forward');
    this.startsAtOnce = startsAtOnce(tree);
    const landmark = landmarkOf(tree, utf8);
    this.lead = landmark?.lead ?? 0;
    this.hits =
      landmark &&
      new BlockIndex((entries) => kernels().find_literals(arenaBytes, 0, arena.filled, landmark.literals, entries));
  }

  /** Whether there is a match in a span of the arena. */
  testSpan(start: number, end: number): boolean {
    const verdict = (this.verdicts ?? this.makeVerdicts()).of(start, end);
    return verdict ?? this.test(arenaBytes, start, end);
  }

  /** An offset in the block, from the start of a line on, before which no line, or no part of one, has a match. */
  nextPossibly(from: number, isWholeLine: boolean): number {
    const isLineStart = from === 0 || arenaBytes[from - 1] === NEWLINE;
    if (isWholeLine && isLineStart) return (this.verdicts ?? this.makeVerdicts()).nextPossibly(from);
    return this.hits ? this.hits.firstFrom(from) : from;
  }

  test(bytes: Uint8Array, start: number, end: number): boolean {
    const from = this.earliestStart(bytes, end, start);
    if (from < 0) return false;
    const tester = this.tester ?? this.makeTester();
    const matches = tester.findEnd(bytes, start, end, from, undefined) >= 0;
    this.furthest = tester.stoppedAt;
    return matches;
  }

  /** Finds the best of the leftmost matches that start at or after `from`. Assertions see the whole subject. */
  search(bytes: Uint8Array, start: number, end: number, from: number, deadEnds?: DeadEnds): boolean {
    const openers = this.openers ?? this.prepareToSearch();
    const { walk } = this;
    for (let at = from; ; at = this.stepOver(bytes, at, end)) {
      at = this.earliestStart(bytes, end, at);
      if (at < 0) return false;
      if (!this.startsAtOnce) while (at < end && openers[bytes[at]] === 0) at++;
      let matchEnd = walk ? walk(bytes, start, end, at, this.spans) : UNSURE;
      let stoppedAt = matchEnd < 0 ? ~matchEnd : matchEnd;
      if (matchEnd === UNSURE) {
        const anchored = this.anchored ?? this.makeAnchored();
        matchEnd = anchored.findEnd(bytes, start, end, at, deadEnds);
        stoppedAt = anchored.stoppedAt;
        this.usedDfa = true;
      }
      if (stoppedAt > this.furthest) this.furthest = stoppedAt;
      if (matchEnd >= 0) return this.found(at, matchEnd);
      if (at >= end || this.startsAtOnce) return false;
      if (stoppedAt - at > SHORT_TRY) return this.searchInOnePass(bytes, start, end, at, deadEnds);
    }
  }

  /** As `search` from the start, and then `findGroups`. A walk has found them already. */
  searchWithGroups(bytes: Uint8Array, start: number, end: number): boolean {
    this.usedDfa = false;
    if (!this.search(bytes, start, end, start)) return false;
    if (this.usedDfa) this.findGroups(bytes, start, end);
    return true;
  }

  /** For the match that `search` has just found in this subject. */
  findGroups(bytes: Uint8Array, start: number, end: number): void {
    if (this.groupCount === 0) return;
    if (this.walk && this.walk(bytes, start, end, this.spans[0], this.spans) !== UNSURE) return;
    (this.groupFinder ??= new GroupFinder(this.tree, this.alphabet, this.utf8)).find(bytes, start, end, this.spans);
  }

  /** The offset after the character at `at`. */
  stepOver(bytes: Uint8Array, at: number, end: number): number {
    return at + (this.utf8 && at < end ? widthOf(characterIn(bytes, at, end)) : 1);
  }

  /** Moves `from` on as far as the landmark allows. -1 if there can be no match. */
  earliestStart(bytes: Uint8Array, end: number, from: number): number {
    const { hits } = this;
    if (hits === undefined || bytes !== arenaBytes || !hits.covers(end)) return from;
    const hit = hits.entries[hits.seek(from)];
    if (hit >= end) return -1;
    const at = hit - this.lead;
    if (this.startsAtOnce || at <= from) return from;
    return this.utf8 && bytes[at] >= 0x80 ? startOfCharacter(bytes, at, from) : at;
  }

  /** A forward scan finds where the match ends, and a backward scan from there finds where it starts. */
  private searchInOnePass(bytes: Uint8Array, start: number, end: number, from: number, deadEnds?: DeadEnds): boolean {
    const { alphabet, utf8 } = this;
    const leftmost = (this.leftmost ??= new Dfa(this.nfa, alphabet, utf8, 'leftmost', this.takesFirst));
    const matchEnd = leftmost.findEnd(bytes, start, end, from, deadEnds);
    this.furthest = Math.max(this.furthest, leftmost.stoppedAt);
    if (matchEnd < 0) return false;
    this.backward ??= new Dfa(new Nfa(factored(this.tree, 'backward'), 'backward'), alphabet, utf8, 'anchored');
    const matchStart = this.backward.findStart(bytes, start, end, matchEnd, from);
    this.usedDfa = true;
    return this.found(matchStart, matchEnd);
  }

  private found(start: number, end: number): true {
    this.spans[0] = start;
    this.spans[1] = end;
    return true;
  }

  private makeAnchored(): Dfa {
    return (this.anchored = new Dfa(this.nfa, this.alphabet, this.utf8, 'anchored', this.takesFirst));
  }

  private makeTester(): Dfa {
    return (this.tester = new Dfa(this.nfa, this.alphabet, this.utf8, this.startsAtOnce ? 'anyAnchored' : 'any'));
  }

  private makeVerdicts(): LineVerdicts {
    const lead = this.startsAtOnce ? Infinity : this.lead;
    const test = (start: number, end: number): boolean => this.test(arenaBytes, start, end);
    return (this.verdicts = new LineVerdicts(this.tester ?? this.makeTester(), this.alphabet, this.hits, lead, test));
  }

  private prepareToSearch(): Uint8Array {
    const { nfa, utf8 } = this;
    const sides = [...new Set(this.alphabet.sides)];
    const first = new Set(
      sides.flatMap((behind) => sides.flatMap((ahead) => nfa.reach([nfa.entry], behind, ahead, new Set()))),
    );
    const openers = (this.openers = new Uint8Array(256).fill(Number(first.has(ACCEPT))));
    for (const id of first)
      for (const [low, high] of nfa.nodes[id].set ?? []) {
        openers.fill(1, low, high + 1);
        if (utf8 && high >= 0x80) openers.fill(1, 0x80);
      }
    this.walk = walkOf(this.tree, utf8);
    return openers;
  }
}
