/** Recognises calls of built-ins and library functions, for optimisations that go by the shape of a form. */
import { toArray } from '../../values/lists';
import { intern, Pair, Sym, type Value } from '../../values/values';
import { knownHead } from '../analyze';
import type { Context } from '../context';

/** The name and arguments of a call of one of `names`, if optimisations are on and the name has its original meaning. */
export function callOf(
  form: Value | undefined,
  names: readonly string[],
  context: Context,
): [string, ...Value[]] | undefined {
  const { vm } = context.unit;
  if (!vm.optimizes || !(form instanceof Pair) || !(form.car instanceof Sym) || !names.includes(form.car.name))
    return undefined;
  const { name } = form.car;
  return knownHead(form, context, (head) => head === vm.library.cell(intern(name)).value)
    ? [name, ...toArray(form.cdr)]
    : undefined;
}
