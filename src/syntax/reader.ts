/** Turns tokens into forms, noting their places. */
import { Fault } from '../os/fault';
import { isEqual, list } from '../values/lists';
import { intern, type List, Pair, Sym, type Value } from '../values/values';
import { BadLiteral, readLiteral } from './literals';
import { mayExport, withOwnNames } from './own-names';
import { type Place, places, type Source } from './place';
import { COMMA, INSERTION, QUOTE, SPLICE, TEMPLATE } from './shorthand';
import { type Token, Tokenizer } from './tokens';

export const MAX_NESTING = 10_000;
/** Past this many, a source is data rather than a program, and places would only cost memory. */
const MAX_PLACES = 500_000;
const MOST_ERRORS = 100;

const USE_MODERN = list(intern('use'), intern('modern'));
/** Stands for what could not be read. */
export const UNREADABLE = new Sym('unreadable');

/** The forms at which a reader has changed to modern rules. */
export const ruleChanges = new WeakSet<Pair>();

export interface ReaderOptions {
  /** Modern code gets places in any case, since they carry its rules. */
  readonly withPlaces?: boolean;
  /** The forms are not a program's, so they have no places and `(use modern)` means nothing. */
  readonly isData?: boolean;
  /** If given, it gets the syntax errors, and reading goes on after each. */
  readonly errors?: SyntaxFault[];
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

/** Whether what is between the braces is a string, or may be one when a macro has filled it in. */
function mayBeString(forms: Pair): boolean {
  return forms.car === COMMA || typeof forms.car === 'string';
}

export class Reader {
  /** Where the last top-level form began. */
  private formStart = 0;
  private tokenizer: Tokenizer;
  private ahead: Token | undefined = undefined;
  private placesLeft: number;

  /** `offset` moves on to the end of each token that is read. */
  constructor(
    public source: Source,
    public offset = 0,
    private readonly options: ReaderOptions = {},
  ) {
    const { isData, withPlaces = !isData } = options;
    this.tokenizer = new Tokenizer(source.text, offset);
    this.placesLeft = withPlaces || source.modern ? MAX_PLACES : 0;
  }

  /** That of the last top-level form. */
  get place(): Place {
    return this.placeFrom(this.formStart);
  }

  get isAtEnd(): boolean {
    return this.peek() === undefined;
  }

  /** The next form, or undefined at the end of the text. */
  read(): Value | undefined {
    const token = this.peek();
    if (!token) return void (this.offset = this.source.text.length);
    this.formStart = token.start;
    const form = this.options.errors ? this.fencedForm(this.options.errors) : this.form(0);
    if (!this.options.isData && isEqual(form, USE_MODERN)) {
      ruleChanges.add(form as Pair);
      this.source = { ...this.source, modern: true };
      this.placesLeft = MAX_PLACES;
    }
    return form;
  }

  /** A form that is never closed is taken to end where a later line starts with a parenthesis. */
  private fencedForm(errors: SyntaxFault[]): Value {
    const { text } = this.source;
    const earlier = errors.length;
    const form = this.form(0);
    const fence = errors.at(-1)?.incomplete && errors.length > earlier ? text.indexOf('\n(', this.formStart) : -1;
    if (fence < 0) return form;
    errors.length = earlier;
    this.restart(text.slice(0, fence), this.formStart);
    const fenced = this.form(0);
    this.restart(text, fence);
    return fenced;
  }

  private restart(text: string, offset: number): void {
    this.tokenizer = new Tokenizer(text, offset);
    this.ahead = undefined;
  }

  /** The next token that is no blank or comment. */
  private peek(): Token | undefined {
    let token = this.ahead ?? this.tokenizer.next();
    while (token?.kind === 'blank' || token?.kind === 'comment') token = this.tokenizer.next();
    return (this.ahead = token);
  }

  private take(): Token | undefined {
    const token = this.peek();
    this.ahead = undefined;
    if (token) this.offset = token.end;
    return token;
  }

