/** What passes ask of a tree. */
import type { Cell } from '../../runtime/globals';
import { Effect } from '../../runtime/traits';
import type { Sym } from '../../values/values';
import type { Lambda } from '../code/lambda';
import type { Node, Where } from './node';
import { findVariable, type Variable } from './scope';

export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  for (const part of node.parts) if (someNode(part, test)) return true;
  return false;
}

export function eachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const part of node.parts) eachNode(part, visit);
}

/** The functions and macros that are made directly in a tree. */
export function lambdasIn(tree: Node): Lambda[] {
  const lambdas: Lambda[] = [];
  eachNode(tree, (node) => node.kind === 'closure' && lambdas.push(node.lambda));
  return lambdas;
}

/** What the node itself does, apart from its parts. The seldom taken ways out of a guard or a poll do not count. */
export function ownEffects(node: Node): Effect {
  switch (node.kind) {
    case 'builtin':
      return node.intrinsic.effects;
    case 'call':
      return Effect.RunsCode | (node.head === 'unknown' ? Effect.Extends : 0);
    case 'late':
      return Effect.RunsCode | (node.syntax ? Effect.Extends : 0);
    case 'tailcall':
      return node.again ? Effect.Pure : Effect.RunsCode;
    default:
      return Effect.Pure;
  }
}

export function effectsIn(node: Node): Effect {
  let effects = ownEffects(node);
  for (const part of node.parts) effects |= effectsIn(part);
  return effects;
}

/** The indexes of the parts whose value may be the node's. */
export function resultParts({ kind, parts }: Node): readonly number[] {
  return kind === 'if' ? [1, 2] : kind === 'sequence' || kind === 'scope' ? [parts.length - 1] : [];
}

/** The nodes that give a node its value, by way of branches and scopes. */
export function resultsOf(node: Node): Node[] {
  const indexes = resultParts(node);
  if (indexes.length === 0) return [node];
  return indexes.flatMap((index) => resultsOf(node.parts[node.parts[index].kind === 'tested' ? 0 : index]));
}

export function isLoop(node: Node): boolean {
  if (node.kind === 'scope') return node.exit?.reentered ?? false;
  return node.kind === 'loop' || node.kind === 'iterate' || node.kind === 'count';
}

export function readsLine(node: Node): boolean {
  return node.kind === 'builtin' && node.intrinsic.declaration.lines !== undefined;
}

export function builtinName(node: Node): string | undefined {
  return node.kind === 'builtin' ? node.intrinsic.name : undefined;
}

/** The global that a node reads, if it reads one. */
export function globalIn(node: Node | undefined): Sym | undefined {
  return node?.kind === 'read' && !findVariable(node.at.scope, node.symbol) ? node.symbol : undefined;
}

/** For a name that has no sure binding: the variable from `extend` that is looked at first, if one is. */
export function extensionOf(symbol: Sym, { scope }: Where): Variable | undefined {
  while (scope && !scope.extensible && !scope.variables.has(symbol)) scope = scope.parent;
  return scope?.variables.get(symbol);
}

/** What a name means, unless that depends on whether an `extend` has run. */
export function bindingOf(symbol: Sym, { scope, globals }: Where): Variable | Cell | undefined {
  for (; scope; scope = scope.parent) {
    const variable = scope.variables.get(symbol);
    if (variable) return variable.optional ? undefined : variable;
    if (scope.extensible) return undefined;
  }
  return globals.cell(symbol);
}
