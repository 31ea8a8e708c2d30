/**
 * In a line loop, a field that the test of an `if` has read is not read again in its branches. Without this, a loop that
 * fills paragraphs field by field takes 1.3 times as long.
 */
import { Effect } from '../../runtime/traits';
import type { Node } from '../tree/node';
import { bindingOf, eachNode, ownEffects, someNode } from '../tree/queries';

type Call = Node<'builtin'>;

const readsField = ({ intrinsic }: Call): boolean => !!intrinsic.declaration.readsRecord;

/** The constant or the variable that says which field it is. */
function keyOf({ parts: [which] }: Call): unknown {
  if (which.kind === 'read') return bindingOf(which.symbol, which.at);
  return which.kind === 'constant' ? which.value : undefined;
}

/** The reads that are sure to have run when a test has. */
function certainReads(test: Node): Call[] {
  if (test.kind === 'if') return certainReads(test.parts[0]);
  if (test.kind !== 'builtin') return [];
  return readsField(test) ? [test] : test.parts.flatMap(certainReads);
}

function mayChange(node: Node, read: Call): boolean {
  if (node.kind === 'guard' || node.kind === 'poll' || node.kind === 'dynamicLet') return true;
  if (node.kind === 'assign') {
    const binding = bindingOf(node.symbol, node.at);
    return !binding || binding === keyOf(read) || read.intrinsic.declaration.spansSee!.includes(node.symbol.name);
  }
  if (node.kind === 'builtin' && readsField(node)) return false;
  return (ownEffects(node) & ~Effect.Writes) !== Effect.Pure;
}

/** Marks each later read with the first, and gives those first ones. */
export function findRepeatedFields(loop: Node): Set<Node> {
  const firsts = new Set<Node>();
  eachNode(loop, (choice) => {
    if (choice.kind !== 'if') return;
    for (const first of certainReads(choice.parts[0])) {
      if (first.repeats || keyOf(first) === undefined || someNode(choice, (node) => mayChange(node, first))) continue;
      for (const branch of choice.parts.slice(1))
        eachNode(branch, (later) => {
          if (later.kind !== 'builtin' || !readsField(later) || later.repeats || keyOf(later) !== keyOf(first)) return;
          later.repeats = first;
          firsts.add(first);
        });
    }
  });
  return firsts;
}
