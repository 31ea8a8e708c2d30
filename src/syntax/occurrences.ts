/**
 * Where each name stands as code, and what binds it. This goes by how the forms are written and expands no macro, so it
 * also serves before any of a file has run, and sees into the arguments and templates of the file's own macros.
 */
import { symbolsIn, toArray, toList } from '../values/lists';
import { intern, type List, Pair, Sym, type Value } from '../values/values';
import { COMMA, QUOTE, SPLICE } from './shorthand';

export interface Occurrence {
  readonly symbol: Sym;
  /** The pair that holds it, and the list that this is in. */
  readonly pair: Pair;
  readonly list: Pair;
  /** For a local: the occurrence that binds it, which may be this one. */
  binding?: Occurrence;
  /** For one that binds a local: the form in which that is seen. */
  readonly extent?: Pair;
  /** The form that gives it a value. */
  readonly assignment?: Pair;
  /** It becomes code only when a macro is expanded. */
  readonly isInTemplate: boolean;
}

interface Scope {
  readonly locals: Map<Sym, Occurrence>;
  readonly form?: Pair;
  readonly up?: Scope;
  /** Within a template: the scope of what follows a comma. */
  readonly unquoted?: Scope;
  readonly isMacro?: boolean;
}

const named = (names: string): ReadonlySet<Value> => new Set(names.split(' ').map((name) => intern(name)));
const DEFINERS = named('defun defmac setq');
/** These take a name with a quote before it. */
export const ACCESSORS = named('set extend boundp trace untrace help');
export const QQUOTE = intern('qquote');
const [DEFMAC, TEST] = [intern('defmac'), intern('?')];
export const IN_PATTERNS = named('_ & ?');

const isEscape = (value: Value): boolean => value === COMMA || value === SPLICE;

export function isQuotedName(form: Value): form is Pair {
  return form instanceof Pair && form.car === QUOTE && form.cdr?.car instanceof Sym;
}

/** Whether it is a macro that hands its first argument to a definer, as in `(qquote (setq ,name ...))`. */
function definesDefiner(form: Value): form is Pair {
  if (!(form instanceof Pair) || form.car !== DEFMAC) return false;
  const [, , parameters, ...body] = toArray(form);
  const words = symbolsIn(toList(body)).filter((symbol) => symbol !== COMMA);
  return parameters instanceof Pair && words.some((word, at) => DEFINERS.has(word) && words[at + 1] === parameters.car);
}

class Walk {
  readonly found: Occurrence[] = [];

  constructor(private readonly definers: ReadonlySet<Value>) {}

  /** The elements of a list from `rest` on. */
  forms(list: Pair, rest: List, scope: Scope): void {
    while (rest !== null) rest = this.element(list, rest, scope);
  }

  /** Gives what follows it. */
  private element(list: Pair, pair: List, scope: Scope): List {
    if (pair === null) return null;
    if (isEscape(pair.car) && pair.cdr) return this.element(list, pair.cdr, scope.unquoted ?? scope);
    if (pair.car instanceof Sym) this.note(list, pair, scope);
    else if (pair.car instanceof Pair) this.call(pair.car, scope);
    return pair.cdr;
  }

  private note(list: Pair, pair: Pair, scope: Scope, assignment?: Pair): List {
    const symbol = pair.car as Sym;
    let binding;
    for (let each: Scope | undefined = scope; each && !binding; each = each.up) binding = each.locals.get(symbol);
    this.found.push({ symbol, pair, list, binding, assignment, isInTemplate: !!scope.unquoted });
    return pair.cdr;
  }

  /** Binds a name, or those of a pattern or a list of parameters. */
  private bind(list: Pair, pair: List, scope: Scope): List {
    if (pair === null || isEscape(pair.car)) return this.element(list, pair, scope);
    const { car: item } = pair;
    if (item instanceof Sym && !IN_PATTERNS.has(item)) {
      const binding: Occurrence = { symbol: item, pair, list, extent: scope.form, isInTemplate: !!scope.unquoted };
      scope.locals.set(item, (binding.binding = binding));
      this.found.push(binding);
    } else if (item instanceof Pair && item.car !== QUOTE) {
      let rest = item.car === TEST ? this.element(item, item.cdr, scope) : item;
      while (rest !== null) rest = this.bind(item, rest, scope);
    }
    return pair.cdr;
  }

