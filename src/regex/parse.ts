// Reads a POSIX extended regular expression into a tree. The limits here bound the recursion and the memory of every
// later stage, so none of them has to check again.

import { Fault } from '../os/fault';
import {
  ANY,
  type CharacterSet,
  complementOf,
  isClassName,
  namedClass,
  type Range,
  unionOf,
  withAllCases,
} from './character-set';
import { characterAt, widthOf } from '../text/characters';
import { type Assertion, childrenOf, type Tree } from './tree';

/** Bytes in a pattern. */
export const MAX_PATTERN_LENGTH = 65_536;
/** Groups and repeats inside one another. */
export const MAX_NESTING = 200;
/** A count in braces, and the product of counts that are nested. */
export const MAX_REPEAT = 1000;
/** Elements in a pattern once its counted repeats are written out. */
export const MAX_EXPANDED_SIZE = 100_000;

export interface PatternOptions {
  ignoreCase?: boolean;
  /** No character is an operator. */
  literal?: boolean;
  /** `.`, brackets, repeats and case work on UTF-8 characters. Offsets stay bytes. */
  utf8?: boolean;
}

const ESCAPED_CHARACTERS: Readonly<Record<string, number>> = { t: 9, n: 10, r: 13, b: 32, '\\': 92 };
const ESCAPED_CLASSES: Readonly<Record<string, string>> = { w: 'word', W: 'word', s: 'space', S: 'space' };
const ASSERTIONS: Readonly<Record<string, Assertion>> = { '^': 'start', $: 'end', '<': 'wordStart', '>': 'wordEnd' };
const INTERVAL = /\{(?=[\d,])(\d*)(,?)(\d*)\}/y;

export function parsePattern(source: string, options: PatternOptions): { tree: Tree; groupCount: number } {
  if (source.length > MAX_PATTERN_LENGTH) throw new Fault(`pattern is longer than ${MAX_PATTERN_LENGTH} bytes`);
  const parser = new Parser(source, options);
  const tree = options.literal ? parser.text() : parser.choice(0);
  if (expandedSize(tree, 0, 1) > MAX_EXPANDED_SIZE) {
    throw new Fault(`pattern is too large: its repeats expand to more than ${MAX_EXPANDED_SIZE} elements`);
  }
  return { tree, groupCount: parser.groupCount };
}

function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new Fault(`pattern nests groups and repeats more than ${MAX_NESTING} deep`);
}

function expandedSize(tree: Tree, depth: number, copies: number): number {
  if (tree.kind === 'repeat') copies *= Math.max(1, tree.max === Infinity ? tree.min : tree.max);
  if (copies > MAX_REPEAT) throw new Fault(`pattern is too large: nested counts multiply to more than ${MAX_REPEAT}`);
  if ('body' in tree) checkNesting(++depth);
  return childrenOf(tree).reduce((size, child) => size + expandedSize(child, depth, copies), copies);
}

class Parser {
  groupCount = 0;
  private position = 0;

