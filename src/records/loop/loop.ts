/** `-n`, `-p` and the formats: the user's code becomes the body of a loop over records, compiled as one form. */
import { printsText } from '../../compiler/analysis/reach';
import { SMALLEST_SHARE } from '../../io/file-ranges';
import { Fault } from '../../os/fault';
import { isDirectory } from '../../os/filesystem';
import { now } from '../../os/waiting';
import { diagnose } from '../../runtime/diagnose';
import { asDataFault, DataFault, Died, isError, LastingFault, ProgramFault, UnboundName } from '../../runtime/errors';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { Fields } from '../../text/fields';
import { list, toArray } from '../../values/lists';
import { call, intern, type Procedure, type Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import { checkSpellings } from '../field-access';
import { InputFiles } from '../input-files';
import { noColumn } from '../loop-record';
import type { Walk } from '../parallel/course';
import type { Sharing } from '../parallel/sharing';
import { Progress } from '../progress';
import { RecordOutput } from '../record-output';
import { RecordReader, type Storage } from '../record-reader';
import { Edit } from './edit';
import { loopForm } from './form';
import type { LoopPlan } from './plan';
import { refuseEdit } from './refusal';
import { prepareGlobals, startAccumulators } from './variables';

// A plain loop over lines needs none of these, so it does not wait for them to load.
const sought = (): typeof import('./sought') => require('./sought');
const inPlace = (): typeof import('./in-place') => require('./in-place');
const shownEdit = (): typeof import('./shown-edit') => require('./shown-edit');
const splitter = (): typeof import('./splitter') => require('./splitter');
const numberColumns = (): typeof import('../number-columns') => require('../number-columns');
const parallel = (): typeof import('../parallel/loop-job') => require('../parallel/loop-job');

/** Other code, or another file, may have such a column where this file has none. */
function checkTextColumns({ source, choices }: RecordReader): void {
  const header = source.table?.header;
  const unknown = header?.columns.length && choices.textColumns?.find((name) => header.numberOf(name) < 0);
  if (unknown) throw new Fault(`--text: ${noColumn(header.shape.template, unknown)}`);
}

export class RecordLoop implements Walk {
  readonly reader: RecordReader;
  private readonly progress: Progress | undefined;
  private readonly scriptName: string;
  private madeForm: Value | undefined = undefined;
  private readonly output: RecordOutput;
  private hasWritten = false;
  inputs!: InputFiles;
  private sharing: Sharing | undefined = undefined;
  /** How many bytes have been read from the files that are finished, and after how many to think of other cores. */
  private bytesBefore = 0;
  private sharesAfter = Infinity;
  private startedAt = 0;
  private edit: Edit | undefined = undefined;

  constructor(
    readonly vm: Interpreter,
    readonly plan: LoopPlan,
  ) {
    const { split, to } = plan.options;
    const { inPlace, records, start, separator } = plan.input;
    prepareGlobals(vm, plan);
    this.scriptName = vm.argv[1];
    const reader = (this.reader = new RecordReader(vm, plan.input));
    this.output = vm.state(RecordOutput);
    this.output.format = to;
    if (plan.copiesRecords && vm.streams.stdout.isTerminal && !inPlace)
      this.output.colourMatches(plan.tests.flatMap(toArray).flatMap(sought().patternsSoughtBy));
    this.progress = Progress.ifWanted(vm.streams.stderr, !!inPlace);
    const contexts = vm.state(RecordContexts);
    contexts.startLoop(reader);
    contexts.loop.splitter =
      split || records || start ? splitter().splitterFor(split, plan.input) : new Fields(separator);
    contexts.loop.hasRows = plan.kind !== 'lines';
    vm.readsArguments = true;
    vm.atExit(() => {
      if (this.edit?.isOurs) {
        vm.hasFailed = true;
        vm.streams.warn(`munger: ${this.edit.path} is unchanged, since exit was called before its end\n`);
      }
      this.sharing?.stop();
      this.stop();
      reader.finish();
    });
  }

  /** The whole loop. */
  get form(): Value {
    const { vm, reader, plan } = this;
    return (this.madeForm ??= loopForm(vm, { reader, next: (holds) => this.next(holds) }, plan));
  }

  run(): void {
    const { vm, plan } = this;
    const { options } = plan;
    const body = plan.analysis.parts.find(({ role }) => role === 'body' || role === 'step');
    // Code in -b finds the pointer before the script's name, so `set_arguments` there replaces that too.
    if (vm.argv[1] !== this.scriptName) vm.argv = vm.argv.toSpliced(1, 0, this.scriptName);
    vm.argumentIndex = 1;
    vm.place = body && { source: body.source, offset: 0 };
    startAccumulators(vm, plan, false);
    // What -b has emitted came before any input, and has set no format for the records.
    if (!options.to) this.output.finish();
    const mayHaveTables = plan.kind !== 'lines' && plan.input.format.reader!.gives !== 'values';
    if (options.to?.isTyped && mayHaveTables && plan.writesAsItReads)
      this.reader.preview = new (numberColumns().NumberColumns)(this.reader, vm.argv.slice(2));
    if (options.workers !== 1 && !plan.input.inPlace) this.sharesAfter = SMALLEST_SHARE;
    this.startedAt = now();
    if (!plan.input.inPlace) plan.step?.begin?.();
    this.runOverFiles();
    if (!plan.input.inPlace) this.endOutput();
    this.reader.finish();
    for (const absent of vm.state(FieldPaths).takeAbsent()) vm.diagnostics.report(absent);
  }

  nextInFile(holdsSpans: boolean): boolean {
    try {
      return this.reader.next(holdsSpans);
    } catch (error) {
      throw asDataFault(error);
    }
  }

  private runOverFiles(): void {
    const { vm, reader } = this;
    this.inputs = new InputFiles(vm, { opened: (name) => this.open(name), finished: (whole) => this.close(whole) });
    try {
      if (reader.choices.skipsBad) this.runPastFailures();
      else vm.language.evaluate(this.form, vm.place);
      if (this.edit) throw new ProgramFault(`${this.edit.path} is unchanged, since the loop was left before its end`);
    } catch (thrown) {
      if (reader.isOpen) vm.inputPosition = reader.position;
      throw thrown;
    } finally {
      this.sharing?.stop();
      this.stop();
      this.inputs.close();
    }
  }

  /** The loop keeps no state of its own, so after a failure it is simply entered again. */
  private runPastFailures(): void {
    const { vm, reader } = this;
    const lambda = vm.library.cell(intern('lambda')).get();
    const loop = vm.language.evaluate(list(lambda, null, this.form), vm.place) as Procedure;
    for (;;) {
      try {
        return void call(loop);
      } catch (thrown) {
        const isFatal = [DataFault, LastingFault, UnboundName, Died].some((kind) => thrown instanceof kind);
        if (!isError(thrown) || isFatal || !reader.isOpen || vm.streams.stdout.hasFailed) throw thrown;
        reader.skipFailure(() => diagnose(vm, thrown, reader.position).message);
      }
    }
  }

  private next(holdsSpans: boolean): boolean {
    do {
      if (this.bytesRead >= this.sharesAfter && (this.sharing ??= this.share()).next(holdsSpans)) return true;
      if (this.nextInFile(holdsSpans)) return true;
    } while (this.inputs.advance());
    return false;
  }

  private get bytesRead(): number {
    return this.bytesBefore + (this.reader.isOpen ? this.reader.source.input.bytesRead : 0);
  }

  private share(): Sharing {
    const { vm, reader, plan, progress, startedAt } = this;
    const { Sharing, loopJob } = parallel();
    this.sharesAfter = 0;
    return new Sharing(this, {
      cores: plan.options.workers,
      startedAt,
      findJob: () => loopJob(vm, reader, plan, this.form),
      bytesRead: () => this.bytesRead,
      onProgress: (offset) => progress?.update(offset),
    });
  }

  private open(argument: string): void {
    const { vm, plan, reader } = this;
    const edits = reader.choices.inPlace && !isDirectory(argument);
    const startEdit = (storage: Storage): void => {
      const { showsDiff, backup } = plan.options;
      this.edit = showsDiff
        ? new (shownEdit().ShownEdit)(vm, argument, storage)
        : new (inPlace().InPlaceEdit)(vm, argument, storage, backup);
      plan.step?.begin?.();
    };
    vm.globals.cell(intern('filename')).set(argument);
    reader.isFollowed = !reader.choices.inPlace && vm.argumentIndex + 1 < vm.argv.length;
    try {
      if (!vm.isWorker) this.progress?.watch(vm.streams.stdin);
      if (edits) inPlace().checkEditable(vm.streams.stdin, argument);
      reader.open(vm.streams.stdin, edits ? startEdit : undefined);
      if (plan.passesRowsOn && vm.argv.length <= 3) checkTextColumns(reader);
      if (reader.source.table) checkSpellings(reader.source.table.header, [...vm.state(FieldPaths).byName.values()]);
      // It starts by writing what is above the header.
      if (edits && reader.source.hasRows) this.output.writer(true);
    } catch (error) {
      throw asDataFault(error);
    }
    vm.state(RecordContexts).loop.hasRows = reader.source.hasRows;
  }

  private close(whole: boolean): void {
    if (this.edit && whole) {
      // That no record had a key shows only now.
      refuseEdit(this.vm.state(FieldPaths).takeAbsent());
      this.checkLayout(this.edit.path);
      this.endOutput();
      try {
        this.hasWritten = this.edit.finishWriting() || this.hasWritten;
        if (!this.hasWritten) this.checkEmptied(this.edit.path);
        this.edit.commit();
      } catch (error) {
        throw asDataFault(error);
      }
    }
    this.bytesBefore = this.bytesRead;
    this.reader.close();
    this.stop();
  }

  /** Only the writer of records knows to put a header or brackets around them. */
  private checkLayout(path: string): void {
    const { source, documents, choices } = this.reader;
    const lost = source.table && choices.header !== 0 ? 'header' : documents.arrays > 0 && 'brackets';
    if (lost && printsText(this.plan.analysis))
      throw new DataFault(
        `${path} is unchanged, since printing text in place of its records would lose its ${lost}; use -p with the row as the value, or emit`,
      );
  }

  /** The lints refuse code that cannot print, but of code that they cannot see, only the run can show that it does. */
  private checkEmptied(path: string): void {
    const { plan, reader } = this;
    if (plan.hasUnseenCode && !plan.prints && reader.count > reader.countBefore)
      throw new Fault(
        `${path} is unchanged, since the code has printed nothing; write -p for -n, or -w to drop records`,
      );
  }

  /** What `-p` has written is complete, so that `-E` starts afresh. */
  private endOutput(): void {
    const { plan, output } = this;
    plan.step?.finish?.();
    if (!(plan.prints || this.edit) || !(plan.options.to || this.reader.source.hasRows)) return;
    output.writer(true).endInput?.();
    output.finish();
  }

  private stop(): void {
    this.progress?.clear();
    this.edit?.abandon();
    this.edit = undefined;
  }
}
