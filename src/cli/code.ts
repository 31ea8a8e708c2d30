/** Code from the command line, from its text to its run: it is read, analysed and linted before any of it starts. */
import { type Analysis, analyze } from '../compiler/analysis/analyze';
import { type Part, readPart, type Role } from '../compiler/analysis/parts';
import { Output } from '../io/output';
import { RecordLoop } from '../records/loop/loop';
import { LoopPlan } from '../records/loop/plan';
import { refuseEdit } from '../records/loop/refusal';
import type { Diagnostic } from '../runtime/diagnostic';
import { USAGE_STATUS, UsageFault } from '../runtime/errors';
import { dropping } from '../runtime/fate';
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { lint } from '../tools/lint/lint';
import type { Invocation } from '../tools/lint/rule';
import { EDIT_RULES } from '../tools/lint/rules/edits';
import type { Options } from './options';

const query = (): typeof import('../records/sql/query') => require('../records/sql/query');

export function partsOf({ begin, tests, steps, end, plan, check }: Options, program: Source | undefined): Part[] {
  const part = (name: string, text: string | undefined, role: Role): Part[] =>
    text === undefined ? [] : [readPart({ name, text, modern: !!plan }, role, check)];
  return [
    ...part('-b', begin, 'begin'),
    ...tests.flatMap((text) => part('-w', text, 'test')),
    ...(program ? [readPart(program, plan ? 'body' : 'program', check)] : []),
    ...steps.flatMap(([flag, text]) => part(flag, text, 'step')),
    ...part('-E', end, 'end'),
  ];
}

export function invocationOf({ plan, prints, code, operands }: Options): Invocation {
  return { input: plan, prints, files: code === undefined ? [] : operands };
}

/** A mistake ends the command before anything has run. A script's warnings are left to `--check`, unless it edits files. */
function reportLints(vm: Interpreter, analysis: Analysis, options: Options, script?: Source): void {
  const diagnostics = lint(vm, analysis, invocationOf(options));
  const report = (each: Diagnostic): void => vm.diagnostics.report(each);
  const mistakes = diagnostics.filter(({ severity }) => severity === 'error');
  mistakes.forEach(report);
  if (mistakes.length > 0) vm.exit(USAGE_STATUS);
  if (options.plan?.inPlace && !options.emitJs) refuseEdit(diagnostics);
  diagnostics.filter(({ place }) => place!.source.name !== script?.name).forEach(report);
}

/** What `-b` has defined or loaded can now be seen into, and no file has been touched yet. */
function checkEditAgain(vm: Interpreter, { analysis, kind }: LoopPlan, options: Options): void {
  const expanded = analyze(vm, analysis.parts, { loop: kind, expandsMacros: true });
  refuseEdit(lint(vm, expanded, invocationOf(options), EDIT_RULES));
}

function findMisuse(
  { input, kind, prints, step, hasEnd }: LoopPlan,
  hasBody: boolean,
  files: string[],
): string | undefined {
  if (!hasBody && !prints && !step && (!hasEnd || input.inPlace)) return 'the loop needs code: give -e or a script';
  if (input.inPlace && (files.length === 0 || files.includes('-')))
    return '-i needs files to edit, and cannot edit stdin';
  const edge = kind === 'lines' && (['header', 'footer'] as const).find((each) => input[each] !== undefined);
  return edge
    ? `--${edge} needs --csv or --tsv; this code reads lines, which have no ${edge}, so leave it out`
    : undefined;
}

export function prepareLoop(vm: Interpreter, options: Options, parts: readonly Part[]): RecordLoop {
  for (const { errors } of parts) if (errors.length > 0) throw errors[0];
  const body = parts.find(({ role }) => role === 'body');
  const plan = new LoopPlan(vm, parts, { ...options, plan: options.plan! });
  const misuse = findMisuse(plan, !!body, vm.argv.slice(2));
  if (misuse) throw new UsageFault(misuse);
  reportLints(vm, plan.analysis, options, options.code === undefined ? body?.source : undefined);
  return new RecordLoop(vm, plan);
}

/** The code of `-b` and `-E` goes around the program, the query or the loop. */
export function runCode(vm: Interpreter, options: Options, program: Source | undefined): void {
  const { plan, query: sql } = options;
  const isPlainScript = !plan && options.code === undefined;
  const parts = partsOf(options, isPlainScript ? undefined : program);
  const perform = (wanted: Role): void => {
    const part = parts.find(({ role }) => role === wanted);
    if (part) dropping(() => vm.runParsed(part));
  };
  const loop = plan && sql === undefined ? prepareLoop(vm, options, parts) : undefined;
  if (!loop) reportLints(vm, analyze(vm, parts), options);
  if (options.isQuiet) vm.streams.push(1, new Output(-1, 'stdout'));
  perform('begin');
  if (plan?.inPlace && loop?.plan.hasUnseenCode) checkEditAgain(vm, loop.plan, options);
  if (loop) loop.run();
  else if (plan) query().runQuery(vm, sql!, { ...options, plan });
  else if (isPlainScript && program) vm.perform(program);
  else perform('program');
  perform('end');
}
