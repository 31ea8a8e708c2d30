/** Why the value of the code of `-p` would wreck a file that `-i` edits, although it might be meant for output. */
import { type Endings, onlyReports } from '../../compiler/resolve/printed';
import type { Node } from '../../compiler/tree/node';
import { resultParts, resultsOf } from '../../compiler/tree/queries';
import { isTrue } from '../../values/values';
import { isStep } from './accumulators';
import { declarationOf, type Knowledge, resultOf, spellingOf } from './knowledge';

/** The nodes that may give the value, also in the functions that it calls. A branch that is left out is `tested`. */
function endsOf(node: Node, knowledge: Knowledge, entered = new Set<Node>()): Node[] {
  const body = knowledge.bodyCalledBy(node);
  if (body) return entered.has(body) ? [] : endsOf(body, knowledge, entered.add(body));
  const [test] = node.parts;
  if (node.kind === 'sequence')
    return endsOf(node.parts.findLast((part) => !onlyReports(part)) ?? node.parts.at(-1)!, knowledge, entered);
  if (resultParts(node).length === 0) return [node];
  return resultParts(node).flatMap((index) => {
    const part = node.parts[index];
    if (node.kind === 'if' && test.kind === 'constant' && isTrue(test.value) !== (index === 1)) return [];
    if (part.kind !== 'tested' || !part.isWanted) return endsOf(part, knowledge, entered);
    return endsOf(test, knowledge, entered).filter((end) => end.kind !== 'tested');
  });
}

function isTest(node: Node): boolean {
  const { asTest, givesGroups } = declarationOf(node) ?? {};
  return resultOf(node) === 'bool' || (!!asTest && !givesGroups);
}

/** Whether a form is there for what it does, as `(inc count)` is, so that its value is an accident. */
function isAction(node: Node, isAlone: boolean): boolean {
  if (node.kind === 'assign') return isStep(node.parts[0]);
  const { changesContainer, accumulates, fails } = declarationOf(node) ?? {};
  // Among other results, what is stored may be wanted, as it is from a cache.
  return !!fails || (isAlone && !!(changesContainer || accumulates));
}

/** `record` is `line` or `row`. */
export function editTrap(code: Node, record: string, knowledge: Knowledge, endings: Endings): string | undefined {
  if (endings.setsRecord(code) || onlyReports(code)) return undefined;
  const ends = endsOf(code, knowledge);
  if (ends.some(isTest))
    return 'the value of a test would replace each record; to keep those that pass it, write -w for -pe';
  const action = ends.find((end) => isAction(end, ends.length === 1));
  if (action) return `the value of ${spellingOf(action)} would replace the record; write ${record} after it`;
  const isMessage = (end: Node): boolean => onlyReports(end) && declarationOf(end)?.raises !== true;
  if (ends.some((end) => end.kind === 'tested' || isMessage(end)))
    return `this test has no other branch, so records would be lost; to drop them, write -w with the test, and to keep them, (if test ... ${record})`;
  const isLoop = resultsOf(code).every((end) => end.kind === 'loop' && !endings.prints(end));
  return isLoop ? `this code ends in a loop, whose value is not the record; write ${record} after it` : undefined;
}