  /** `sees` says which of the new names each value sees. */
  private bindings(list: Pair, pair: List, outer: Scope, inner: Scope, sees: 'none' | 'earlier' | 'all'): List {
    if (!(pair?.car instanceof Pair)) return this.element(list, pair, outer);
    const values: [Pair, List][] = [];
    for (let rest: List = pair.car; rest !== null;) {
      const binding: Value = rest.car;
      rest = binding instanceof Pair ? rest.cdr : this.element(pair.car, rest, outer);
      if (!(binding instanceof Pair)) continue;
      const value = isEscape(binding.car) ? (binding.cdr?.cdr ?? null) : binding.cdr;
      if (sees === 'all') values.push([binding, value]);
      else this.forms(binding, value, sees === 'none' ? outer : inner);
      this.bind(binding, binding, inner);
    }
    for (const [binding, value] of values) this.forms(binding, value, inner);
    return pair.cdr;
  }

  private call(form: Pair, scope: Scope): void {
    const { car: head, cdr: args } = form;
    let rest = this.element(form, form, scope);
    if (head === QQUOTE || (head === QUOTE && scope.isMacro && !scope.unquoted))
      return this.forms(form, args, { locals: new Map(), unquoted: scope });
    if (head === QUOTE && !(args && isEscape(args.car))) return;
    if (!(head instanceof Sym) || rest === null) return this.forms(form, rest, scope);
    if (this.definers.has(head) && rest.car instanceof Sym && !isEscape(rest.car))
      rest = this.note(form, rest, scope, form);
    else if (head.name === 'defun' || head.name === 'defmac') rest = this.element(form, rest, scope);
    else if (ACCESSORS.has(head) && isQuotedName(rest.car)) {
      const name = rest.car.cdr!;
      this.forms(form, rest.cdr, scope);
      if (head.name === 'extend' && scope.form && !scope.locals.has(name.car as Sym)) this.bind(rest.car, name, scope);
      else this.note(rest.car, name, scope, head.name === 'set' ? form : undefined);
      return;
    }
    this.binder(head.name, form, rest, scope);
  }

  private binder(name: string, form: Pair, args: List, outer: Scope): void {
    const within = (extent: Pair): Scope => {
      const isMacro = outer.isMacro || name === 'macro' || name === 'defmac';
      return { locals: new Map(), form: extent, up: outer, unquoted: outer.unquoted, isMacro };
    };
    if (!BINDERS.has(name) || args === null) return this.forms(form, args, outer);
    const inner = within(form);
    const sees = BINDERS.get(name)!;
    if (sees === 'parameters') return this.forms(form, this.bind(form, args, inner), inner);
    if (sees === 'pattern') return this.forms(form, this.element(form, this.bind(form, args, inner), outer), inner);
    if (sees === 'counter') {
      const counts = args.car instanceof Pair && args.car.car instanceof Sym;
      if (counts) this.forms(args.car, this.bind(args.car, args.car, inner), outer);
      return this.forms(form, counts ? args.cdr : args, counts ? inner : outer);
    }
    if (sees === 'clauses') {
      for (let rest = this.element(form, args, outer); rest !== null;) {
        const clause: Value = rest.car;
        const scope = clause instanceof Pair && within(clause);
        if (scope) this.forms(clause, this.bind(clause, clause, scope), scope);
        rest = scope ? rest.cdr : this.element(form, rest, outer);
      }
      return;
    }
    const bindings = name === 'letf' ? this.bind(form, args, inner) : args;
    this.forms(form, this.bindings(form, bindings, outer, inner, sees), inner);
  }
}

/** The forms that make locals, with what comes first in each. For a list of bindings, that is which of them a value sees. */
const BINDERS = new Map(
  Object.entries({
    lambda: 'parameters',
    macro: 'parameters',
    defun: 'parameters',
    defmac: 'parameters',
    let: 'none',
    letf: 'none',
    letn: 'earlier',
    labels: 'all',
    each: 'pattern',
    destructure: 'pattern',
    for: 'counter',
    match_case: 'clauses',
  } as const),
);

/** `forms` are those of a whole file. */
export function occurrencesIn(forms: List): Occurrence[] {
  const own = toArray(forms).filter(definesDefiner);
  const walk = new Walk(new Set([...DEFINERS, ...own.map((form) => form.cdr!.car)]));
  if (forms) walk.forms(forms, forms, { locals: new Map() });
  return walk.found;
}
