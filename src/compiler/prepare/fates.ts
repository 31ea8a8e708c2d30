/** Notes on each node what becomes of its value, so that a failure which nobody looks at can be an error. */
import { Fate } from '../../runtime/fate';
import type { Exit } from '../tree/exit';
import type { Node } from '../tree/node';
import { eachNode, resultsOf } from '../tree/queries';

/** Whether a scope only keeps a value to give it later, as that of `prog1` does. */
function onlyKeeps({ scope, parts }: Node<'scope'>): boolean {
  if (!scope.hidden) return false;
  const body = parts[parts.length - 1];
  const reads: Node[] = [];
  eachNode(body, (node) => node.kind === 'read' && scope.variables.has(node.symbol) && reads.push(node));
  return reads.length === 1 && resultsOf(body).includes(reads[0]);
}

export function noteFates(tree: Node): void {
  const ofExits = new Map<Exit | undefined, Fate>();
  const concluding = new Set<Node>();

  function fateOfPart(node: Node, index: number, whole: Fate, ofLoop: Fate): Fate {
    const { parts } = node;
    const isLast = index === parts.length - 1;
    switch (node.kind) {
      case 'sequence':
        return isLast ? whole : Fate.Dropped;
      case 'if':
        return index > 0 ? whole : Fate.Tested | (parts[1].kind === 'tested' ? whole : Fate.Dropped);
      case 'until':
        return isLast ? ofLoop : Fate.Tested | (node.stopsOn ? ofLoop : Fate.Dropped);
      case 'loop':
        return Fate.Dropped;
      case 'protect':
        // A clean-up that acts on success, as a commit does, has not looked at the value.
        if (node.knowsEnding) for (const result of resultsOf(parts[0])) concluding.add(result);
        return isLast || node.knowsEnding ? Fate.Dropped : whole;
      case 'scope':
        return isLast || onlyKeeps(node) ? whole : Fate.Used;
      case 'iterate':
      case 'count':
      case 'dynamicLet':
        return isLast ? whole : Fate.Used;
      case 'catch':
      case 'try':
      case 'dynamicExtent':
      case 'guard':
      case 'region':
        return whole;
      case 'return':
        return concluding.has(node) ? Fate.Dropped : (ofExits.get(node.at.fn) ?? Fate.Used);
      case 'builtin': {
        const { testsArguments, isCollected } = node.intrinsic.declaration;
        return testsArguments ? Fate.Tested : isCollected ? (ofExits.get(node.at.body) ?? Fate.Used) : Fate.Used;
      }
      default:
        return Fate.Used;
    }
  }

  function visit(node: Node, fate: Fate, ofLoop: Fate): void {
    node.fate = fate;
    if (node.kind === 'scope' && node.exit) ofExits.set(node.exit, fate);
    if (node.kind === 'loop') ofLoop = fate;
    node.parts.forEach((part, index) => visit(part, fateOfPart(node, index, fate, ofLoop), ofLoop));
  }

  visit(tree, Fate.Returned, Fate.Used);
}
