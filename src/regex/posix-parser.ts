// Reads a POSIX extended regular expression.

import { characterAt } from '../text/characters';
import { ANY, type CharacterSet, complementOf, isClassName, namedClass, type Range, unionOf } from './character-set';
import { Parser } from './parser';
import { type Assertion, type Tree } from './tree';

const ESCAPED_CHARACTERS: Readonly<Record<string, number>> = { t: 9, n: 10, r: 13, b: 32, '\\': 92 };
const ESCAPED_CLASSES: Readonly<Record<string, string>> = { w: 'word', W: 'word', s: 'space', S: 'space' };
const ASSERTIONS: Readonly<Record<string, Assertion>> = { '^': 'start', $: 'end', '<': 'wordStart', '>': 'wordEnd' };
const INTERVAL = /\{(?=[\d,])(\d*)(,?)(\d*)\}/y;

export class PosixParser extends Parser {
  protected sequence(depth: number): Tree {
    const parts: Tree[] = [];
    // As POSIX has it, a `)` that closes nothing is an ordinary character.
    while (!this.atEnd() && !this.sees('|') && !(depth > 0 && this.sees(')'))) {
      const start = this.position;
      const counts = this.counts(INTERVAL);
      if (counts) parts.push({ kind: 'repeat', body: parts.pop() ?? this.fail('nothing to repeat', start), ...counts });
      else parts.push(this.atom(depth));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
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
    return this.orderedRange(first, this.member(), start);
  }

  private member(): number {
    const start = this.position;
    if (this.sees('[.') || this.sees('[=')) {
      const name = this.bracketedName();
      const character = this.utf8 ? characterAt(name, 0) : name.charCodeAt(0);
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

  private oneOf(members: CharacterSet, negated: boolean): Tree {
    const set = this.folded(members);
    return { kind: 'set', set: negated ? complementOf(set) : set };
  }
}
