/** Expands macros, once for each call site and macro. */
import { using } from '../../runtime/fate';
import { toArray } from '../../values/lists';
import type { Macro, Pair, Value } from '../../values/values';

const expansions = new WeakMap<Pair, { readonly macro: Macro; readonly expansion: Value }>();

export function expand(macro: Macro, form: Pair): Value {
  return using(() => macro.expander.code.run(macro.expander, ...toArray(form.cdr)));
}

/** As `expand`, but compiling a form again does not run its macro again. */
export function expandOnce(macro: Macro, form: Pair): Value {
  let known = expansions.get(form);
  if (known?.macro !== macro) expansions.set(form, (known = { macro, expansion: expand(macro, form) }));
  return known.expansion;
}

export function isExpanded(macro: Macro, form: Pair): boolean {
  return expansions.get(form)?.macro === macro;
}
