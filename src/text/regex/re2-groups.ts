// Finds the groups of a match whose span is known, in linear time, with RE2.
//
// RE2's binding reads only Unicode and has no look-around, so it is given the span respelled in the pattern's symbols.
// When the pattern has word assertions, each symbol is also wrapped: in `w` if it is part of a word, and in newlines
// if not. Then `\<` is a word boundary at the start of a line, and `\>` is one at the end of a line.

import type RE2 from 're2';
import { Fault } from '../../os/fault';
import { type Alphabet, Side } from './alphabet';
import { type CharacterSet } from './character-set';
import { characterAt, widthOf } from './characters';
import { type Dialect, hostSource } from './host-syntax';
import { looksAtWords, type Tree } from './tree';

export type Groups = readonly (string | undefined)[];

const ASSERTIONS: Dialect['assertions'] = {
  start: '\\A',
  end: '\\z',
  wordStart: '(?m:^)\\b',
  wordEnd: '(?m:$)\\b',
};

export class Re2Groups {
  private readonly wrapped: boolean;
  /** One for each answer to: does the span touch the start of the subject, and does it touch the end? */
  private readonly engines: (RE2 | undefined)[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
  ) {
    this.wrapped = looksAtWords(tree);
  }

  within(subject: string, start: number, end: number): Groups {
    const before = start > 0;
    const after = end < subject.length;
    const engine = (this.engines[Number(before) * 2 + Number(after)] ??= this.compile(before, after));
    const { indices } = engine.exec(this.respell(subject, start, end)) as RegExpExecArray;
    const offsetOf = (index: number): number =>
      this.advance(subject, start, (index - Number(before)) / (this.wrapped ? 3 : 1));
    const spans = (indices as ([number, number] | undefined)[]).slice(1);
    return [
      subject.slice(start, end),
      ...spans.map((span) => span && subject.slice(offsetOf(span[0]), offsetOf(span[1]))),
    ];
  }

  /** The span in symbols, with one wrapper for what lies on each side of it. */
  private respell(subject: string, start: number, end: number): string {
    const { alphabet, utf8, wrapped } = this;
    const units = new Uint16Array((end - start) * (wrapped ? 3 : 1) + 2);
    let length = 0;
    const wrap = (symbol: number): void => {
      if (symbol !== alphabet.edge) units[length++] = alphabet.sides[symbol] === Side.Word ? 0x77 : 0x0a;
    };
    wrap(alphabet.symbolAt(subject, start - 1));
    for (let index = start; index < end;) {
      const character = utf8 ? characterAt(subject, index) : subject.charCodeAt(index);
      const symbol = alphabet.symbolOf(character);
      if (wrapped) wrap(symbol);
      units[length++] = symbol;
      if (wrapped) wrap(symbol);
      index += utf8 ? widthOf(character) : 1;
    }
    wrap(alphabet.symbolAt(subject, end));
    return Buffer.from(units.buffer, 0, length * 2).toString('utf16le');
  }

  private advance(subject: string, index: number, characters: number): number {
    if (!this.utf8) return index + characters;
    for (let count = 0; count < characters; count++) index += widthOf(characterAt(subject, index));
    return index;
  }

  private compile(before: boolean, after: boolean): RE2 {
    const body = hostSource(this.tree, { set: (set) => this.symbolClass(set), assertions: ASSERTIONS, openGroup: '(' });
    const Engine: typeof RE2 = require('re2');
    try {
      return new Engine(`\\A${before ? '.' : ''}${body}${after ? '.' : ''}\\z`, 'dsu');
    } catch (error) {
      throw new Fault(`cannot find the groups of this pattern: ${(error as Error).message}`);
    }
  }

  private symbolClass(set: CharacterSet): string {
    const escape = (character: number): string => `\\x{${this.alphabet.symbolOf(character).toString(16)}}`;
    const members = set.map(([first, last]) => `${escape(first)}-${escape(last)}`).join('');
    const symbols = `[${members || '^\\x00-\\x{10ffff}'}]`;
    return this.wrapped ? `(?:.${symbols}.)` : symbols;
  }
}
