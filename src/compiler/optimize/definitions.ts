/** Most top-level forms only give a name a function or a constant. Asking V8 to compile each would slow every start. */
import { Macro, Procedure, type Value } from '../../values/values';
import type { Run } from '../code/site';
import type { Node } from '../tree/node';

function valueOf(node: Node): Value | undefined {
  if (node.kind !== 'closure') return node.kind === 'constant' ? node.value : undefined;
  const procedure = new Procedure(node.lambda, null);
  return node.isMacro ? new Macro(procedure) : procedure;
}

/** Undefined unless the tree, which is to run once, is such a definition. */
export function asDefinition(tree: Node): Run | undefined {
  if (tree.kind !== 'assign' || tree.at.scope) return undefined;
  const value = valueOf(tree.parts[0]);
  if (value === undefined) return undefined;
  return () => {
    tree.at.globals.cell(tree.symbol).set(value);
    return value;
  };
}
