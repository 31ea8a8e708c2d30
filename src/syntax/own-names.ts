/**
 * What `export` does. Each other global that the file defines gets a symbol of its own, with the same name, which takes
 * its place wherever the file has it as code. Quoted data keeps the symbols that every file shares.
 */
import { symbolsIn, toArray, toList } from '../values/lists';
import { intern, type List, Pair, Sym, type Value } from '../values/values';
import { type OwnNames, type Place, places, type Source } from './place';
import { COMMA, QUOTE, SPLICE } from './shorthand';

export class OwnName extends Sym {
  constructor(
    name: string,
    readonly file: string,
  ) {
    super(name);
  }
}

/** The forms that have been heeded. */
export const exportForms = new WeakSet<Pair>();

const EXPORT = intern('export');
const QQUOTE = intern('qquote');
const named = (names: string): ReadonlySet<Value> => new Set(names.split(' ').map((name) => intern(name)));
/** These take a name as their first argument, and the next take it quoted. */
const DEFINERS = named('defun defmac setq');
const ACCESSORS = named('set extend boundp trace untrace');
/** These have the locals that they bind in their first argument, and the next in their second. */
const BINDERS = named('lambda macro let letn labels for each destructure');
const NAMED_BINDERS = named('defun defmac letf');
const [SET, EXTEND, LETF, FOR, DEFMAC] = ['set', 'extend', 'letf', 'for', 'defmac'].map((name) => intern(name));
const WITH_VALUES = named('let letn labels letf');

export function mayExport({ text, library }: Source): boolean {
  return !library && /\(\s*export[\s)]/.test(text);
}

function quotedName(form: Value | undefined): Sym | undefined {
  return form instanceof Pair && form.car === QUOTE && form.cdr?.car instanceof Sym ? form.cdr.car : undefined;
}

function localsOf({ car: head, cdr: args }: Pair): Sym[] {
  const bound = (BINDERS.has(head) ? args?.car : NAMED_BINDERS.has(head) ? args?.cdr?.car : null) ?? null;
  const firstOf = (binding: Value): Value => (binding instanceof Pair ? binding.car : null);
  if (!(bound instanceof Pair)) return symbolsIn(bound);
  if (head === FOR) return symbolsIn(bound.car);
  return symbolsIn(
    WITH_VALUES.has(head) ? toList([head === LETF ? args!.car : null, ...toArray(bound).map(firstOf)]) : bound,
  );
}

/** Whether it is a macro that hands its first argument to a definer, as in `(qquote (setq ,name ...))`. */
function definesDefiner(form: Value): form is Pair {
  const [head, , parameters, ...body] = form instanceof Pair ? toArray(form) : [];
  if (head !== DEFMAC || !(parameters instanceof Pair)) return false;
  const words = symbolsIn(toList(body)).filter((symbol) => symbol !== COMMA);
  return words.some((word, index) => DEFINERS.has(word) && words[index + 1] === parameters.car);
}

/** The globals that some forms assign. It goes by how they are written, since none of them may run yet. */
function definitionsIn(forms: readonly Value[]): Set<Sym> {
  const definers = new Set([...DEFINERS, ...forms.filter(definesDefiner).map((form) => form.cdr!.car)]);
  const defined = new Set<Sym>();
  const visit = (form: Value, locals: Sym[]): void => {
    if (!(form instanceof Pair) || form.car === QUOTE || form.car === QQUOTE) return;
    const first = form.cdr?.car;
    const name = definers.has(form.car) ? first : form.car === SET || form.car === EXTEND ? quotedName(first) : null;
    if (name instanceof Sym && form.car === EXTEND) locals.push(name);
    if (name instanceof Sym && !locals.includes(name)) defined.add(name);
    const bound = localsOf(form);
    const inside = bound.length > 0 ? [...locals, ...bound] : locals;
    for (let rest: List = form; rest !== null; rest = rest.cdr) visit(rest.car, inside);
  };
  for (const form of forms) visit(form, []);
  return defined;
}

/** The list itself if nothing in it changes. Otherwise a copy, with the same places. */
function mapped(items: Pair, change: (item: Value, before: Value, index: number) => Value): Pair {
  const old = toArray(items);
  const changed = old.map((item, index) => change(item, old[index - 1], index));
  if (changed.every((item, index) => item === old[index])) return items;
  const copy = toList(changed) as Pair;
  for (let from: List = items, to: List = copy; from && to; from = from.cdr, to = to.cdr)
    if (places.has(from)) places.set(to, places.get(from)!);
  return copy;
}

function inCode(form: Value, own: OwnNames): Value {
  if (form instanceof Sym) return own.get(form) ?? form;
  if (!(form instanceof Pair) || form.car === QUOTE) return form;
  if (form.car === QQUOTE) return inTemplate(form, own);
  return mapped(form, (item, _, index) =>
    index === 1 && ACCESSORS.has(form.car) && quotedName(item) ? everywhere(item, own) : inCode(item, own),
  );
}

function inTemplate(template: Value, own: OwnNames): Value {
  if (!(template instanceof Pair)) return template;
  return mapped(template, (item, before) => (before === COMMA || before === SPLICE ? inCode : inTemplate)(item, own));
}

function everywhere(form: Value, names: OwnNames): Value {
  if (form instanceof Sym) return names.get(form) ?? form;
  return form instanceof Pair ? mapped(form, (item) => everywhere(item, names)) : form;
}

/** Fills `own` from the top-level forms of a file, and gives those forms with its symbols in them. */
export function withOwnNames(forms: List, own: Map<Sym, Sym>): List {
  const all = toArray(forms);
  const exports = all.filter((form): form is Pair => form instanceof Pair && form.car === EXPORT);
  if (exports.length === 0) return forms;
  const defined = definitionsIn(all);
  if (defined.has(EXPORT)) return forms;
  for (const form of exports) exportForms.add(form);
  for (const symbol of symbolsIn(toList(exports))) defined.delete(symbol);
  for (const symbol of defined) own.set(symbol, new OwnName(symbol.name, places.get(forms!)!.source.name));
  return mapped(forms!, (form) => inCode(form, own));
}

/** Code that is put together at run time, as it would be if it stood at the place. */
export function asOwn<Form extends Value>(form: Form, place: Place | undefined): Form {
  const own = place?.source.ownNames;
  return own ? (inCode(form, own) as Form) : form;
}

/** In an expansion, the names of the macro's file are that file's, but for those that came as arguments. */
export function expandWithOwnNames(expand: (args: List) => Value, args: List, own: OwnNames): Value {
  const clashing = symbolsIn(args).filter((symbol) => own.has(symbol));
  if (clashing.length === 0) return inCode(expand(args), own);
  const standIns = new Map(clashing.map((symbol) => [symbol, new Sym(symbol.name)]));
  const expansion = inCode(expand(everywhere(args, standIns) as List), own);
  return everywhere(expansion, new Map([...standIns].map(([symbol, standIn]) => [standIn, symbol])));
}