  constructor(
    private readonly source: string,
    private readonly options: PatternOptions,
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

  private sequence(depth: number): Tree {
    const parts: Tree[] = [];
    // As POSIX has it, a `)` that closes nothing is an ordinary character.
    while (!this.atEnd() && !this.sees('|') && !(depth > 0 && this.sees(')'))) {
      const start = this.position;
      const counts = this.counts();
      if (counts) parts.push({ kind: 'repeat', body: parts.pop() ?? this.fail('nothing to repeat', start), ...counts });
      else parts.push(this.atom(depth));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private counts(): { min: number; max: number } | undefined {
    if (this.accept('*')) return { min: 0, max: Infinity };
    if (this.accept('+')) return { min: 1, max: Infinity };
    if (this.accept('?')) return { min: 0, max: 1 };
    INTERVAL.lastIndex = this.position;
    const interval = this.sees('{') && INTERVAL.exec(this.source);
    if (!interval) return undefined;
    const [whole, low, comma, high] = interval;
    const min = Number(low);
    const max = high ? Number(high) : comma ? Infinity : min;
    if (Math.max(min, Number(high)) > MAX_REPEAT) this.fail(`repeat count above ${MAX_REPEAT}`, this.position);
    if (min > max) this.fail(`repeat counts ${whole} out of order`, this.position);
    this.position += whole.length;
    return { min, max };
  }

  private atom(depth: number): Tree {
    const start = this.position;
    if (this.accept('(')) {
      this.groupCount++;
      const body = this.choice(depth + 1);
      return this.accept(')') ? { kind: 'group', body } : this.fail('unmatched (', start);
    }
    if (this.accept('^') || this.accept('$')) return { kind: 'assertion', assertion: ASSERTIONS[this.source[start]] };
    if (this.accept('.')) return { kind: 'set', set: ANY };
    if (this.accept('[')) return this.bracket(start);
    return this.accept('\\') ? this.escape(start) : this.only(this.character());
  }

  private escape(start: number): Tree {
    if (this.atEnd()) this.fail('trailing backslash', start);
    const letter = this.source[this.position];
    const character = this.character();
    if (letter >= '1' && letter <= '9') this.fail(`unsupported back-reference \\${letter}`, start);
    if (letter === '<' || letter === '>') return { kind: 'assertion', assertion: ASSERTIONS[letter] };
    if (letter in ESCAPED_CLASSES) return this.oneOf(namedClass(ESCAPED_CLASSES[letter]), letter < 'a');
    return this.only(ESCAPED_CHARACTERS[letter] ?? character);
  }

  private bracket(start: number): Tree {
    const negated = this.accept('^');
    const ranges: Range[] = [];
    do {
      if (this.atEnd()) this.fail('unmatched [', start);
      ranges.push(...(this.sees('[:') ? this.characterClass() : [this.range()]));
    } while (!this.accept(']'));
    return this.oneOf(unionOf(ranges), negated);
  }

  private characterClass(): CharacterSet {
    const start = this.position;
    const name = this.bracketedName();
    return isClassName(name) ? namedClass(name) : this.fail(`unknown character class [:${name}:]`, start);
  }

  private range(): Range {
    const start = this.position;
    const first = this.member();
    if (this.sees('-]') || !this.accept('-') || this.atEnd()) return [first, first];
    if (this.sees('[:')) this.fail('range ends in a character class', start);
    const last = this.member();
    if (last < first) this.fail(`range ${this.source.slice(start, this.position)} out of order`, start);
    return [first, last];
  }

  private member(): number {
    const start = this.position;
    if (this.sees('[.') || this.sees('[=')) {
      const name = this.bracketedName();
      const character = this.options.utf8 ? characterAt(name, 0) : name.charCodeAt(0);
      if (name.length !== this.width(character)) this.fail(`unknown collating element "${name}"`, start);
      return character;
    }
    const escaped = this.sees('\\') ? ESCAPED_CHARACTERS[this.source[start + 1]] : undefined;
    if (escaped === undefined) return this.character();
    this.position += 2;
    return escaped;
  }

  /** The inside of `[:name:]`, `[.name.]` or `[=name=]`. */
  private bracketedName(): string {
    const start = this.position;
    const mark = this.source[start + 1];
    const end = this.source.indexOf(`${mark}]`, start + 2);
    if (end < 0) this.fail(`unmatched [${mark}`, start);
    this.position = end + 2;
    return this.source.slice(start + 2, end);
  }

  private only(character: number): Tree {
    return this.oneOf([[character, character]], false);
  }

  private oneOf(members: CharacterSet, negated: boolean): Tree {
    const set = this.options.ignoreCase ? withAllCases(members, this.options.utf8 ?? false) : members;
    return { kind: 'set', set: negated ? complementOf(set) : set };
  }

  private character(): number {
    const character = this.options.utf8
      ? characterAt(this.source, this.position)
      : this.source.charCodeAt(this.position);
    this.position += this.width(character);
    return character;
  }

  private width(character: number): number {
    return this.options.utf8 ? widthOf(character) : 1;
  }

  private atEnd(): boolean {
    return this.position >= this.source.length;
  }

  private sees(text: string): boolean {
    return this.source.startsWith(text, this.position);
  }

  private accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.position += text.length;
    return seen;
  }

  private fail(cause: string, offset: number): never {
    throw new Fault(`${cause} at offset ${offset} of the pattern`);
  }
}
