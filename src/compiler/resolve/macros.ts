/** Expands macros, once for each call site and macro. */
import { using } from '../../runtime/fate';
import { expandWithOwnNames } from '../../syntax/own-names';
import { isModern, places } from '../../syntax/place';
import { toArray } from '../../values/lists';
import { type List, type Macro, Pair, type Value } from '../../values/values';
import type { Surroundings } from '../code/lambda';
import { lambdaOf } from './reach';

const expansions = new WeakMap<Pair, { readonly macro: Macro; readonly expansion: Value }>();

export function expand(macro: Macro, form: Pair): Value {
  const run = (args: List): Value => using(() => macro.expander.code.run(macro.expander, ...toArray(args)));
  const own = lambdaOf(macro)?.around.place?.source.ownNames;
  return own ? expandWithOwnNames(run, form.cdr, own) : run(form.cdr);
}

/** As `expand`, but compiling a form again does not run its macro again. */
export function expandOnce(macro: Macro, form: Pair): Value {
  let known = expansions.get(form);
  if (known?.macro !== macro) expansions.set(form, (known = { macro, expansion: expand(macro, form) }));
  return known.expansion;
}

/**
 * What a program's macro builds keeps the rules of the macro's own place, while its arguments have places of their own. A
 * macro of the library goes by its caller's.
 */
export function withOwnRules(macro: Macro, expansion: Value, call: Surroundings): Value {
  const around = lambdaOf(macro)?.around;
  const { place, vm } = call;
  if (!around || around.globals === vm.library || !place || isModern(around) === isModern(call)) return expansion;
  if (expansion instanceof Pair && !places.has(expansion))
    places.set(expansion, { source: { ...place.source, modern: isModern(around) }, offset: place.offset });
  return expansion;
}

export function isExpanded(macro: Macro, form: Pair): boolean {
  return expansions.get(form)?.macro === macro;
}
