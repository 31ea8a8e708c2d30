/**
 * What `export` does. Each other global that the file defines gets a symbol of its own, with the same name, which takes
 * its place wherever the file has it as code. Quoted data keeps the symbols that every file shares.
 */
import { symbolsIn, toArray, toList } from '../values/lists';
import { intern, type List, Pair, Sym, type Value } from '../values/values';
import { ACCESSORS, isQuotedName, occurrencesIn, QQUOTE } from './occurrences';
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

export function mayExport({ text, library }: Source): boolean {
  return !library && /\(\s*export[\s)]/.test(text);
}

/** The list itself if nothing in it changes. Otherwise a copy, with the same places. */
function mapped(items: Pair, change: (item: Value, before: Value, index: number) => Value): Pair {
  const changed: Value[] = [];
  let isSame = true;
  for (let rest: List = items, before: Value = null; rest !== null; before = rest.car, rest = rest.cdr) {
    const item = change(rest.car, before, changed.length);
    isSame &&= item === rest.car;
    changed.push(item);
  }
  if (isSame) return items;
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
    index === 1 && ACCESSORS.has(form.car) && isQuotedName(item) ? everywhere(item, own) : inCode(item, own),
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
  const defined = new Set<Sym>();
  for (const { symbol, assignment, binding, isInTemplate } of occurrencesIn(forms))
    if (assignment && !binding && !isInTemplate) defined.add(symbol);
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
