/** Where a true result is only tested, calls the built-in's cheaper twin: `match` then need not find the span. */
import type { Node } from '../tree/node';

/** Whether a true value of a part is as good as any other, given whether that is so for the node. */
function onlyTested(node: Node, index: number, whole: boolean): boolean {
  const { parts } = node;
  const isLast = index === parts.length - 1;
  switch (node.kind) {
    case 'sequence':
      return !isLast || whole;
    case 'if':
      return whole || (index === 0 && parts[1].kind !== 'tested');
    case 'until':
      return index === 0 && (!node.stopsOn || parts[1].kind !== 'tested');
    case 'scope':
      return isLast && whole;
    case 'loop':
      return true;
    default:
      return node.kind === 'builtin' && !!node.intrinsic.declaration.testsArguments;
  }
}

export function simplifyTests(node: Node, isTested = false): void {
  if (isTested && node.kind === 'builtin') node.intrinsic = node.intrinsic.asTest ?? node.intrinsic;
  node.parts.forEach((part, index) => simplifyTests(part, onlyTested(node, index, isTested)));
}
