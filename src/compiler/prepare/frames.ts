/**
 * Readies each spot where code will be compiled later: a closure, `eval`, or a call whose head may turn out to be a
 * macro. Such code can reach every variable around it, so those scopes get frames. It may also add a variable, return
 * or make a tail call.
 */
import { Effect } from '../../runtime/traits';
import type { Node } from '../tree/node';
import { ownEffects } from '../tree/queries';
import { findVariable, ownScope, type Scope, type Variable } from '../tree/scope';

function seesVariables(node: Node): boolean {
  return (
    node.kind === 'closure' || node.kind === 'dynamicExtent' || (node.kind === 'builtin' && node.intrinsic.seesScope)
  );
}

/** `owner` is the unit. */
export function prepareFrames(tree: Node, owner: object): void {
  const withUnused = new Map<Scope, Node<'scope'>>();

  function restore(variable: Variable): void {
    const node = withUnused.get(variable.scope);
    const value = node?.unused!.get(variable);
    if (!node || !value) return;
    node.unused!.delete(variable);
    visit((node.parts[variable.scope.all.indexOf(variable)] = value));
  }

  function giveFrames(innermost: Scope | null): void {
    for (let scope = innermost; scope?.owner === owner && !scope.framed; scope = scope.parent) {
      scope.framed = true;
      scope.all.forEach(restore);
    }
  }

  function open({ at: { scope, body, fn } }: Node): void {
    const own = ownScope(scope);
    if (own) own.extensible = true;
    body?.noteTailCall(true);
    if (fn) fn.used = true;
  }

  function visit(node: Node): void {
    const isOpen = (ownEffects(node) & Effect.Extends) !== 0;
    if (isOpen) open(node);
    if (isOpen || seesVariables(node)) giveFrames(node.at.scope);
    if (node.kind === 'scope' && node.unused) withUnused.set(node.scope, node);
    const variable = node.kind === 'read' && withUnused.size > 0 && findVariable(node.at.scope, node.symbol);
    if (variable) restore(variable);
    node.parts.forEach(visit);
  }

  visit(tree);
}
