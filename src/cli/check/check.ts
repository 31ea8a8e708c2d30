/** `--check`, and the inspection of code on the command line that is not a loop's. */
import { createInterpreter } from '../../builtins';
import { LOOP_VARIABLES } from '../../compiler/resolve/fields';
import type { Interpreter } from '../../runtime/interpreter';
import type { Source } from '../../syntax/place';
import { readSource } from '../../syntax/source-file';
import { planFor } from '../../records/loop/plan';
import type { Options } from '../options';
import { accumulatorsIn } from './accumulators';
import { showFindings } from './findings';
import { findTraps } from './inspection';
import { partsOf, survey } from './survey';

export function inspectCode(vm: Interpreter, options: Options): void {
  const parts = partsOf(options, options.code === undefined ? undefined : { name: '-e', text: options.code });
  showFindings(vm, findTraps(vm, survey(vm, parts, false), options));
}

function check(vm: Interpreter, options: Options, program: Source): string[] {
  const parts = partsOf(options, program);
  const [plan, found] = options.plan
    ? planFor(vm, options, parts, () => survey(vm, parts, true, LOOP_VARIABLES))
    : [undefined, survey(vm, parts, true)];
  if (plan) for (const symbol of accumulatorsIn(found).keys()) found.perhapsDefined.add(symbol);
  for (const { place, message, isCertain } of findTraps(vm, found, { ...options, plan }))
    if (isCertain) found.note(message, place);
    else vm.warnAt(place, message);
  return found.report();
}

/** Each file after the script is checked too, as a program of its own. */
export function checkPrograms(vm: Interpreter, options: Options, program: Source): never {
  const findings = check(vm, options, program);
  const alone = { ...options, begin: undefined, end: undefined };
  for (const path of options.code === undefined && !options.plan ? options.operands.slice(1) : []) {
    const other = Object.assign(createInterpreter(vm.host), { showsWarnings: vm.showsWarnings });
    findings.push(...check(other, alone, readSource(path)));
  }
  for (const finding of new Set(findings)) vm.streams.stdout.write(`${finding}\n`);
  return vm.exit(findings.length > 0 ? 1 : 0);
}
