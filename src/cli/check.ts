/** `--check`: reports what the analysis and the lints find, and runs nothing. */
import { createInterpreter } from '../builtins';
import { analyze } from '../compiler/analysis/analyze';
import { LoopPlan } from '../records/loop/plan';
import { type Diagnostic, headline } from '../runtime/diagnostic';
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { readSource } from '../syntax/source-file';
import { lintWithErrors } from '../tools/lint/errors';
import { LoadedFiles } from '../tools/lint/loaded-files';
import { invocationOf, partsOf } from './code';
import type { Options } from './options';

function check(vm: Interpreter, options: Options, program: Source): Diagnostic[] {
  const { plan } = options;
  const parts = partsOf(options, program);
  const { loader, failures } = new LoadedFiles();
  const analysis = plan
    ? new LoopPlan(vm, parts, { ...options, plan }, loader).analysis
    : analyze(vm, parts, { loader });
  return lintWithErrors(vm, analysis, invocationOf(options), failures);
}

/** Each file after the script is checked too, as a program of its own. */
export function checkPrograms(vm: Interpreter, options: Options, program: Source): never {
  const alone = { ...options, begin: undefined, end: undefined };
  const others = options.code === undefined && !options.plan ? options.operands.slice(1) : [];
  const found = [
    ...check(vm, options, program),
    ...others.flatMap((path) => check(createInterpreter(vm.host), alone, readSource(path))),
  ];
  for (const [line, diagnostic] of new Map(found.map((each) => [headline(each), each])))
    if (diagnostic.severity === 'error') vm.streams.stdout.write(`${line}\n`);
    else vm.diagnostics.report(diagnostic);
  return vm.exit(found.some(({ severity }) => severity === 'error') ? 1 : 0);
}
