/** Turns source text into forms, noting their places. */
import { Fault } from '../os/fault';
import { parseFixnum, parseInteger } from '../values/numbers';
import { intern, type List, Pair, Real, Sym, type Value } from '../values/values';
import { isEqual, list } from '../values/lists';
import { type Place, places, type Source } from './place';

export const MAX_NESTING = 10_000;
/** Past this many, a source is data rather than a program, and places would only cost memory. */
const MAX_PLACES = 500_000;

const BLANKS = /[ \t-\r]+|[;#][^\r\n]*/y;
const TOKEN = /[^ \t-\r()"';#,]+/y;
/** Between the braces of a template. */
const INNER_TOKEN = /[^ \t-\r()"';#,}`]+|[}`]/y;
const FIELD_START = /-?\d|[\w{\x80-\xff]/y;
const STRING_SPECIAL = /["\\]/g;
const SYMBOL = /^(?:[A-Za-z_]\w*|[-+*/%<>=!?&|~^$@:]+)$/;
const FIXNUM = /^[-+]?\d+$/;
const REAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

const advice = (): typeof import('./advice') => require('./advice');
const shorthandReader = (): typeof import('./shorthand-reader') => require('./shorthand-reader');

export const QUOTE = intern('quote');
export const COMMA = intern(',');
export const SPLICE = intern(',@');

const USE_MODERN = list(intern('use'), intern('modern'));
const MANUAL_ESCAPES: Readonly<Partial<Record<string, string>>> = { '"': '"', '\\': '\\' };
const MODERN_ESCAPES: typeof MANUAL_ESCAPES = { ...MANUAL_ESCAPES, t: '\t', n: '\n', r: '\r' };

/** The forms at which a reader has changed to modern rules. */
export const ruleChanges = new WeakSet<Pair>();

export interface ReaderOptions {
  /** Modern code gets places in any case, since they carry its rules. */
  readonly withPlaces?: boolean;
  /** The forms are not a program's, so they have no places and `(use modern)` means nothing. */
  readonly isData?: boolean;
}

export class SyntaxFault extends Fault {
  /** `incomplete` says that more text could mend it. */
  constructor(
    cause: string,
    readonly place: Place,
    readonly incomplete = false,
  ) {
    super(cause);
  }
}

export class Reader {
  /** Where the last top-level form began. */
  formStart = 0;
  /** Is told of each string in double quotes, and whether a backslash in it starts no escape. */
  onString: ((text: string, place: Place, hasLooseBackslash: boolean) => void) | undefined = undefined;
  private placesLeft: number;
  private insertions = 0;
  private readonly isData: boolean;

  constructor(
    public source: Source,
    public offset = 0,
    { isData = false, withPlaces = !isData }: ReaderOptions = {},
  ) {
    if (offset === 0 && source.text.startsWith('\xef\xbb\xbf')) this.offset = 3;
    this.placesLeft = withPlaces || source.modern ? MAX_PLACES : 0;
    this.isData = isData;
  }

  get place(): Place {
    return { source: this.source, offset: this.formStart };
  }

  get isAtEnd(): boolean {
    return this.peek() === undefined;
  }

  /** The next form, or undefined at the end of the text. */
  read(): Value | undefined {
    if (this.isAtEnd) return undefined;
    this.formStart = this.offset;
    const form = this.form(0);
    if (!this.isData && isEqual(form, USE_MODERN)) {
      ruleChanges.add(form as Pair);
      this.source = { ...this.source, modern: true };
      this.placesLeft = MAX_PLACES;
    }
    return form;
  }

  insertion(depth: number): List {
    const start = this.offset - 1;
    this.insertions++;
    const forms = this.elements(depth, '}', start);
    this.insertions--;
    const form = forms?.car === COMMA || forms?.car === SPLICE ? forms.cdr : forms;
    if (form?.cdr !== null) throw this.fault('braces in a string hold one form; a brace itself is \\{', start);
    return forms;
  }

  fault(cause: string, offset: number, incomplete = false): SyntaxFault {
    return new SyntaxFault(cause, { source: this.source, offset }, incomplete);
  }

  /** The next character that is no blank or comment. */
  private peek(): string | undefined {
    const { text } = this.source;
    for (BLANKS.lastIndex = this.offset; BLANKS.test(text);) this.offset = BLANKS.lastIndex;
    return text[this.offset];
  }

  private form(depth: number): Value {
    const start = this.offset;
    if (depth > MAX_NESTING) throw this.fault(`forms are nested more than ${MAX_NESTING} deep`, start);
    switch (this.source.text[this.offset++]) {
      case '(':
        return this.note(this.elements(depth, ')', this.formStart), start);
      case ')':
        throw this.fault('this ) closes nothing', start);
      case '"':
        return this.string(start);
      case "'": {
        const next = this.peek();
        if (next === undefined || next === ')') throw this.fault("nothing follows this '", start, next === undefined);
        return this.note(list(QUOTE, this.form(depth + 1)), start);
      }
      case ',':
        if (this.source.text[this.offset] !== '@') return COMMA;
        this.offset++;
        return SPLICE;
      case '`': {
        const template = shorthandReader().readTemplate(this, start, depth);
        return template instanceof Pair ? this.note(template, start) : template;
      }
      case 'r':
        if (this.source.text[this.offset] !== '`') break;
        this.offset++;
        return this.note(shorthandReader().readPattern(this, start), start);
      case '$':
        FIELD_START.lastIndex = this.offset;
        if (FIELD_START.test(this.source.text)) return this.note(shorthandReader().readField(this, start), start);
    }
    return this.atom(start);
  }

  /** `blamed` is where to say that the list starts, if it has no end. */
  private elements(depth: number, closer: ')' | '}', blamed: number): List {
    const head = new Pair(null, null);
    for (let last = head, next; (next = this.peek()) !== closer;) {
      if (next === undefined) throw this.fault(`this ${closer === ')' ? '(' : '{'} is never closed`, blamed, true);
      const start = this.offset;
      last = last.cdr = new Pair(this.form(depth + 1), null);
      if (last.car instanceof Sym && (last !== head.cdr || closer === '}')) this.note(last, start);
    }
    this.offset++;
    return head.cdr;
  }

  private string(start: number): string {
    const { text, modern } = this.source;
    let value = '';
    for (let isLoose = false; ;) {
      STRING_SPECIAL.lastIndex = this.offset;
      if (!STRING_SPECIAL.test(text)) throw this.fault('this string is never closed', start, true);
      const at = STRING_SPECIAL.lastIndex - 1;
      value += text.slice(this.offset, at);
      this.offset = at + 1;
      if (text[at] === '"') {
        this.onString?.(value, { source: this.source, offset: start }, isLoose);
        return value;
      }
      const escaped = (modern ? MODERN_ESCAPES : MANUAL_ESCAPES)[text[this.offset]];
      if (escaped) this.offset++;
      value += escaped ?? '\\';
      isLoose ||= !escaped;
    }
  }

  private atom(start: number): Value {
    const pattern = this.insertions > 0 ? INNER_TOKEN : TOKEN;
    pattern.lastIndex = start;
    const token = pattern.exec(this.source.text)![0];
    this.offset = pattern.lastIndex;
    if (SYMBOL.test(token)) return intern(token);
    const integer = !FIXNUM.test(token) ? undefined : this.source.modern ? parseInteger(token) : parseFixnum(token);
    if (integer !== undefined) return integer;
    if (!REAL.test(token))
      throw this.fault(advice().adviceForToken(token), start, this.offset === this.source.text.length);
    if (!Number.isFinite(Number(token))) throw this.fault('this number is too large for a real', start);
    return new Real(Number(token));
  }

  private note(pair: List, offset: number): List {
    if (pair !== null && this.placesLeft-- > 0) places.set(pair, { source: this.source, offset });
    return pair;
  }
}

/** All the forms, as a list that knows the places of the symbols among them. */
export function readList(source: Source): List {
  const head = new Pair(null, null);
  for (let reader = new Reader(source), last = head, form; (form = reader.read()) !== undefined;)
    places.set((last = last.cdr = new Pair(form, null)), reader.place);
  return head.cdr;
}

export function readAll(source: Source): Value[] {
  const forms = [];
  for (let reader = new Reader(source), form; (form = reader.read()) !== undefined;) forms.push(form);
  return forms;
}
