/** Reading, assigning and creating variables. */
import { OwnName } from '../../syntax/own-names';
import { isInterned, Macro, Special, Sym } from '../../values/values';
import type { Node } from '../tree/node';
import { chainOf, findVariable, ownScope, type Variable } from '../tree/scope';
import type { Context } from './context';
import { isFromRecord } from './fields';

export function reference(symbol: Sym, at: Context): Node {
  return { kind: 'read', at, parts: [], symbol };
}

/** Whether its value is known to be a macro or a special form. */
export function yieldsSyntax(node: Node): boolean {
  if (node.kind !== 'read') return node.kind === 'closure' && node.isMacro;
  const variable = findVariable(node.at.scope, node.symbol);
  const value = variable ? undefined : node.at.globals.cell(node.symbol).value;
  return variable?.given === 'syntax' || value instanceof Macro || value instanceof Special;
}

export function noteGiven(variable: Variable, value: Node): void {
  const isClosure = value.kind === 'closure' && variable.given !== 'other' && !variable.optional;
  variable.given = variable.given === 'syntax' || yieldsSyntax(value) ? 'syntax' : isClosure ? 'closure' : 'other';
  variable.isFromRecord ||= isFromRecord(value);
}

/** A closure takes the name that it is bound to. */
export function nameClosure(value: Node | undefined, symbol: Sym): void {
  if (value?.kind === 'closure' && (isInterned(symbol) || symbol instanceof OwnName)) value.lambda.name = symbol.name;
}

export function noteRebinding(symbol: Sym, { unit, inlined }: Context): void {
  unit.noteRebinding(symbol, inlined?.lambda);
}

export function assignment(symbol: Sym, value: Node, at: Context): Node {
  const variable = findVariable(at.scope, symbol);
  nameClosure(value, symbol);
  if (variable) noteGiven(variable, value);
  else {
    at.globals.cell(symbol).isFromRecord ||= isFromRecord(value);
    noteRebinding(symbol, at);
  }
  // An `extend` that has not run yet lets the name through to the variables further out.
  for (const scope of chainOf(at.scope)) {
    const reached = scope.variables.get(symbol);
    if (reached) reached.assigned = true;
    if (reached && !reached.optional) break;
  }
  return { kind: 'assign', at, parts: [value], symbol };
}

/** Gives the scope a variable for the name, which stays unbound until the `extend` runs. */
function extension(symbol: Sym, value: Node, at: Context): Node | undefined {
  const scope = ownScope(at.scope);
  if (!scope) return undefined;
  noteRebinding(symbol, at);
  if (scope.owner !== at.unit) return undefined;
  const variable = scope.variables.get(symbol) ?? scope.declare(symbol, true);
  variable.assigned = true;
  noteGiven(variable, value);
  nameClosure(value, symbol);
  // There the old binding must be recorded, which the general built-in does.
  return at.inDynamicExtent ? undefined : { kind: 'extend', at, parts: [value], variable };
}

/** With a constant name, a built-in that `accesses` a variable needs no frames. Undefined if it must be called after all. */
export function access(
  kind: 'assign' | 'bound' | 'extend',
  [name, value]: readonly Node[],
  at: Context,
): Node | undefined {
  if (name.kind !== 'constant' || !(name.value instanceof Sym)) return undefined;
  const symbol = name.value;
  if (kind === 'bound') return { kind, at, parts: [], symbol };
  return kind === 'assign' ? assignment(symbol, value, at) : extension(symbol, value, at);
}
