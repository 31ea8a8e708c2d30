/** Code that would wreck a file that `-i` edits, although it might be meant for output. */
import { isStep } from '../../../compiler/analysis/accumulators';
import { mayPrint } from '../../../compiler/analysis/reach';
import { Endings, onlyReports } from '../../../compiler/resolve/printed';
import { type Node, sequence } from '../../../compiler/tree/node';
import { resultParts, resultsOf } from '../../../compiler/tree/queries';
import { isTrue } from '../../../values/values';
import { declarationOf, isCallOf, resultOf, spellingOf } from '../calls';
import { finding, type Rule } from '../rule';
import type { Values } from '../values';

/** The nodes that may give the value, also in the functions that it calls. A branch that is left out is `tested`. */
function endsOf(node: Node, values: Values, entered = new Set<Node>()): Node[] {
  const [test] = node.parts;
  const [callee] = node.kind === 'call' ? values.origins(test) : [];
  const body = callee?.kind === 'closure' && values.bodyOf(callee);
  if (body) return entered.has(body) ? [] : endsOf(body, values, entered.add(body));
  if (node.kind === 'sequence')
    return endsOf(node.parts.findLast((part) => !onlyReports(part)) ?? node.parts.at(-1)!, values, entered);
  if (resultParts(node).length === 0) return [node];
  return resultParts(node).flatMap((index) => {
    const part = node.parts[index];
    if (node.kind === 'if' && test.kind === 'constant' && isTrue(test.value) !== (index === 1)) return [];
    if (part.kind !== 'tested' || !part.isWanted) return endsOf(part, values, entered);
    return endsOf(test, values, entered).filter((end) => end.kind !== 'tested');
  });
}

/** Whether a form is there for what it does, as `(inc count)` is, so that its value is an accident. */
function isAction(node: Node, isAlone: boolean): boolean {
  if (node.kind === 'assign') return isStep(node.parts[0]);
  const { changesContainer, accumulates, fails } = declarationOf(node) ?? {};
  // Among other results, what is stored may be wanted, as it is from a cache.
  return !!fails || (isAlone && !!(changesContainer || accumulates));
}

export const EDIT_RULES: readonly Rule[] = [
  {
    name: 'edit-loses-records',
    severity: 'warning',
    only: 'edit',
    doc: 'The value of the code is not a record: it is that of a test, of a test with no other branch, of a loop, or of a form such as `(inc n)`. Code that ends by setting a field is safe.',
    examples: ["-i -pe '(when r`a` (upcase line))' file", "-i -pe '(if r`a` (upcase line) line)' file"],
    node(node, { printed, values }) {
      if (!printed) return undefined;
      const { parts, bodies } = values.analysis;
      const code = sequence([...printed], node.at);
      const trees = [...parts.flatMap((part) => part.trees), ...bodies.values()];
      const endings = new Endings(trees, (lambda) => bodies.get(lambda));
      if (endings.setsRecord(code) || onlyReports(code)) return undefined;
      const record = values.loop === 'lines' ? 'line' : 'row';
      const ends = endsOf(code, values);
      if (ends.some((end) => resultOf(end) === 'bool' || isCallOf(end, 'match')))
        return finding('the value of a test would replace each record', 'to keep those that pass it, write -w for -pe');
      const action = ends.find((end) => isAction(end, ends.length === 1));
      if (action)
        return finding(`the value of ${spellingOf(action)} would replace the record`, `write ${record} after it`);
      if (ends.some((end) => end.kind === 'tested' || (onlyReports(end) && !isCallOf(end, 'die'))))
        return finding(
          'this test has no other branch, so records would be lost',
          `to drop them, write -w with the test, and to keep them, (if test ... ${record})`,
        );
      const isLoop = resultsOf(code).every((end) => end.kind === 'loop' && !endings.prints(end));
      return isLoop && finding('this code ends in a loop, whose value is not the record', `write ${record} after it`);
    },
  },
  {
    name: 'edit-prints-nothing',
    severity: 'warning',
    only: 'edit',
    doc: 'No code, or `-n` with code that prints nothing, which would empty the file',
    examples: ["-i -ne '(setq $2 0)' file", "-i -pe '(setq $2 0)' file"],
    program({ prints, values: { analysis } }) {
      const body = analysis.parts.find(({ role }) => role === 'body');
      if (!body) return undefined;
      const place = { source: body.source, offset: 0 };
      if (body.forms === null)
        return finding('there is no code, so each file would become empty', 'give some', { place });
      if (prints || mayPrint(analysis)) return undefined;
      return finding('this code prints nothing, so each file would become empty', 'write -p for -n', { place });
    },
  },
];
