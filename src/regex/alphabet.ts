// Cuts the characters into the runs that a pattern cannot tell apart, and numbers them. Engines work on these symbols,
// which keeps their tables small and makes bytes and UTF-8 look alike. A class such as `\w` would cut Unicode into
// hundreds of runs, so there the characters beyond ASCII are sorted into *late* symbols as subjects bring them.

import { characterBefore, characterIn, LAST_CHARACTER } from '../text/characters';
import { type CharacterSet, type CharacterTest, contains, namedClass } from './character-set';
import { type Assertion, childrenOf, type Tree } from './tree';
import { isWordCharacter, WORD } from './unicode-classes';

/** What lies on one side of a position, as far as the pattern's assertions care. */
export enum Side {
  Edge,
  Word,
  Other,
  Newline,
  /** A newline that ends the subject. */
  LastNewline,
}

const NEWLINE = 10;
const BLANK = 0x20;
const LETTER = 0x61;

export class Alphabet {
  /** The first character of each run. */
  readonly samples: readonly number[];
  /** The side that each symbol presents. */
  readonly sides: Side[];
  /** The extra symbol that stands for either end of the subject. */
  readonly edge: number;
  /** The symbol of a newline that ends the subject. It is an extra one if the pattern can tell that from any other. */
  readonly lastNewline: number;
  readonly firstLate: number;
  /** Whether a character beyond ASCII can be part of a word. */
  readonly hasWideWords: boolean;
  readonly byteSymbols = new Uint16Array(256);
  private readonly narrowings: readonly CharacterTest[];
  /** A character for each symbol from `edge` on. */
  private readonly extraSamples = [-1];
  /** By run, and by the answers of the narrowings. */
  private readonly lateSymbols = new Map<string, number>();
  /** The symbols of the characters beyond ASCII that have been met, 256 to a page. */
  private readonly pages: (Int32Array | undefined)[] = [];

  constructor(tree: Tree) {
    const cuts = new Set([0]);
    const narrowings = new Set<CharacterTest>();
    const assertions = new Set<Assertion>();
    const cutAround = (set: CharacterSet): void => {
      for (const range of set) cuts.add(range[0]).add(range[1] + 1);
      if (set.narrowing) narrowings.add(set.narrowing);
    };
    const visit = (node: Tree): void => {
      if (node.kind === 'set') cutAround(node.set);
      else if (node.kind === 'assertion') assertions.add(node.assertion);
      else childrenOf(node).forEach(visit);
    };
    const asserts = (...kinds: Assertion[]): boolean => kinds.some((kind) => assertions.has(kind));
    visit(tree);
    this.hasWideWords = asserts('boundary', 'notBoundary');
    const word = this.hasWideWords || asserts('wordStart', 'wordEnd') ? namedClass('word') : [];
    const newline: CharacterSet = asserts('lineStart', 'lineEnd') ? [[NEWLINE, NEWLINE]] : [];
    cutAround(this.hasWideWords ? WORD : word);
    cutAround(newline);
    cuts.delete(LAST_CHARACTER + 1);
    this.narrowings = [...narrowings];
    this.samples = [...cuts].sort((a, b) => a - b);
    this.sides = this.samples.map((sample) =>
      contains(word, sample) ? Side.Word : contains(newline, sample) ? Side.Newline : Side.Other,
    );
    this.samples.forEach((sample, symbol) => this.byteSymbols.fill(symbol, sample));
    this.edge = this.sides.push(Side.Edge) - 1;
    this.lastNewline = asserts('lastLineEnd') ? this.addSymbol(NEWLINE, Side.LastNewline) : this.byteSymbols[NEWLINE];
    this.firstLate = this.sides.length;
  }

  sampleOf(symbol: number): number {
    return symbol < this.edge ? this.samples[symbol] : this.extraSamples[symbol - this.edge];
  }

  /** `isLast` says that the character ends the subject. */
  symbolOf(character: number, isLast: boolean): number {
    if (character < 0x80) return isLast && character === NEWLINE ? this.lastNewline : this.byteSymbols[character];
    if (this.narrowings.length === 0) return character < 256 ? this.byteSymbols[character] : this.runOf(character);
    const page = (this.pages[character >> 8] ??= new Int32Array(256));
    return (page[character & 0xff] ||= this.lateSymbolOf(character));
  }

  /** A symbol that is not late, with the same side as what follows `at` in the subject. */
  symbolAfter(bytes: Uint8Array, end: number, at: number): number {
    if (at >= end) return this.edge;
    const byte = bytes[at];
    if (byte >= 0x80 && this.hasWideWords) return this.standIn(characterIn(bytes, at, end));
    return byte === NEWLINE && at === end - 1 ? this.lastNewline : this.byteSymbols[byte];
  }

  /** As `symbolAfter`, for what precedes. No assertion cares whether a newline there is the last. */
  symbolBefore(bytes: Uint8Array, start: number, at: number): number {
    if (at <= start) return this.edge;
    const byte = bytes[at - 1];
    return byte >= 0x80 && this.hasWideWords ? this.standIn(characterBefore(bytes, at, start)) : this.byteSymbols[byte];
  }

  private standIn(character: number): number {
    return this.byteSymbols[isWordCharacter(character) ? LETTER : BLANK];
  }

  private runOf(character: number): number {
    let low = 0;
    let high = this.samples.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.samples[middle] <= character) low = middle;
      else high = middle;
    }
    return low;
  }

  private lateSymbolOf(character: number): number {
    const key = `${this.runOf(character)} ${this.narrowings.map((test) => Number(test(character))).join('')}`;
    let symbol = this.lateSymbols.get(key);
    if (symbol === undefined) {
      symbol = this.addSymbol(character, this.hasWideWords && isWordCharacter(character) ? Side.Word : Side.Other);
      this.lateSymbols.set(key, symbol);
    }
    return symbol;
  }

  private addSymbol(sample: number, side: Side): number {
    this.extraSamples.push(sample);
    return this.sides.push(side) - 1;
  }
}
