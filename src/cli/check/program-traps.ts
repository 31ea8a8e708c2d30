/** The warnings about a program as a whole: how it splits its lines, and whether it prints or reads at all. */
import type { Intrinsic } from '../../compiler/code/intrinsic';
import { builtinsNamedIn, intrinsicOf, lambdaOf } from '../../compiler/resolve/reach';
import type { Node } from '../../compiler/tree/node';
import { eachNode, someNode } from '../../compiler/tree/queries';
import { findVariable } from '../../compiler/tree/scope';
import { fileStatus } from '../../os/filesystem';
import { mistake } from '../../runtime/cautions';
import { Effect } from '../../runtime/traits';
import { Macro, Procedure } from '../../values/values';
import type { Options } from '../options';
import type { Report } from './findings';
import { declarationOf } from './knowledge';
import type { Survey } from './survey';
import { separatorTrap } from './text-traps';

/** The built-ins that the trees may call. Undefined if they may run code that cannot be seen. */
function builtinsReached(survey: Survey, trees: readonly Node[]): Intrinsic[] | undefined {
  const reached: Intrinsic[] = [];
  const waiting = new Set<Node | undefined>(trees);
  let isOpen = survey.unexpanded.length > 0;
  const visit = (node: Node): void => {
    if (node.kind === 'builtin') reached.push(node.intrinsic);
    if (node.kind === 'closure') waiting.add(survey.bodies.get(node.lambda));
    const symbol =
      node.kind === 'callee'
        ? node.cell.symbol
        : node.kind === 'read' && !findVariable(node.at.scope, node.symbol) && node.symbol;
    const defined = symbol && survey.definitions.get(symbol);
    const value = symbol ? survey.globals.cell(symbol).value : node.kind === 'constant' ? node.value : null;
    const lambda = lambdaOf(value);
    for (const each of defined || []) waiting.add(each);
    if (lambda) reached.push(...builtinsNamedIn(lambda, Infinity));
    else if (value instanceof Procedure) reached.push(...[intrinsicOf(value) ?? []].flat());
    isOpen ||= node.kind === 'late' || node.kind === 'failure' || value instanceof Macro;
    isOpen ||= survey.definesAnything && value === undefined && !defined && node.kind === 'read';
  };
  for (const tree of waiting) if (tree) eachNode(tree, visit);
  const runsUnseen = ({ declaration, signature }: Intrinsic): boolean =>
    !!((declaration.effects ?? 0) & Effect.RunsCode) || signature.sees === 'scope';
  return isOpen || reached.some(runsUnseen) ? undefined : reached;
}

function mayPrint({ effects, declaration }: Intrinsic): boolean {
  return declaration.prints !== 'elsewhere' && (effects & (Effect.Writes | Effect.Outside)) !== 0;
}

export function inspectLoop(survey: Survey, options: Options, report: Report): void {
  const { separator, inPlace } = options.plan!;
  if (separator !== undefined) report({ source: { name: '-F', text: '' }, offset: 0 }, separatorTrap(separator));

  const looped = [...survey.trees].filter(([{ role }]) => role === 'test' || role === 'body');
  const [body] = looped.find(([{ role }]) => role === 'body') ?? [];
  const trees = looped.flatMap(([, each]) => each);
  if (body && inPlace && !options.prints && builtinsReached(survey, trees)?.some(mayPrint) === false)
    report(
      { source: body.source, offset: 0 },
      'this code prints nothing, so each file would become empty; write -p for -n',
    );
}

/** For a program that is not the body of a loop. */
export function inspectArguments(survey: Survey, { code, operands }: Options, report: Report): void {
  const [part, trees] = [...survey.trees].find(([{ role }]) => role === 'program') ?? [];
  const opener = trees?.find((tree) => someNode(tree, (node) => declarationOf(node)?.usesArguments === 'opens'));
  const file = code === undefined ? undefined : operands.find((path) => typeof fileStatus(path) !== 'number');
  if (!part || !(opener || file)) return;
  const uses = builtinsReached(survey, survey.allTrees)?.map(({ declaration }) => declaration.usesArguments);
  if (!uses || uses.includes('looks')) return;
  const { source } = part;
  if (opener) report(opener.at.place, `the first file that this reads is ${source.name}; write (next) before it`);
  else if (!uses.includes('opens'))
    report({ source, offset: 0 }, mistake(`the code never reads ${file}; write -ne or -pe to run it for each line`));
}
