/**
 * Cuts source text into tokens. Any text can be cut, and the tokens join to give it back, with its blanks, its comments and
 * the spelling of its literals. What a token means, and whether it is well made, is for the reader to say.
 */

export type TokenKind =
  | 'blank'
  | 'comment'
  | '('
  | ')'
  | "'"
  | ','
  | ',@'
  /** A name or a number. */
  | 'word'
  | 'field'
  /** In double quotes. */
  | 'string'
  | 'pattern'
  /** A string between backquotes is made of these, and of the tokens between its braces. */
  | 'opening `'
  | 'text'
  | '{'
  | '}'
  | 'closing `';

export interface Token {
  readonly kind: TokenKind;
  readonly start: number;
  readonly end: number;
  /** False for a string or pattern that runs into the end of the text. */
  readonly isClosed: boolean;
}

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const BLANKS = /[ \t-\r]+/y;
const COMMENT = /[^\r\n]*/y;
const WORD = /[^ \t-\r()"';#,]*/y;
const WORD_IN_BRACES = /[^ \t-\r()"';#,}`]*/y;
const FIELD =
  /(?=-?\d|[\w{\x80-\xff]|\*\*?\.)(?:(?:\{[^}\n]*\}|[-\w\x80-\xff]+|\*\*?)(?:\.|(?!\{)))*[^ \t-\r()"';#,}`]*/y;
const END_OF_STRING = /["\\]/g;
const END_OF_PATTERN = /[`\\]/g;
const END_OF_TEXT = /[`\\{]/g;
const ESCAPED = /u\{[\da-fA-F]{1,6}\}|[^]?/y;

export class Tokenizer {
  /** How many backquotes and braces are open. They alternate, so an odd count means the text of a string. */
  private nesting = 0;

  constructor(
    private readonly text: string,
    public offset = 0,
  ) {}

  /** Undefined at the end of the text. */
  next(): Token | undefined {
    const start = this.offset;
    if (start >= this.text.length) return undefined;
    const kind = this.nesting % 2 === 1 ? this.inText() : this.inCode();
    const isClosed = kind === 'string' || kind === 'pattern' ? this.skipQuoted(kind) : true;
    return { kind, start, end: this.offset, isClosed };
  }

  private inCode(): TokenKind {
    const first = this.text[this.offset];
    if (this.offset === 0 && this.text.startsWith(BYTE_ORDER_MARK)) this.offset = BYTE_ORDER_MARK.length;
    else if (first > ' ' || !this.skip(BLANKS)) return this.afterFirst(this.text[this.offset++]);
    return 'blank';
  }

  private afterFirst(first: string): TokenKind {
    if (first === '(' || first === ')' || first === "'") return first;
    if (first === '"') return 'string';
    if (first === ',') return this.skip(/@/y) ? ',@' : ',';
    if ((first === ';' || first === '#') && this.skip(COMMENT)) return 'comment';
    if (first === 'r' && this.skip(/`/y)) return 'pattern';
    if (first === '$' && this.skip(FIELD)) return 'field';
    if (first === '`') return this.nest(1, 'opening `');
    if (first === '}' && this.nesting > 0) return this.nest(-1, '}');
    this.skip(this.nesting > 0 ? WORD_IN_BRACES : WORD);
    return 'word';
  }

  private inText(): TokenKind {
    if (this.skip(/`/y)) return this.nest(-1, 'closing `');
    if (this.skip(/\{/y)) return this.nest(1, '{');
    this.skipTo(END_OF_TEXT);
    return 'text';
  }

  private nest(change: number, kind: TokenKind): TokenKind {
    this.nesting += change;
    return kind;
  }

  private skipQuoted(kind: 'string' | 'pattern'): boolean {
    const isClosed = this.skipTo(kind === 'string' ? END_OF_STRING : END_OF_PATTERN);
    if (isClosed) this.offset++;
    return isClosed;
  }

  /** Stops before the first of some marks that is not escaped. False if the text ends first. */
  private skipTo(marks: RegExp): boolean {
    for (; this.skip(marks); this.skip(ESCAPED)) if (this.text[this.offset - 1] !== '\\') return this.offset-- > 0;
    this.offset = this.text.length;
    return false;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const isThere = pattern.test(this.text);
    if (isThere) this.offset = pattern.lastIndex;
    return isThere;
  }
}

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let tokenizer = new Tokenizer(text), token; (token = tokenizer.next());) tokens.push(token);
  return tokens;
}
