/** The warnings about what `-p` prints. */
import { endsBySettingRecord } from '../../compiler/resolve/printed';
import { pathOf } from '../../compiler/resolve/uses';
import type { Node } from '../../compiler/tree/node';
import { resultParts } from '../../compiler/tree/queries';
import { Regex } from '../../values/regex';
import { isTrue } from '../../values/values';
import { isStep } from './accumulators';
import { declarationOf, type Knowledge, resultOf, spellingOf } from './knowledge';
import { uncalledTrap } from './value-traps';

/** A value that a form may give. `tested` says that it is that of a test which was false or true. */
interface Result {
  readonly node: Node;
  readonly tested?: boolean;
}

function resultsOf(node: Node, tested?: boolean): Result[] {
  if (node.kind !== 'if')
    return resultParts(node).length > 0 ? resultsOf(node.parts.at(-1)!, tested) : [{ node, tested }];
  const [test, ...branches] = node.parts;
  return branches.flatMap((branch, index) => {
    const truth = index === 0;
    if (test.kind === 'constant' && isTrue(test.value) !== truth) return [];
    if (branch.kind !== 'tested') return resultsOf(branch, tested);
    return tested === !truth ? [] : resultsOf(test, truth);
  });
}

function isVerdict({ node, tested }: Result): boolean {
  const { givesField, asTest } = declarationOf(node) ?? {};
  return resultOf(node) === 'bool' || (tested === false && !!givesField) || (tested === true && !!asTest);
}

/** For the last form under `-p`: why it does not give the record that it seems to. `record` is `line` or `row`. */
export function printedTrap(last: Node, record: string, knowledge: Knowledge): string | undefined {
  if (last.kind === 'constant' && last.value instanceof Regex)
    return `-p prints the pattern itself; write -w '${spellingOf(last)}'`;
  const builtin = knowledge.isUntouched(last) && knowledge.builtinIn(last);
  if (builtin) return uncalledTrap(spellingOf(last), builtin);
  const results = resultsOf(last);
  const verdict = results.find((result) => result.tested !== undefined && isVerdict(result));
  if (verdict && !results.every(isVerdict)) {
    const test = verdict.tested ? `(not ${spellingOf(verdict.node)})` : spellingOf(verdict.node);
    return `-p prints the value of a test in place of some records; to drop those, write -w '${test}', and to keep them, (if ${test} ... ${record})`;
  }
  const isPrinting = results.some(
    ({ node, tested }) => tested === undefined && declarationOf(node)?.prints === 'stdout',
  );
  return isPrinting ? '-p also prints the 1 that printing returns; write -n for -p' : undefined;
}

/** A conditional among the results of a form that has no branch for some records. */
function oneSidedTestIn(node: Node, knowledge: Knowledge, entered = new Set<Node>()): Node | undefined {
  const body = knowledge.bodyCalledBy(node);
  if (body) return entered.has(body) ? undefined : oneSidedTestIn(body, knowledge, entered.add(body));
  const [test] = node.parts;
  for (const index of resultParts(node)) {
    const part = node.parts[index];
    if (node.kind === 'if' && test.kind === 'constant' && isTrue(test.value) !== (index === 1)) continue;
    const found = part.kind === 'tested' ? !part.isWanted && node : oneSidedTestIn(part, knowledge, entered);
    if (found) return found;
  }
  return undefined;
}

/** Whether a form is there for what it does, as `(inc count)` is, so that its value is an accident. */
function isAction(node: Node, isAlone: boolean, knowledge: Knowledge): boolean {
  if (node.kind === 'call')
    return knowledge
      .bodiesReachedBy(node)
      .some((body) => endsBySettingRecord(body) && resultsOf(body).some((result) => result.node.kind !== 'assign'));
  if (node.kind === 'assign') return isStep(node.parts[0]);
  const { changesContainer, accumulates, fails, prints, raises } = declarationOf(node) ?? {};
  // Among other results, what is stored may be wanted, as it is from a cache.
  return !!(fails || (isAlone && (changesContainer || accumulates))) || (prints === 'elsewhere' && !raises);
}

/** For the last form under `-i -p`: why it would wreck the file, although it might be meant for output. */
export function editTrap(last: Node, record: string, knowledge: Knowledge): string | undefined {
  const results = resultsOf(knowledge.bodyCalledBy(last) ?? last).filter(({ tested }) => tested !== false);
  const isTest = ({ node }: Result): boolean =>
    resultOf(node) === 'bool' || (!!declarationOf(node)?.asTest && !declarationOf(node)?.givesGroups);
  if (results.some(isTest))
    return 'the value of a test would replace each record; to keep those that pass it, write -w for -pe';
  const action = [...resultsOf(last), ...results].find(
    ({ node, tested }) => tested === undefined && isAction(node, results.length === 1, knowledge),
  );
  if (action) return `the value of ${spellingOf(action.node)} would replace the record; write ${record} after it`;
  return (
    oneSidedTestIn(last, knowledge) &&
    `this test has no other branch, so records would be lost; to drop them, write -w with the test, and to keep them, (if test ... ${record})`
  );
}

/** Fields side by side, which awk would join. */
export function adjacentTrap(forms: readonly Node[]): string | undefined {
  const isText = (node: Node): boolean => node.kind === 'constant' && typeof node.value === 'string';
  if (forms.length < 2 || !forms.some(pathOf) || !forms.every((node) => pathOf(node) || isText(node))) return undefined;
  const parts = forms.map((node) => (isText(node) ? spellingOf(node).slice(1, -1) : `{${spellingOf(node)}}`));
  return `-p prints only the last value; to join them, write \`${parts.join(forms.some(isText) ? '' : ' ')}\``;
}
