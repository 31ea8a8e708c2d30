// What the parsers of the two syntaxes share: the place in the source, alternatives, counts and plain characters.

import { Fault } from '../os/fault';
import { characterAt, widthOf } from '../text/characters';
import { type CharacterSet, type Range, withAllCases } from './character-set';
import { checkNesting, MAX_REPEAT } from './limits';
import { type Tree } from './tree';

export interface Counts {
  readonly min: number;
  readonly max: number;
}

export abstract class Parser {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  protected position = 0;

  constructor(
    protected readonly source: string,
    protected readonly utf8: boolean,
    protected ignoreCase: boolean,
  ) {}

  text(): Tree {
    const parts: Tree[] = [];
    while (!this.atEnd()) parts.push(this.only(this.character()));
    return { kind: 'sequence', parts };
  }

  choice(depth: number): Tree {
    checkNesting(depth);
    const parts = [this.sequence(depth)];
    while (this.accept('|')) parts.push(this.sequence(depth));
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  protected abstract sequence(depth: number): Tree;

  /** `braces` is sticky, and its groups are the lower count, the comma and the upper count. */
  protected counts(braces: RegExp): Counts | undefined {
    if (this.accept('*')) return { min: 0, max: Infinity };
    if (this.accept('+')) return { min: 1, max: Infinity };
    if (this.accept('?')) return { min: 0, max: 1 };
    const start = this.position;
    const interval = this.sees('{') && this.acceptMatch(braces);
    if (!interval) return undefined;
    const [whole, low, comma, high = ''] = interval;
    const min = Number(low);
    const max = high ? Number(high) : comma ? Infinity : min;
    if (Math.max(min, Number(high)) > MAX_REPEAT) this.fail(`repeat count above ${MAX_REPEAT}`, start);
    if (min > max) this.fail(`repeat counts ${whole} out of order`, start);
    return { min, max };
  }

  /** For a range that has just been read from `start` on. */
  protected orderedRange(first: number, last: number, start: number): Range {
    if (last < first) this.fail(`range ${this.source.slice(start, this.position)} out of order`, start);
    return [first, last];
  }

  protected only(character: number): Tree {
    return { kind: 'set', set: this.folded([[character, character]]) };
  }

  protected folded(set: CharacterSet): CharacterSet {
    return this.ignoreCase ? withAllCases(set, this.utf8) : set;
  }

  protected character(): number {
    const character = this.utf8 ? characterAt(this.source, this.position) : this.source.charCodeAt(this.position);
    this.position += this.width(character);
    return character;
  }

  protected width(character: number): number {
    return this.utf8 ? widthOf(character) : 1;
  }

  protected atEnd(): boolean {
    return this.position >= this.source.length;
  }

  protected sees(text: string): boolean {
    return this.source.startsWith(text, this.position);
  }

  protected accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.position += text.length;
    return seen;
  }

  protected acceptMatch(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.source);
    if (match) this.position = sticky.lastIndex;
    return match;
  }

  protected fail(cause: string, offset: number): never {
    throw new Fault(`${cause} at offset ${offset} of the pattern`);
  }
}
