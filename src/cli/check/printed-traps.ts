/** The warnings about what `-p` prints. */
import { pathOf } from '../../compiler/resolve/uses';
import type { Node } from '../../compiler/tree/node';
import { resultParts } from '../../compiler/tree/queries';
import { Regex } from '../../values/regex';
import { declarationOf, fieldStoreIn, type Knowledge, resultOf, spellingOf } from './knowledge';
import { uncalledTrap } from './value-traps';

/** A value that a form may give. `tested` says that it is that of a test which was false or true. */
interface Result {
  readonly node: Node;
  readonly tested?: boolean;
}

function resultsOf(node: Node, tested?: boolean): Result[] {
  if (node.kind !== 'if')
    return resultParts(node).length > 0 && !fieldStoreIn(node)
      ? resultsOf(node.parts.at(-1)!, tested)
      : [{ node, tested }];
  const [test, ...branches] = node.parts;
  return branches.flatMap((branch, index) => {
    const truth = index === 0;
    if (test.kind === 'constant' && !!test.value !== truth) return [];
    if (branch.kind !== 'tested') return resultsOf(branch, tested);
    return tested === !truth ? [] : resultsOf(test, truth);
  });
}

function isVerdict({ node, tested }: Result): boolean {
  const { givesField, asTest } = declarationOf(node) ?? {};
  return resultOf(node) === 'bool' || (tested === false && !!givesField) || (tested === true && !!asTest);
}

function changesRow(node: Node, knowledge: Knowledge): boolean {
  if (!declarationOf(node)?.changesTable) return false;
  const [table] = node.parts;
  return !!pathOf(table) || knowledge.isLoopVariable(table, 'row');
}

/** For the last form under `-p`: why it does not give the record that it seems to. `record` is `line` or `row`. */
export function printedTrap(last: Node, record: string, knowledge: Knowledge): string | undefined {
  if (last.kind === 'constant' && last.value instanceof Regex)
    return `-p prints the pattern itself; write -w '${spellingOf(last)}'`;
  const builtin = knowledge.isUntouched(last) && knowledge.builtinIn(last);
  if (builtin) return uncalledTrap(spellingOf(last), builtin);
  const results = resultsOf(last);
  const set = results.map(({ node }) => fieldStoreIn(node)?.path).find(Boolean);
  if (set && set.position !== 0)
    return `-p prints the value of the code, which here is only ${set.name}; end the code with ${record}`;
  if (results.some(({ node }) => changesRow(node, knowledge)))
    return '-p prints the value of the code, which here is not the changed row; end the code with row';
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

/** Fields side by side, which awk would join. */
export function adjacentTrap(forms: readonly Node[]): string | undefined {
  const isText = (node: Node): boolean => node.kind === 'constant' && typeof node.value === 'string';
  if (forms.length < 2 || !forms.some(pathOf) || !forms.every((node) => pathOf(node) || isText(node))) return undefined;
  const parts = forms.map((node) => (isText(node) ? spellingOf(node).slice(1, -1) : `{${spellingOf(node)}}`));
  return `-p prints only the last value; to join them, write \`${parts.join(forms.some(isText) ? '' : ' ')}\``;
}
