/**
 * Leaves out the values of variables that nothing reads: a closure whose calls have all been written in place, or the
 * groups that a `replace` does not mention. Without the closure, the scopes around it need no frames.
 */
import { constant, type Node } from '../tree/node';
import { chainOf, findVariable, type Variable } from '../tree/scope';

/** Whether it can as well be worked out later, or never. */
function isDispensable(node: Node): boolean {
  if (node.kind === 'read') return findVariable(node.at.scope, node.symbol)?.assigned === false;
  if (node.kind === 'builtin') return !!node.intrinsic.declaration.dispensable && node.parts.every(isDispensable);
  return node.kind === 'closure' || node.kind === 'constant';
}

export function dropUnusedValues(tree: Node): void {
  const used = new Set<Variable | undefined>();
  const visit = (node: Node): void => {
    if (node.kind === 'read' || node.kind === 'bound')
      for (const { variables } of chainOf(node.at.scope)) used.add(variables.get(node.symbol));
    if (node.kind === 'expect') used.add(node.variable);
    if (node.kind !== 'scope' || node.exit?.reentered) return node.parts.forEach(visit);
    const { parts } = node;
    visit(parts[parts.length - 1]);
    parts.slice(0, -1).forEach((value, index) => {
      const variable = node.scope.all[index];
      if (used.has(variable) || variable.assigned || !isDispensable(value)) return visit(value);
      (node.unused ??= new Map()).set(variable, value);
      parts[index] = constant(null, value.at);
    });
  };
  visit(tree);
}
