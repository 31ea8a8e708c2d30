// Cuts the characters into the runs that a pattern cannot tell apart, and numbers them. Engines work on these symbols,
// which keeps their tables small and makes bytes and UTF-8 look alike.

import { type CharacterSet, contains, namedClass } from './character-set';
import { LAST_CHARACTER } from '../text/characters';
import { childrenOf, looksAtWords, type Tree } from './tree';

/** What lies on one side of a position, as far as an assertion cares. */
export enum Side {
  Edge,
  Word,
  Other,
}

export class Alphabet {
  /** The first character of each symbol. */
  readonly samples: readonly number[];
  /** The side that each symbol presents, `edge` included. */
  readonly sides: readonly Side[];
  /** The extra symbol that stands for either end of the subject. */
  readonly edge: number;
  readonly byteSymbols = new Uint16Array(256);

  constructor(tree: Tree) {
    const cuts = new Set([0]);
    const cutAround = (set: CharacterSet): void => set.forEach((range) => cuts.add(range[0]).add(range[1] + 1));
    const visit = (node: Tree): void => (node.kind === 'set' ? cutAround(node.set) : childrenOf(node).forEach(visit));
    const word = looksAtWords(tree) ? namedClass('word') : [];
    cutAround(word);
    visit(tree);
    cuts.delete(LAST_CHARACTER + 1);
    this.samples = [...cuts].sort((a, b) => a - b);
    this.sides = [...this.samples.map((sample) => (contains(word, sample) ? Side.Word : Side.Other)), Side.Edge];
    this.edge = this.samples.length;
    this.samples.forEach((sample, symbol) => this.byteSymbols.fill(symbol, sample));
  }

  symbolOf(character: number): number {
    if (character < 256) return this.byteSymbols[character];
    let low = 0;
    let high = this.samples.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.samples[middle] <= character) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The symbol of a byte that may be outside the subject. That is enough to know its side, even within a character. */
  symbolAt(bytes: Uint8Array, start: number, end: number, at: number): number {
    return at < start || at >= end ? this.edge : this.byteSymbols[bytes[at]];
  }
}
