/** `-n`, `-p` and the formats: the user's code becomes the body of a loop over records, compiled as one form. */
import { Fault } from '../../os/fault';
import { isDirectory } from '../../os/filesystem';
import { diagnose } from '../../runtime/diagnosis';
import { DataFault, Died, isError, ProgramFault, UnboundName } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { InputFiles } from '../input-files';
import { RecordContexts } from '../contexts';
import { noColumn } from '../loop-record';
import { Reading, type Storage } from '../reading';
import { RecordOutput } from '../record-output';
import type { Source } from '../../syntax/place';
import { Fields } from '../../text/fields';
import { list } from '../../values/lists';
import { call, intern, type Procedure, type Value } from '../../values/values';
import type { Options } from '../../cli/options';
import { OneLinerCode } from './code';
import type { InPlaceEdit } from './in-place';
import { loopForm } from './form';
import { Progress } from '../progress';

// A plain loop over lines needs none of these, so it does not wait for them to load.
const inPlace = (): typeof import('./in-place') => require('./in-place');
const splitter = (): typeof import('./splitter') => require('./splitter');
const numberColumns = (): typeof import('../number-columns') => require('../number-columns');
const shares = (): typeof import('../parallel/shares') => require('../parallel/shares');

/** A fault in the data is placed in the data, not in the program. */
export function asDataFault(error: unknown): unknown {
  return error instanceof Fault ? new DataFault(error.message) : error;
}

/** Other code, or another file, may have such a column where this file has none. */
function checkTextColumns({ source, choices }: Reading): void {
  const header = source.table?.header;
  const unknown = header?.columns.length && choices.textColumns?.find((name) => header.numberOf(name) < 0);
  if (unknown) throw new Fault(`--text: ${noColumn(header.template, unknown)}`);
}

