/** Has the forms that the check has doubts about show their values to a `Watch`. */
import { Sym } from '../../values/values';
import { constant, type Node } from '../tree/node';
import { callOriginal } from './originals';

/** What a watch knows a node by, with its place. Other kinds of node cannot be watched. */
export function watchedName(node: Node): string | undefined {
  if (node.kind === 'read') return node.symbol.name;
  if (node.kind === 'builtin') return node.intrinsic.name;
  const head = node.kind === 'call' ? node.form?.car : undefined;
  return head instanceof Sym ? head.name : undefined;
}

export function watched(node: Node): Node {
  const { at } = node;
  const { place } = at;
  const watch = place && at.vm.watches.find((each) => each.isOn(place, watchedName(node)));
  if (!watch) return node;
  if (node.kind !== 'builtin' || !node.intrinsic.declaration.whenWatched)
    return callOriginal('watched', [constant(watch, at), node], at);
  const call = callOriginal(
    node.intrinsic.declaration.whenWatched,
    [...node.parts, constant(watch, at)],
    at,
    node.name,
  );
  return { ...call, origin: node.origin };
}
