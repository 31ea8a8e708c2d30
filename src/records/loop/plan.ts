/** How a one-liner reads its input, which its code has a say in. docs/one-liners.md has the rules. */
import { formatBySuffix } from '../../formats';
import type { Interpreter } from '../../runtime/interpreter';
import { CodeDemand } from '../../compiler/analysis/demand';
import type { ReadingPlan } from '../reading';
import { readAll, SyntaxFault } from '../../syntax/reader';
import { intern, type Value } from '../../values/values';
import type { Part, Survey } from '../../cli/check/survey';
import type { Options } from '../../cli/options';

const advice = (): typeof import('../../syntax/advice') => require('../../syntax/advice');

function formsOf({ source }: Part): Value[] {
  try {
    return readAll(source);
  } catch (error) {
    // It is reported when the code is read to be run.
    if (error instanceof SyntaxFault) return [];
    throw error;
  }
}

function demandOf(vm: Interpreter, parts: readonly Part[]): CodeDemand {
  const demand = new CodeDemand(vm, [intern('row')]);
  for (const form of parts.flatMap(formsOf)) demand.add(form);
  return demand;
}

function evidenceFor(
  options: Options,
  demand: CodeDemand,
  usesRow: boolean,
  files: readonly string[],
): ReadingPlan['evidence'] {
  const { to, code, plan, isFormatOpen } = options;
  if (!isFormatOpen) return undefined;
  // `$NF` does not make a table of plain text.
  if (demand.hasNamedFields && !demand.names.every((name) => advice().otherToolsField(`$${name}`))) return 'bytes';
  const hasFields = demand.hasNumberedFields || demand.hasNamedFields;
  if (usesRow || (to && !hasFields && code === undefined)) return 'bytes';
  const isSplit = plan!.separator !== undefined;
  // Converting a table is what a header or a footer must be meant for.
  if (to && (plan!.header ?? plan!.footer) !== undefined) return 'bytes';
  return (hasFields || to) && !isSplit && files.some(formatBySuffix) ? 'suffix' : undefined;
}

/** Also tells the interpreter, since the shorthand goes by it. `survey` resolves the code as things then stand. */
export function planFor(
  vm: Interpreter,
  options: Options,
  parts: readonly Part[],
  survey: () => Survey,
): [ReadingPlan, Survey] {
  const demand = demandOf(vm, parts);
  const files = vm.argv.slice(2);
  const attempt = (usesRow: boolean): [ReadingPlan, Survey] => {
    const plan = { ...options.plan!, demand, evidence: evidenceFor(options, demand, usesRow, files) };
    const isMixed = plan.evidence === 'suffix' && !files.every(formatBySuffix);
    vm.loop = isMixed ? 'mixed' : plan.evidence || plan.format.reader!.gives !== 'lines' ? 'rows' : 'lines';
    return [plan, survey()];
  };
  const [plan, found] = attempt(false);
  // Only resolving shows that `row` is no variable of the program's own.
  const row = intern('row');
  const mayChange = options.isFormatOpen && plan.evidence !== 'bytes';
  const usesRow = mayChange && found.mentions(row) && !found.definitions.has(row) && found.unexpanded.length === 0;
  return usesRow && vm.globals.cell(row).value === undefined ? attempt(true) : [plan, found];
}
