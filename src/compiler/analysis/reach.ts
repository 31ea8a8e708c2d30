import { Effect } from '../../runtime/traits';
import { Macro } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import { builtinsNamedIn, intrinsicOf, lambdaOf } from '../resolve/reach';
import type { Node } from '../tree/node';
import { globalIn } from '../tree/queries';
import type { Analysis } from './analyze';
import { isPerRecord } from './parts';

/** The built-ins that some trees may call, outside the macros in `except`. Undefined if they may run code that cannot be seen. */
export function builtinsReached(
  analysis: Analysis,
  trees: readonly Node[],
  except: readonly string[] = [],
): Intrinsic[] | undefined {
  const { bodies, definitions, globals, hidden } = analysis;
  const reached: Intrinsic[] = [];
  const waiting = new Set<Node | undefined>(trees);
  let isOpen = false;
  const visit = (node: Node): void => {
    if (node.origin?.assumptions.some(({ cell }) => except.includes(cell.symbol.name))) return;
    node.parts.forEach(visit);
    if (node.kind === 'builtin') reached.push(node.intrinsic);
    if (node.kind === 'closure') waiting.add(bodies.get(node.lambda));
    const symbol = node.kind === 'callee' ? node.cell.symbol : globalIn(node);
    const defined = symbol && definitions.get(symbol);
    const value = symbol ? globals.cell(symbol).value : node.kind === 'constant' ? node.value : null;
    const lambda = lambdaOf(value);
    for (const each of defined ?? []) waiting.add(each);
    reached.push(...(lambda ? builtinsNamedIn(lambda, Infinity) : [intrinsicOf(value) ?? []].flat()));
    isOpen ||= node.kind === 'late' || node.kind === 'failure' || value instanceof Macro;
    isOpen ||= hidden.definesAnything && value === undefined && !defined;
  };
  for (const tree of waiting) if (tree) visit(tree);
  const runsUnseen = ({ declaration, signature }: Intrinsic): boolean =>
    !!((declaration.effects ?? 0) & Effect.RunsCode) || signature.sees === 'scope';
  return isOpen || reached.some(runsUnseen) ? undefined : reached;
}

const PRINTING_ELSEWHERE = ['with_output_file', 'with_output_file_appending', 'with_output_string'];

/** Whether that code is seen to call a built-in that prints plain text to stdout, as `println` does and `emit` does not. */
export function printsText(analysis: Analysis): boolean {
  const trees = analysis.parts.filter(isPerRecord).flatMap((part) => part.trees);
  const prints = ({ declaration }: Intrinsic): boolean => declaration.prints === 'stdout' && !declaration.writesRecords;
  return !!builtinsReached(analysis, trees, PRINTING_ELSEWHERE)?.some(prints);
}

/** Whether the code that a one-liner runs for each record may write to stdout. */
export function mayPrint(analysis: Analysis): boolean {
  const trees = analysis.parts.filter(isPerRecord).flatMap((part) => part.trees);
  const prints = ({ effects, declaration }: Intrinsic): boolean =>
    declaration.prints !== 'elsewhere' && (effects & (Effect.Writes | Effect.Outside)) !== 0;
  return builtinsReached(analysis, trees, PRINTING_ELSEWHERE)?.some(prints) !== false;
}
