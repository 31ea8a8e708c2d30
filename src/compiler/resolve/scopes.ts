/** Opening a scope, and reading a list of parameters. */
import { excerpt } from '../../syntax/printer';
import { isList, toArray } from '../../values/lists';
import { Pair, Sym, type Value } from '../../values/values';
import type { Parameters } from '../code/lambda';
import type { Node } from '../tree/node';
import type { Context } from './context';
import { nameClosure, noteGiven } from './names';
import { BadForm } from './special-form';

/** JavaScript allows a function about 65,000. */
export const MOST_PARAMETERS = 60_000;

export function parseParameters(form: Value): Parameters {
  if (!isList(form)) throw new BadForm(`the parameters must be a list, got ${excerpt(form)}`);
  const items = toArray(form);
  if (items.length > MOST_PARAMETERS) throw new BadForm(`a function has at most ${MOST_PARAMETERS} parameters`);
  const last = items.at(-1);
  const variadic = last instanceof Pair && last.cdr === null;
  const names = (variadic ? [...items.slice(0, -1), last.car] : items).map((name) => {
    if (!(name instanceof Sym)) throw new BadForm(`a parameter must be a symbol, got ${excerpt(name)}`);
    return name;
  });
  return { names, variadic };
}

/** A context with a new scope, whose variables are to get the nodes' values. */
export function enterScope(context: Context, symbols: readonly Sym[], values: readonly Node[] = []): Context {
  const scope = context.unit.newScope(context.scope);
  symbols.forEach((symbol, index) => {
    const variable = scope.declare(symbol);
    if (index < values.length) noteGiven(variable, values[index]);
    nameClosure(values[index], symbol);
  });
  return { ...context, scope, runsOnce: false, inDynamicExtent: false };
}
