/**
 * Code is compiled for the globals as they are, and a function checks that they still are when it is called. But once it
 * has run other code, that may have changed them. From there on, each form whose head is a global gets a guard, which
 * also checks for the forms inside it, up to the first that runs other code. A loop that
 * prints without reading lines likewise gets a poll, since that code may have set a handler for a signal.
 */
import type { Cell } from '../../runtime/globals';
import { Effect } from '../../runtime/traits';
import type { Assumption } from '../tree/node';
import { type Node, sequence, type Where } from '../tree/node';
import { effectsIn, isLoop, ownEffects, readsLine, someNode } from '../tree/queries';
import { chainOf } from '../tree/scope';

/** `interruptible` says that every loop and function is to look for signals, and that any wait may run a handler. */
export function placeGuards(tree: Node, interruptible: boolean): Node {
  const runsCode = Effect.RunsCode | (interruptible ? Effect.Waits : 0);
  /** What has happened since the unit was entered, or since a guard found that nothing had changed. */
  let happened = Effect.Pure;

  /** Those of the guard around the node, if no other code has run since it. */
  let covering: Map<Cell, Assumption> | undefined = undefined;

  function visit(node: Node): Node {
    const { origin } = node;
    const mayBeShadowed = (happened & Effect.Extends) !== 0 && !!origin?.at.scope;
    const checksAll = mayBeShadowed || !!origin?.assumesAll;
    if (!origin || !(happened & runsCode)) return visitParts(node);
    const isCovered = !!covering && !checksAll;
    const assumed = isCovered ? covering! : new Map<Cell, Assumption>();
    for (const each of origin.assumptions) assumed.set(each.cell, each);
    if (isCovered) return visitParts(node);
    const [before, outer] = [happened, covering];
    if (checksAll) happened = Effect.Pure;
    covering = checksAll ? undefined : assumed;
    visitParts(node);
    covering = checksAll ? (happened & runsCode ? undefined : outer) : undefined;
    happened |= before;
    const { form, at } = origin;
    allowLending(node, at);
    const assumptions = checksAll ? [] : [...assumed.values()];
    return { kind: 'guard', at, parts: [node], checks: { form, at, assumptions, assumesAll: checksAll } };
  }

  function visitParts(node: Node): Node {
    const { parts } = node;
    const effects = isLoop(node) ? effectsIn(node) : Effect.Pure;
    // The arguments of a function or a `let` are worked out only once.
    const firstRepeated = node.kind === 'loop' ? 0 : parts.length - 1;
    parts.forEach((part, index) => {
      if (index === firstRepeated) note(effects);
      // A loop must not lose its spans and its speed to a change that concerns one form.
      if (index === firstRepeated && isLoop(node)) covering = undefined;
      parts[index] = visit(part);
    });
    const isEntry = node.kind === 'scope' && node.exit?.kind === 'lambda';
    const mayMissSignals = !!(effects & Effect.Writes) && !!(happened & runsCode) && !someNode(node, readsLine);
    if (interruptible ? isEntry || isLoop(node) : mayMissSignals)
      parts[firstRepeated] = sequence([{ kind: 'poll', at: node.at, parts: [] }, parts[firstRepeated]], node.at);
    if (node.kind === 'call' && node.head === 'likely') allowLending(node, node.at);
    note(ownEffects(node));
    return node;
  }

  function note(effects: Effect): void {
    happened |= effects;
    if (effects & runsCode) covering = undefined;
  }

  return visit(tree);
}

/** The code that may be compiled in place of a node is lent the variables, and may assign any of them. */
function allowLending(node: Node, at: Where): void {
  for (const scope of chainOf(at.scope)) for (const variable of scope.all) variable.assigned = true;
  if (at.body?.reentered && someNode(node, (each) => each.kind === 'tailcall' && each.at.body === at.body))
    at.body.noteTailCall(true);
}
