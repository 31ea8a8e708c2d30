// Reads a pattern in the syntax of Perl and RE2. What cannot be matched in linear time is refused by name, and so is
// what would quietly mean something other than its writer is likely to think.

import { LAST_CHARACTER } from '../text/characters';
import {
  ANY,
  ASCII,
  type CharacterSet,
  complementOf,
  isClassName,
  joined,
  namedClass,
  type Range,
  unionOf,
} from './character-set';
import { Parser } from './parser';
import { type Assertion, type Tree } from './tree';
import { HORIZONTAL_SPACE, propertyClass, SPACE, VERTICAL_SPACE, WORD } from './unicode-classes';

const BLANK = 32;
const NOT_NEWLINE = complementOf([[10, 10]]);
/** `\b` is a backspace only inside brackets. */
const ESCAPED_CHARACTERS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, f: 12, r: 13, e: 27 };
const ESCAPED_CLASSES: Readonly<Record<string, CharacterSet>> = {
  d: namedClass('digit'),
  w: WORD,
  s: SPACE,
  h: HORIZONTAL_SPACE,
  v: VERTICAL_SPACE,
};
const ESCAPED_ASSERTIONS: Readonly<Record<string, Assertion>> = {
  A: 'start',
  z: 'end',
  Z: 'lastLineEnd',
  b: 'boundary',
  B: 'notBoundary',
};

/** Each is tried outside brackets, where a group or an escape begins. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/\(\?[=!]/y, 'look-ahead'],
  [/\(\?<[=!]/y, 'look-behind'],
  [/\(\?>/y, 'atomic group'],
  [/\(\?(R|[-+]?\d+|&|P>)|\\g[<']/y, 'recursion'],
  [/\\[1-9gk]|\(\?P=/y, 'back-reference'],
  [/\(\?\(/y, 'conditional group'],
  [/\(\?\|/y, 'branch reset'],
  [/\(\?\??\{/y, 'embedded code'],
  [/\(\*[A-Za-z]\w*/y, 'control verb'],
  [/\\K/y, 'match reset'],
  [/\\G/y, 'anchor'],
  [/\\[bB]\{[a-z]+\}/y, 'kind of boundary'],
];

const INTERVAL = /\{[ \t]*(?=\d|,[ \t]*\d)(\d*)[ \t]*(?:(,)[ \t]*(?:(\d+)[ \t]*)?)?\}/y;
const BLANKS_OR_COMMENT = /[\t-\r ]+|#[^\n]*/y;
const GROUP_NAME = /P?<([A-Za-z_]\w*)>|'([A-Za-z_]\w*)'/y;
const FLAGS = /([A-Za-z]*)(?:-([A-Za-z]*))?([:)])/y;
const NAMED_CLASS = /\[:(\^?)(\w+):\]/y;
const COLLATING_ELEMENT = /\[([.=])[^\]]{1,32}\1\]/y;
const PROPERTY = /([A-Za-z])|\{(\^?)([^}]*)\}/y;
const HEXADECIMAL = /([\da-f]{1,2})|\{([\da-f]+)\}/iy;
const OCTAL = /[0-7]{0,2}/y;
const CONTROL = /[?-_a-z]/y;

export class PerlParser extends Parser {
  private multiline = false;
  private dotTakesNewline = false;
  private extended = false;
  /** Between `\Q` and `\E`. */
  private quoting = false;

  /** A pattern in a string of modern code keeps `\<`, `\>` and `[\b]` from the manual's syntax. */
  constructor(
    source: string,
    ignoreCase: boolean,
    private readonly isInString: boolean,
  ) {
    super(source, true, ignoreCase);
  }

