/**
 * Code is compiled for the globals as they are, and a function checks that they still are when it is called. But once it
 * has run other code, that may have changed them. From there on, each form whose head is a global gets a guard. A loop that
 * prints without reading lines likewise gets a poll, since that code may have set a handler for a signal.
 */
import { Effect } from '../../runtime/traits';
import { type Node, sequence, type Where } from '../tree/node';
import { effectsIn, isLoop, ownEffects, readsLine, someNode } from '../tree/queries';
import { chainOf } from '../tree/scope';

/** `interruptible` says that every loop and function is to look for signals, and that any wait may run a handler. */
export function placeGuards(tree: Node, interruptible: boolean): Node {
  const runsCode = Effect.RunsCode | (interruptible ? Effect.Waits : 0);
  /** What has happened since the unit was entered, or since a guard found that nothing had changed. */
  let happened = Effect.Pure;

  function visit(node: Node): Node {
    const { origin } = node;
    const mayBeShadowed = (happened & Effect.Extends) !== 0 && !!origin?.at.scope;
    const checksAll = mayBeShadowed || !!origin?.assumesAll;
    if (!origin || !(happened & runsCode)) return visitParts(node);
    const before = happened;
    if (checksAll) happened = Effect.Pure;
    visitParts(node);
    happened |= before;
    const { form, at } = origin;
    allowLending(node, at);
    return {
      kind: 'guard',
      at,
      parts: [node],
      checks: checksAll ? { form, at, assumptions: [], assumesAll: true } : origin,
    };
  }

  function visitParts(node: Node): Node {
    const { parts } = node;
    const effects = isLoop(node) ? effectsIn(node) : Effect.Pure;
    // The arguments of a function or a `let` are worked out only once.
    const firstRepeated = node.kind === 'loop' ? 0 : parts.length - 1;
    parts.forEach((part, index) => {
      if (index === firstRepeated) happened |= effects;
      parts[index] = visit(part);
    });
    const isEntry = node.kind === 'scope' && node.exit?.kind === 'lambda';
    const mayMissSignals = !!(effects & Effect.Writes) && !!(happened & runsCode) && !someNode(node, readsLine);
    if (interruptible ? isEntry || isLoop(node) : mayMissSignals)
      parts[firstRepeated] = sequence([{ kind: 'poll', at: node.at, parts: [] }, parts[firstRepeated]], node.at);
    if (node.kind === 'call' && node.head === 'likely') allowLending(node, node.at);
    happened |= ownEffects(node);
    return node;
  }

  return visit(tree);
}

/** The code that may be compiled in place of a node is lent the variables, and may assign any of them. */
function allowLending(node: Node, at: Where): void {
  for (const scope of chainOf(at.scope)) for (const variable of scope.all) variable.assigned = true;
  if (at.body?.reentered && someNode(node, (each) => each.kind === 'tailcall' && each.at.body === at.body))
    at.body.noteTailCall(true);
}
