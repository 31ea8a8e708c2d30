/** `set`, `extend` and `boundp` with a quoted name are plain variable access: they need no frames. */
import { Sym } from '../values/values';
import type { Context } from './context';
import type { Node } from './node';
import { ownScope, type Scope } from './scope';
import { assignment, boundTest, slot } from './variables';

/** Gives the scope a variable for the name, which stays unbound until the `extend` runs. */
function extension(symbol: Sym, value: Node, scope: Scope, context: Context): Node | undefined {
  const variable = scope.variables.get(symbol) ?? scope.declare(symbol, true);
  variable.assigned = true;
  variable.holdsSyntax ||= value.yields === 'syntax';
  if (value.lambda) value.lambda.name = symbol.name;
  context.unit.noteRebinding(symbol, value);
  // There the old binding must be recorded, which the general built-in does.
  if (context.inDynamicExtent) return undefined;
  return {
    expression(out) {
      const operand = out.operand(value, false);
      out.line(`${slot(out, scope, variable)} = ${operand.js};`);
      return operand;
    },
  };
}

/** Undefined if the call must go to the built-in after all. */
export function withQuotedName(builtin: string, [name, value]: readonly Node[], context: Context): Node | undefined {
  const symbol = name?.constant;
  const { unit } = context;
  const scope = ownScope(context.scope);
  if (!(symbol instanceof Sym)) return undefined;
  if (builtin === 'set') return assignment(symbol, value, context);
  if (builtin === 'boundp') return boundTest(symbol, context);
  if (builtin !== 'extend' || !scope) return undefined;
  if (scope.owner === unit) return extension(symbol, value, scope, context);
  unit.noteRebinding(symbol, value);
  return undefined;
}
