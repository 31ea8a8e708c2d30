/** The `munger` command, from its arguments to its exit status. */
import { createInterpreter } from '../builtins';
import { canRead } from '../io/files';
import { BrokenPipe } from '../io/output';
import { useAddon } from '../os/addon';
import { SIGNALS } from '../os/constants';
import { commandArguments, processCalls } from '../os/process';
import { reportOn, sufferSignal } from '../os/signals';
import { describeCalls } from '../runtime/diagnose';
import { DataFault, UsageFault } from '../runtime/errors';
import type { Host, Interpreter } from '../runtime/interpreter';
import { exitStatusFor, report } from '../runtime/report';
import type { Source } from '../syntax/place';
import { readSource } from '../syntax/source-file';
import { intern } from '../values/values';
import { type Options, parseOptions } from './options';
import { setUpProcess } from './process-setup';

// A plain script needs none of these, so it does not wait for them to load.
const session = (): typeof import('../tools/repl/session') => require('../tools/repl/session');
const listing = (): typeof import('../compiler/listing') => require('../compiler/listing');
const decoding = (): typeof import('../io/decoding') => require('../io/decoding');
const checker = (): typeof import('./check') => require('./check');
const code = (): typeof import('./code') => require('./code');
const operands = (): typeof import('./operands') => require('./operands');
const bundler = (): typeof import('../tools/bundler') => require('../tools/bundler');
const formatter = (): typeof import('../tools/format/command') => require('../tools/format/command');
const languageServer = (): typeof import('../tools/lsp/server') => require('../tools/lsp/server');
const profiler = (): typeof import('../tools/profiler') => require('../tools/profiler');
const testRunner = (): typeof import('../tools/test-runner') => require('../tools/test-runner');

function scriptOf(
  vm: Interpreter,
  { mayHaveScript, plan, begin, end, operands: [first] }: Options,
): Source | undefined {
  if (!mayHaveScript || first === undefined) return undefined;
  const hasCode = (begin ?? end) !== undefined;
  if (plan || hasCode) return operands().scriptIn(vm, first, hasCode);
  return first === '-' ? { name: 'stdin', text: vm.streams.stdin.readAll() } : readSource(first);
}

function loadInitFile(vm: Interpreter): void {
  const home = processCalls().getenv('HOME');
  if (home && canRead(`${home}/.munger`)) vm.perform(readSource(`${home}/.munger`));
}

function runProgram(vm: Interpreter, options: Options, program: Source | undefined): void {
  if (options.encoding) vm.inputEncoding = options.encoding;
  if (options.encoding && !options.plan) decoding().decodeLater(vm.streams.stdin, options.encoding);
  if (options.plan || (options.code ?? options.begin ?? options.end) !== undefined)
    code().runCode(vm, options, program);
  else if (program) vm.perform(program);
  else session().runSession(vm);
}

/** The language server alone goes on, in Node's event loop. */
function run(vm: Interpreter): 'ended' | 'goes on' {
  const options = parseOptions(vm, commandArguments());
  vm.diagnostics.silenced = options.silenced;
  vm.nullTexts = options.nullTexts;
  if (options.runsTests) testRunner().runTests(vm, options, options.init ? loadInitFile : () => {});
  if (options.formats) formatter().formatFiles(vm, options.operands, options.check);
  if (options.servesEditor) {
    languageServer().serveEditor(vm, (source, outlines) =>
      checker().check(vm, { ...options, check: true }, source, outlines),
    );
    return 'goes on';
  }
  if (options.bundles) bundler().writeBundle(vm, options.operands[0]);
  const script = scriptOf(vm, options);
  if (!script && !options.plan && options.code === undefined && options.operands.length > 0)
    throw new UsageFault(
      `with -b or -E, a script must end in .munger or start with #!; to read ${options.operands[0]} as data, add -n`,
    );
  const source = options.code === undefined ? script : { name: '-e', text: options.code };
  const program = source && options.plan ? { ...source, modern: true } : source;
  vm.argv = [vm.argv[0], ...(!script && (program || options.plan) ? ['-e'] : []), ...options.operands];
  if (options.profiles) profiler().startProfile(vm);
  if (options.init) loadInitFile(vm);
  vm.givenTexts = options.variables;
  for (const [name, text] of options.variables) vm.globals.cell(intern(name)).set(text);
  if (options.emitJs || options.check) {
    const source = program ?? { name: 'stdin', text: options.plan ? '' : vm.streams.stdin.readAll() };
    if (options.check) checker().checkPrograms(vm, options, source);
    const form = options.plan && code().prepareLoop(vm, options, code().partsOf(options, program)).form;
    vm.streams.stdout.write(listing().listJavaScript(vm, source, form));
  } else runProgram(vm, options, program);
  vm.place = undefined;
  return 'ended';
}

function runToTheEnd(vm: Interpreter): void {
  try {
    let outcome;
    if (processCalls().run_until_heap_is_full(() => (outcome = run(vm)))) throw new DataFault('out of memory');
    if (outcome === 'ended') vm.exit(0);
  } catch (thrown) {
    report(vm, thrown);
    vm.exit(exitStatusFor(thrown));
  }
}

/** A report could not be written, or a pipe has closed. */
function giveUp(vm: Interpreter, thrown: unknown): void {
  try {
    vm.finish();
  } finally {
    if (thrown instanceof BrokenPipe) sufferSignal(SIGNALS.SIGPIPE);
    processCalls().exit(1);
  }
}

export function main(addon: object): void {
  useAddon(addon);
  const { command, nodeDescriptors, stack } = setUpProcess();
  const exit = (status: number): never => processCalls().exit(status);
  const interact: Host['interact'] = (vm, here) => session().interact(vm, here);
  const vm = createInterpreter({ ownsProcess: true, argv: [command], nodeDescriptors, exit, interact });
  vm.stack = stack;
  reportOn(SIGNALS.SIGQUIT, () => (vm.isWorker ? '' : describeCalls(vm)));
  try {
    runToTheEnd(vm);
  } catch (thrown) {
    giveUp(vm, thrown);
  }
}
