/** The errors that a run would meet if it got so far. Only `--check` reports them beforehand. */
import type { Analysis } from '../../compiler/analysis/analyze';
import { argumentRange, type Lambda } from '../../compiler/code/lambda';
import { lambdaOf } from '../../compiler/resolve/reach';
import type { Node } from '../../compiler/tree/node';
import { globalIn } from '../../compiler/tree/queries';
import { localNames } from '../../compiler/tree/scope';
import { diagnose } from '../../runtime/diagnose';
import type { Diagnostic } from '../../runtime/diagnostic';
import { wrongCountMessage } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { adviceForName, nearest } from '../../syntax/advice';
import type { Place } from '../../syntax/place';
import { Sym } from '../../values/values';
import { lint } from './lint';
import type { Invocation } from './rule';
import { RULES } from './rules';

/** Each search for a near name goes through all the others. */
const MOST_ADVISED = 30;

function error(rule: string, message: string, place: Place | undefined, fix?: string): Diagnostic[] {
  return place ? [{ rule, severity: 'error', message, fix, place }] : [];
}

/** The function that a head is sure to be. */
function calleeOf(head: Node, { definitions, hidden }: Analysis): Lambda | undefined {
  if (head.kind === 'constant') return lambdaOf(head.value);
  const symbol = head.kind === 'callee' ? head.cell.symbol : globalIn(head);
  if (!symbol || hidden.perhapsDefined.has(symbol)) return undefined;
  const values = definitions.get(symbol);
  if (!values) return lambdaOf(head.at.globals.cell(symbol).value);
  return values.length === 1 && values[0]?.kind === 'closure' ? values[0].lambda : undefined;
}

function errorsIn(vm: Interpreter, node: Node, analysis: Analysis): Diagnostic[] {
  const { place } = node.at;
  if (node.kind === 'failure' && !node.rule) return error('bad-form', node.message, place);
  if (node.kind === 'late' && node.error) return error('bad-form', diagnose(vm, node.error).message, place);
  if (node.kind !== 'call' || !(node.form?.car instanceof Sym)) return [];
  const callee = calleeOf(node.parts[0], analysis);
  const [least, most] = callee ? argumentRange(callee.parameters) : [0, Infinity];
  const given = node.parts.length - 1;
  if (given >= least && given <= most) return [];
  return error('bad-form', wrongCountMessage(node.form.car.name, least, most, given), place);
}

function unboundNames(vm: Interpreter, { unbound, definitions, globals }: Analysis): Diagnostic[] {
  const known = unbound.length > 0 ? [...[...definitions.keys()].map(({ name }) => name), ...vm.boundNames()] : [];
  const advice = new Map<string, string | undefined>();
  return unbound.flatMap(({ symbol: { name }, at }) => {
    const locals = localNames(at.scope);
    if (!advice.has(name))
      advice.set(name, advice.size < MOST_ADVISED ? adviceForName(name, known, globals.loop) : undefined);
    const local = nearest(name, locals);
    const fix = local ? adviceForName(name, [local, nearest(name, known) ?? local], globals.loop) : advice.get(name);
    return error('unbound-name', `${name} is not bound`, at.place, fix);
  });
}

/** All that can be said of a program, with some `others`, in the order of the source. */
export function lintWithErrors(
  vm: Interpreter,
  analysis: Analysis,
  invocation: Invocation,
  others: readonly Diagnostic[],
): Diagnostic[] {
  const { parts, nodes } = analysis;
  const rank = ({ place }: Diagnostic): number => parts.findIndex(({ source }) => source.name === place!.source.name);
  return [
    ...parts.flatMap(({ errors }) => errors.map((each) => diagnose(vm, each))),
    ...nodes.flatMap((node) => errorsIn(vm, node, analysis)),
    ...unboundNames(vm, analysis),
    ...lint(vm, analysis, invocation, RULES),
    ...others,
  ].sort((a, b) => rank(a) - rank(b) || a.place!.offset - b.place!.offset);
}