  private form(depth: number): Value {
    const token = this.take()!;
    const { kind, start } = token;
    if (depth > MAX_NESTING)
      throw new SyntaxFault(`forms are nested more than ${MAX_NESTING} deep`, this.placeFrom(start));
    if (kind === '(') return this.note(this.elements(depth, ')', this.formStart), start);
    if (kind === ')' || kind === '}') return this.fail(`this ${kind} closes nothing`, start);
    if (kind === ',' || kind === ',@') return intern(kind);
    if (kind === 'opening `') return this.note(this.template(depth, start), start);
    if (kind !== "'") return this.note(this.literal(token), start);
    const next = this.peek();
    if (!next || next.kind === ')') return this.fail("nothing follows this '", start, !next);
    return this.note(list(QUOTE, this.form(depth + 1)), start);
  }

  /** `blamed` is where to say that the list starts, if it has no end. */
  private elements(depth: number, closer: ')' | '}', blamed: number): List {
    const head = new Pair(null, null);
    let next;
    for (let last = head; (next = this.peek()) && next.kind !== closer;) {
      // The tokens after a brace are text, so it ends the lists inside it too.
      if (next.kind === '}') break;
      last = last.cdr = new Pair(this.form(depth + 1), null);
      if (last.car instanceof Sym && (last !== head.cdr || closer === '}')) this.note(last, next.start);
    }
    if (next?.kind === closer) this.take();
    else if (next) this.fail('a ) is missing before this }', next.start);
    else this.fail(`this ${closer === ')' ? '(' : '{'} is never closed`, blamed, true);
    return head.cdr;
  }

  private template(depth: number, start: number): Value {
    const head = new Pair(TEMPLATE, null);
    let hasInsertion = false;
    for (let last = head, token; (token = this.take());) {
      if (token.kind === 'closing `') return hasInsertion ? head : (head.cdr?.car ?? '');
      hasInsertion ||= token.kind === '{';
      last.cdr = token.kind === '{' ? this.insertion(depth, token.start) : new Pair(this.literal(token), null);
      while (last.cdr) last = last.cdr;
    }
    return this.fail("this string is never closed; a macro's template is (qquote ...)", start, true);
  }

  private insertion(depth: number, start: number): List {
    const forms = this.elements(depth, '}', start);
    const form = forms?.car === COMMA || forms?.car === SPLICE ? forms.cdr : forms;
    if (form?.cdr !== null) return list(this.fail('braces in a string hold one form; a brace itself is \\{', start));
    return mayBeString(forms!) ? list(new Pair(INSERTION, forms)) : forms;
  }

  private literal({ kind, start, end, isClosed }: Token): Value {
    const { text, modern = false } = this.source;
    if (!isClosed) return this.fail(`this ${kind} is never closed`, start, true);
    try {
      return readLiteral(kind, text.slice(start, end), modern);
    } catch (thrown) {
      if (!(thrown instanceof BadLiteral)) throw thrown;
      return this.fail(thrown.cause, start + thrown.offset, end === text.length);
    }
  }

  private fail(cause: string, offset: number, incomplete = false): Value {
    const { errors } = this.options;
    const fault = new SyntaxFault(cause, { source: this.source, offset }, incomplete);
    if (!errors || errors.length >= MOST_ERRORS) throw fault;
    // All that is open meets the end of the text, and the innermost is the cause.
    const last = errors.at(-1);
    if (!last?.incomplete || last.place.offset < this.formStart) errors.push(fault);
    return UNREADABLE;
  }

  private placeFrom(offset: number): Place {
    return { source: this.source, offset, end: this.offset };
  }

  private note(form: Value, offset: number): Value {
    if (form instanceof Pair && this.placesLeft-- > 0) places.set(form, this.placeFrom(offset));
    return form;
  }
}

export interface Parsed {
  /** Each pair has the place of the form that it holds. */
  readonly forms: List;
  readonly errors: readonly SyntaxFault[];
}

/** Reads a whole source. Unless it `recovers`, that ends before the form that has the first error. */
export function parse(given: Source, recovers = false): Parsed {
  const ownNames = new Map<Sym, Sym>();
  const source = mayExport(given) ? { ...given, ownNames } : given;
  const head = new Pair(null, null);
  const errors: SyntaxFault[] = [];
  const reader = new Reader(source, 0, recovers ? { errors } : {});
  try {
    for (let last = head, form; (form = reader.read()) !== undefined;)
      if (form !== UNREADABLE) places.set((last = last.cdr = new Pair(form, null)), reader.place);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    errors.push(error);
  }
  return { forms: source === given ? head.cdr : withOwnNames(head.cdr, ownNames), errors };
}
