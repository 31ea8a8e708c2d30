/** `--check`: reports what the analysis and the lints find, and runs nothing. */
import { createInterpreter } from '../builtins';
import { analyze } from '../compiler/analysis/analyze';
import { Fault } from '../os/fault';
import { LoopPlan } from '../records/loop/plan';
import { type Diagnostic, headline } from '../runtime/diagnostic';
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { readSource } from '../syntax/source-file';
import { lintWithErrors } from '../tools/lint/errors';
import { LoadedFiles } from '../tools/lint/loaded-files';
import { Outlines } from '../tools/outline';
import { invocationOf, partsOf } from './code';
import { type Options, parseOptions } from './options';

/** Those of a loop that a script has in its `#!` line. */
function optionsIn(vm: Interpreter, { text }: Source): Options | undefined {
  const words = /^#!.*?\bmunger[ \t]+(\S.*)/
    .exec(text)?.[1]
    .trim()
    .split(/[ \t]+/);
  try {
    return words && !words.some((word) => /^-\w*h|^--(help|version)/.test(word))
      ? parseOptions(vm, ['--check', ...words])
      : undefined;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export function check(vm: Interpreter, given: Options, source: Source, outlines?: Outlines): Diagnostic[] {
  const own = given.plan ? undefined : optionsIn(vm, source);
  const options = own?.plan ? own : given;
  const { plan } = options;
  const parts =
    outlines && !plan ? [outlines.of(source)] : partsOf(options, plan ? { ...source, modern: true } : source);
  const { loader, failures } = new LoadedFiles(outlines);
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