  protected sequence(depth: number): Tree {
    const parts: Tree[] = [];
    for (this.skipIgnored(); !this.atEnd() && !this.seesOperator('|') && !this.seesOperator(')'); this.skipIgnored()) {
      const atom = this.quoting ? this.only(this.character()) : this.atom(depth);
      if (atom) parts.push(this.repeated(atom));
    }
    if (depth === 0 && this.sees(')')) this.fail('unmatched )', this.position);
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  private seesOperator(text: string): boolean {
    return !this.quoting && this.sees(text);
  }

  private skipQuoteMarks(): void {
    while (this.sees('\\E') || this.seesOperator('\\Q')) {
      this.quoting = this.sees('\\Q');
      this.position += 2;
    }
  }

  private skipIgnored(): void {
    do this.skipQuoteMarks();
    while (!this.quoting && (this.skipComment() || (this.extended && this.acceptMatch(BLANKS_OR_COMMENT))));
  }

  private skipComment(): boolean {
    if (!this.sees('(?#')) return false;
    const end = this.source.indexOf(')', this.position);
    if (end < 0) this.fail('unmatched (?#', this.position);
    this.position = end + 1;
    return true;
  }

  private repeated(body: Tree): Tree {
    this.skipIgnored();
    const start = this.position;
    const counts = !this.quoting && this.counts(INTERVAL);
    if (!counts) return body;
    const written = (): string => this.source.slice(start, this.position);
    if (this.accept('+')) this.fail(`unsupported possessive repeat ${written()}`, start);
    const lazy = this.accept('?');
    this.skipIgnored();
    if (!this.quoting && this.counts(INTERVAL)) this.fail(`repeat of a repeat ${written()}`, start);
    return { kind: 'repeat', body, ...counts, lazy };
  }

  /** Undefined for one that only sets flags. */
  private atom(depth: number): Tree | undefined {
    const start = this.position;
    if (this.sees('(') || this.sees('\\')) this.refuseUnsupported(start);
    if (this.counts(INTERVAL)) this.fail('nothing to repeat', start);
    if (this.accept('(')) return this.group(depth, start);
    if (this.accept('^')) return { kind: 'assertion', assertion: this.multiline ? 'lineStart' : 'start' };
    if (this.accept('$')) return { kind: 'assertion', assertion: this.multiline ? 'lineEnd' : 'lastLineEnd' };
    if (this.accept('.')) return { kind: 'set', set: this.dotTakesNewline ? ANY : NOT_NEWLINE };
    if (this.sees('[')) return { kind: 'set', set: this.bracket(start) };
    if (!this.accept('\\')) return this.only(this.character());
    const letter = this.source[this.position];
    if (this.isInString && (this.accept('<') || this.accept('>'))) {
      // Beside a boundary, the edges of a word know the letters of every script too.
      const edge = letter === '<' ? 'wordStart' : 'wordEnd';
      return {
        kind: 'sequence',
        parts: (['boundary', edge] as const).map((assertion) => ({ kind: 'assertion', assertion })),
      };
    }
    if (letter === '<' || letter === '>')
      this.fail(`ambiguous \\${letter} (write \\b for the edge of a word, or ${letter} for the character)`, start);
    if (letter in ESCAPED_ASSERTIONS && this.accept(letter))
      return { kind: 'assertion', assertion: ESCAPED_ASSERTIONS[letter] };
    const escaped = this.escape(start);
    return typeof escaped === 'number' ? this.only(escaped) : { kind: 'set', set: escaped };
  }

  private refuseUnsupported(start: number): void {
    for (const [opening, name] of UNSUPPORTED) {
      const match = this.acceptMatch(opening);
      if (match) this.fail(`unsupported ${name} ${match[0]}`, start);
    }
  }

  private group(depth: number, start: number): Tree | undefined {
    const outer = [this.ignoreCase, this.multiline, this.dotTakesNewline, this.extended];
    const captures = !this.accept('?') || this.groupName(start);
    if (captures) this.groupCount++;
    // Flags that stand alone last to the end of the group around them.
    else if (this.flags(start) === ')') return undefined;
    const body = this.choice(depth + 1);
    if (!this.accept(')')) this.fail('unmatched (', start);
    [this.ignoreCase, this.multiline, this.dotTakesNewline, this.extended] = outer;
    return captures ? { kind: 'group', body } : body;
  }

  private groupName(start: number): boolean {
    if (!['<', 'P<', "'"].some((opening) => this.sees(opening))) return false;
    const [, angled, quoted] = this.acceptMatch(GROUP_NAME) ?? this.fail('bad group name', start);
    const name = angled ?? quoted;
    if (this.groupNames.has(name)) this.fail(`second group named ${name}`, start);
    this.groupNames.set(name, this.groupCount + 1);
    return true;
  }

  /** Returns the character that ends them. */
  private flags(start: number): string {
    const [, on, off = '', ending] = this.acceptMatch(FLAGS) ?? this.fail('unknown kind of group after (?', start);
    const unknown = /[^imsx]|xx/.exec(on) ?? /[^imsx]/.exec(off);
    if (unknown) this.fail(`unknown flag ${unknown[0]}`, start);
    const updated = (flag: string, was: boolean): boolean => (was || on.includes(flag)) && !off.includes(flag);
    this.ignoreCase = updated('i', this.ignoreCase);
    this.multiline = updated('m', this.multiline);
    this.dotTakesNewline = updated('s', this.dotTakesNewline);
    this.extended = updated('x', this.extended);
    return ending;
  }

  /** A character or a class, from after its backslash. */
  private escape(start: number): number | CharacterSet {
    if (this.atEnd()) this.fail('trailing backslash', start);
    const letter = this.source[this.position];
    const character = this.character();
    if (!/[A-Za-z\d]/.test(letter)) return character;
    const lower = letter.toLowerCase();
    if (lower === 'p' || lower in ESCAPED_CLASSES) {
      const set = lower === 'p' ? this.property(start) : ESCAPED_CLASSES[lower];
      return letter === lower ? set : complementOf(set);
    }
    if (letter === 'x') return this.codePoint(start);
    if (letter === '0') return parseInt(`0${this.acceptMatch(OCTAL)![0]}`, 8);
    const control = letter === 'c' && this.acceptMatch(CONTROL);
    if (control) return control[0].toUpperCase().charCodeAt(0) ^ 0x40;
    return ESCAPED_CHARACTERS[letter] ?? this.fail(`unknown escape \\${letter}`, start);
  }

  private codePoint(start: number): number {
    const [, bare, braced] = this.acceptMatch(HEXADECIMAL) ?? this.fail('\\x without hexadecimal digits', start);
    const code = parseInt(bare ?? braced, 16);
    if (code > LAST_CHARACTER || (code >= 0xd800 && code <= 0xdfff)) this.fail(`no character \\x{${braced}}`, start);
    return code;
  }

  private property(start: number): CharacterSet {
    const [, letter, negated, name = letter] = this.acceptMatch(PROPERTY) ?? this.fail('\\p without a name', start);
    const set = propertyClass(name, this.ignoreCase) ?? this.fail(`unknown Unicode property ${name}`, start);
    return negated ? complementOf(set) : set;
  }

  private bracket(start: number): CharacterSet {
    const bare = this.acceptMatch(NAMED_CLASS);
    if (bare) this.fail(`class outside brackets (write [${bare[0]}])`, start);
    this.position++;
    const negated = this.accept('^');
    const ranges: Range[] = [];
    const classes = new Set<CharacterSet>();
    do {
      const from = this.position;
      const first = this.member(start);
      if (typeof first !== 'number') classes.add(first);
      else ranges.push(this.rangeFrom(first, from, start));
    } while (this.quoting || !this.accept(']'));
    const set = joined([this.folded(unionOf(ranges)), ...classes]);
    return negated ? complementOf(set) : set;
  }

  private rangeFrom(first: number, from: number, bracketStart: number): Range {
    if (this.quoting || this.sees('-]') || !this.accept('-')) return [first, first];
    const last = this.member(bracketStart);
    return typeof last === 'number'
      ? this.orderedRange(first, last, from)
      : this.fail('range ends in a character class', from);
  }

  private member(bracketStart: number): number | CharacterSet {
    this.skipQuoteMarks();
    if (this.atEnd()) this.fail('unmatched [', bracketStart);
    const member = this.quoting ? this.character() : this.unquotedMember(this.position);
    this.skipQuoteMarks();
    return member;
  }

  private unquotedMember(start: number): number | CharacterSet {
    if (this.isInString && this.accept('\\b')) return BLANK;
    if (this.accept('\\')) return this.escape(start);
    const element = this.acceptMatch(COLLATING_ELEMENT);
    if (element) this.fail(`unsupported collating element ${element[0]}`, start);
    const named = this.acceptMatch(NAMED_CLASS);
    if (!named) return this.character();
    const [whole, negated, name] = named;
    if (name !== 'ascii' && !isClassName(name)) this.fail(`unknown character class ${whole}`, start);
    const set = name === 'ascii' ? ASCII : this.folded(namedClass(name));
    return negated ? complementOf(set) : set;
  }
}
