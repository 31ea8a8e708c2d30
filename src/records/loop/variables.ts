/** The globals that a one-liner has without setting them. */
import type { Interpreter } from '../../runtime/interpreter';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern } from '../../values/values';
import type { LoopPlan } from './plan';

/** Binds those that the program has not: before `-b` runs if that uses them, and otherwise after it. */
export function startAccumulators({ globals, library }: Interpreter, { analysis }: LoopPlan, areEarly: boolean): void {
  for (const [symbol, { kind, isEarly }] of analysis.accumulators) {
    const cell = globals.cell(symbol);
    if (isEarly !== areEarly || (cell.value !== undefined && cell.value !== library.cell(symbol).value)) continue;
    cell.set(kind === 'number' ? 0 : kind === 'table' ? new Table() : new Stack());
  }
}

export function prepareGlobals(vm: Interpreter, plan: LoopPlan): void {
  const { definitions, unbound } = plan.analysis;
  const variables = [...definitions].filter(([, values]) => values.some((value) => value?.kind !== 'closure'));
  vm.loopNames = {
    assigned: new Set(variables.map(([symbol]) => symbol)),
    unbound: new Set(unbound.map(({ symbol }) => symbol)),
  };
  vm.globals.loop = plan.kind;
  vm.globals.cell(intern('filename')).set('');
  for (const name of ['nr', 'fnr']) vm.globals.cell(intern(name)).set(0);
  startAccumulators(vm, plan, true);
}