export class RecordLoop {
  readonly reading: Reading;
  progress: Progress | undefined = undefined;
  readonly code: OneLinerCode;
  private readonly scriptName: string;
  private madeForm: Value | undefined = undefined;
  private readonly output: RecordOutput;
  private advance = (): boolean => false;
  private edit: InPlaceEdit | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly options: Options,
    private readonly program: Source | undefined,
  ) {
    const code = (this.code = new OneLinerCode(vm, options, program));
    const { plan } = code;
    this.scriptName = vm.argv[1];
    const reading = (this.reading = new Reading(vm, plan));
    this.output = vm.state(RecordOutput);
    this.output.format = options.to;
    this.progress = Progress.ifWanted(vm.streams.stderr, !!plan.inPlace);
    const isPlain = options.split === undefined && !plan.records;
    const contexts = vm.state(RecordContexts);
    contexts.startLoop(reading);
    contexts.loop.splitter = isPlain ? new Fields(plan.separator) : splitter().splitterFor(vm, options.split, plan);
    contexts.loop.hasRows = vm.loop !== 'lines';
    vm.readsArguments = true;
    vm.globals.cell(intern('filename')).set('');
    for (const name of ['nr', 'fnr']) vm.globals.cell(intern(name)).set(0);
    vm.atExit(() => {
      if (this.edit?.isOurs) {
        vm.hasFailed = true;
        vm.streams.warn(`munger: ${this.edit.path} is unchanged, since exit was called before its end\n`);
      }
      this.stop();
      reading.finish();
    });
  }

  /** The whole loop. */
  get form(): Value {
    const { vm, reading, code } = this;
    return (this.madeForm ??= loopForm(vm, { reading, next: (holds) => this.next(holds) }, code));
  }

  run(): void {
    const { vm, options } = this;
    // Code in -b finds the pointer before the script's name, so `set_arguments` there replaces that too.
    if (vm.argv[1] !== this.scriptName) vm.argv = vm.argv.toSpliced(1, 0, this.scriptName);
    vm.argumentIndex = 1;
    vm.place = this.program && { source: this.program, offset: 0 };
    this.code.startAccumulators(false);
    const mayHaveTables = vm.loop !== 'lines' && this.reading.choices.format.reader!.gives !== 'values';
    if (options.to?.isTyped && mayHaveTables && this.code.writesAsItReads)
      this.reading.preview = new (numberColumns().NumberColumns)(this.reading, vm.argv.slice(2));
    if (options.workers === 1 || !shares().runInShares(vm, this, options)) this.runOverFiles();
    if (!options.plan!.inPlace) this.endOutput();
    this.reading.finish();
    this.code.finish();
  }

  /** Runs the loop over the streams that `advance` makes stdin in turn. */
  runOver(advance: () => boolean): void {
    const { vm, reading } = this;
    this.advance = advance;
    try {
      if (reading.choices.skipsBad) this.runPastFailures();
      else vm.language.evaluate(this.form, vm.place);
      if (this.edit) throw new ProgramFault(`${this.edit.path} is unchanged, since the loop was left before its end`);
    } catch (thrown) {
      if (reading.isOpen) vm.inputPosition = reading.position;
      throw thrown;
    } finally {
      this.stop();
    }
  }

  /** Takes note of a new stream, which `open` gives to the reading. */
  begin(argument: string, open: () => void): void {
    this.vm.globals.cell(intern('filename')).set(argument);
    try {
      open();
    } catch (error) {
      throw asDataFault(error);
    }
    this.vm.state(RecordContexts).loop.hasRows = this.reading.source.hasRows;
  }

  private runOverFiles(): void {
    const inputs = new InputFiles(this.vm, {
      opened: (name) => this.open(name),
      finished: (whole) => this.close(whole),
    });
    try {
      this.runOver(() => inputs.advance());
    } finally {
      inputs.close();
    }
  }

  /** The loop keeps no state of its own, so after a failure it is simply entered again. */
  private runPastFailures(): void {
    const { vm, reading } = this;
    const lambda = vm.library.cell(intern('lambda')).get();
    const loop = vm.language.evaluate(list(lambda, null, this.form), vm.place) as Procedure;
    for (;;) {
      try {
        return void call(loop);
      } catch (thrown) {
        const isFatal = [DataFault, UnboundName, Died].some((kind) => thrown instanceof kind);
        if (!isError(thrown) || isFatal || !reading.isOpen || vm.streams.stdout.hasFailed) throw thrown;
        reading.skipFailure(() => diagnose(vm, thrown).message);
      }
    }
  }

  private next(holdsSpans: boolean): boolean {
    do {
      try {
        if (this.reading.next(holdsSpans)) return true;
      } catch (error) {
        throw asDataFault(error);
      }
    } while (this.advance());
    return false;
  }

  private open(argument: string): void {
    const { vm, options, reading } = this;
    const edits = reading.choices.inPlace && !isDirectory(argument);
    const startEdit = (storage: Storage): unknown =>
      (this.edit = new (inPlace().InPlaceEdit)(vm, argument, storage, options.backup));
    this.begin(argument, () => {
      this.progress?.watch(vm.streams.stdin);
      if (edits) inPlace().checkEditable(vm.streams.stdin, argument);
      reading.open(vm.streams.stdin, edits ? startEdit : undefined);
      if (this.code.passesRowsOn && vm.argv.length <= 3) checkTextColumns(reading);
      // It starts by writing what is above the header.
      if (edits && reading.source.hasRows) this.output.writer(true);
    });
  }

  private close(whole: boolean): void {
    if (this.edit && whole) {
      this.code.approveEdit();
      this.endOutput();
      try {
        this.edit.commit();
      } catch (error) {
        throw asDataFault(error);
      }
    }
    this.reading.close();
    this.stop();
  }

  /** What `-p` has written is complete, so that `-E` starts afresh. */
  private endOutput(): void {
    const { options, output } = this;
    if (!this.code.prints || !(options.to || this.reading.source.hasRows)) return;
    output.writer(true).endInput?.();
    output.finish();
  }

  private stop(): void {
    this.progress?.clear();
    this.edit?.abandon();
    this.edit = undefined;
  }
}
