/**
 * A `lambda` expression that is only ever called on the spot is compiled in place, like a `let` that `return` can
 * leave. No closure is made, so the scopes around it need no frames.
 */
import { Pair, type Value } from '../values/values';
import { analyzeBody, BadForm, knownHead } from './analyze';
import { Body, type Context } from './context';
import { enterScope, functionBody } from './forms/bindings';
import { parseParameters } from './lambda';
import type { Node } from './node';
import { SpecialForm } from './special-form';

/** The call of `form` on `args`, or undefined unless it is a `lambda` expression that takes just so many. */
export function inlineCall(form: Value, args: readonly Node[], context: Context): Node | undefined {
  if (!(form instanceof Pair) || form.cdr === null) return undefined;
  const head = knownHead(form, context, (value) => value instanceof SpecialForm && value.name === 'lambda');
  if (!head) return undefined;
  let parameters;
  try {
    parameters = parseParameters(form.cdr.car);
  } catch (thrown) {
    if (thrown instanceof BadForm) return undefined;
    throw thrown;
  }
  if (parameters.variadic || parameters.names.length !== args.length) return undefined;
  const body = new Body('inlined', context.body, args.length);
  const inside = { ...enterScope(context, parameters.names, args), body, fn: body };
  return functionBody(inside, args, analyzeBody(form.cdr.cdr, inside));
}
