/** `--test`: loads each file into an interpreter of its own, runs its tests, and reports in the Test Anything Protocol. */
import { createInterpreter } from '../builtins';
import { realSource } from '../builtins/language/modules/modules';
import { Tests } from '../builtins/language/testing/declared-tests';
import { lambdaOf } from '../compiler/resolve/reach';
import { BrokenPipe, Output } from '../io/output';
import { changeDirectory, fileCalls, isDirectory } from '../os/filesystem';
import { processCalls } from '../os/process';
import { Pattern } from '../regex/pattern';
import { Died } from '../runtime/errors';
import { dropping } from '../runtime/fate';
import type { Interpreter } from '../runtime/interpreter';
import { describeError } from '../runtime/report';
import { visible } from '../syntax/printer';
import { readSource } from '../syntax/source-file';
import { call } from '../values/values';
import { type Outline, Outlines } from './outline';
import { sourcesAt } from './source-files';

/** Not an error, so that `try` lets it pass as it would an exit. */
class Exited {
  constructor(readonly status: number) {}
}

class TestRun {
  count = 0;
  failures = 0;
  private isMidLine = false;
  private readonly seen = new Set<string>();

  constructor(
    private readonly main: Interpreter,
    private readonly only: Pattern | undefined,
  ) {}

  runFile(path: string, prepare: (vm: Interpreter) => void): void {
    const { host } = this.main;
    const pid = processCalls().getpid();
    const survivesExit = (): boolean => processCalls().getpid() === pid;
    const exit = (status: number): never => {
      if (!survivesExit()) return host.exit(status);
      throw new Exited(status);
    };
    const vm = createInterpreter({ ...host, argv: [host.argv[0], path], exit, survivesExit });
    const tests = vm.state(Tests);
    vm.stack = this.main.stack;
    vm.diagnostics.silenced = this.main.diagnostics.silenced;
    tests.areWanted = true;
    tests.loader = pid;
    const failure = this.attempt(vm, pid, () => {
      prepare(vm);
      vm.perform(readSource(path));
    });
    tests.loader = undefined;
    if (failure !== undefined) this.report(`loading ${path}`, failure);
    else
      for (const { name, body } of this.chosen(tests.declared))
        this.report(
          name,
          this.attempt(vm, pid, () => dropping(() => call(body))),
        );
    vm.finish();
  }

  /** The tests of a module are run once, however many files require it. */
  private chosen(declared: Tests['declared']): Tests['declared'] {
    const keyOf = ({ name, body }: Tests['declared'][number]): string => {
      const { source, offset } = lambdaOf(body)!.around.place ?? {};
      return `${source && realSource(source)} ${offset} ${name}`;
    };
    const fresh = declared.filter((test) => !this.seen.has(keyOf(test)) && (this.only?.search(test.name, 0) ?? true));
    for (const test of fresh) if (lambdaOf(test.body)!.around.place?.source.workingFolder) this.seen.add(keyOf(test));
    return fresh;
  }

  /** Gives the report of its failure, if it fails. What it prints becomes comments. */
  private attempt(vm: Interpreter, pid: number, action: () => unknown): string | undefined {
    const output = new Output(-1, 'stdout');
    output.sink = (text) => this.comment(text);
    vm.streams.push(1, output);
    let failure;
    try {
      try {
        action();
      } finally {
        vm.streams.resumeAll();
      }
    } catch (thrown) {
      if (thrown instanceof BrokenPipe) throw thrown;
      const exited = thrown instanceof Exited && `it called exit with ${thrown.status}; (testing) tells when not to`;
      const died = thrown instanceof Died && `it called die${thrown.message && `: ${thrown.message}`}\n`;
      failure = exited || died || describeError(vm, thrown);
    }
    // A fork must not go on to the other tests.
    if (processCalls().getpid() === pid) return failure;
    if (failure) vm.streams.warn(failure);
    return vm.exit(failure === undefined ? 0 : 1);
  }

  private report(name: string, failure: string | undefined): void {
    this.count++;
    if (failure !== undefined) this.failures++;
    this.write(`${failure === undefined ? '' : 'not '}ok ${this.count} - ${visible(name).replace(/[#\\]/g, '\\$&')}`);
    if (failure) this.comment(failure);
  }

  write(line: string): void {
    this.main.streams.stdout.write(`${this.isMidLine ? '\n' : ''}${line}\n`);
    this.main.streams.flush();
    this.isMidLine = false;
  }

  private comment(text: string): void {
    if (text === '') return;
    this.main.streams.stdout.write(`${this.isMidLine ? '' : '# '}${text.replace(/\n(?!$)/g, '\n# ')}`);
    this.main.streams.flush();
    this.isMidLine = !text.endsWith('\n');
  }
}

/** In a folder, a file with no test is not loaded, since that would run it. */
function testFilesAt(path: string): string[] {
  const outlines = new Outlines();
  const makesTests = ({ occurrences }: Outline): boolean =>
    occurrences.some(({ symbol, isInTemplate }) => isInTemplate && symbol.name === 'deftest');
  const hasTests = (name: string): boolean => {
    const file = outlines.of(readSource(name));
    const definitions = outlines
      .reachedFrom(file)
      .filter(makesTests)
      .flatMap((module) => module.definitions);
    const definers = ['deftest', ...definitions.flatMap(({ kind, name }) => (kind === 'macro' ? name : []))];
    return file.occurrences.some(({ symbol }) => definers.includes(symbol.name));
  };
  return isDirectory(path) ? sourcesAt(path).filter(hasTests) : [path];
}

/** `prepare` is run in each interpreter before its file. */
export function runTests(
  vm: Interpreter,
  { operands, only }: { readonly operands: readonly string[]; readonly only?: Pattern },
  prepare: (vm: Interpreter) => void,
): never {
  const run = new TestRun(vm, only);
  const paths = (operands.length > 0 ? operands : ['.']).flatMap(testFilesAt);
  const folder = fileCalls().getcwd() as string;
  run.write('TAP version 13');
  for (const path of paths) {
    run.runFile(path, prepare);
    changeDirectory(folder);
  }
  const lack = only ? 'no test has such a name' : 'no file has a deftest';
  run.write(`1..${run.count}${run.count === 0 ? ` # SKIP ${lack}` : ''}`);
  return vm.exit(run.failures > 0 || (only && run.count === 0) ? 1 : 0);
}
