/** `-n`, `-p`, `--csv` and `--jsonl`: the user's code becomes the body of a loop over records, compiled as one form. */
import { CurrentRecord } from '../../builtins/fields';
import { InputFiles } from '../../builtins/input-files';
import { canRunInParallel, runInParallel } from '../../builtins/parallel/team';
import type { Worker } from '../../builtins/parallel/worker';
import { Intrinsic } from '../../compiler/builtin-call';
import type { Context } from '../../compiler/context';
import { type Gate, gateOf, LateGate } from '../../compiler/optimizations/line-skipping';
import { decodeInput } from '../../io/decoding';
import { divideFiles, type Piece, SMALLEST_SHARE } from '../../io/pieces';
import { type Builtin, primitive } from '../../runtime/declare';
import { DataFault, ProgramFault } from '../../runtime/errors';
import type { Cell } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import type { Source } from '../../syntax/place';
import { readAll } from '../../syntax/reader';
import { Fault } from '../../os/fault';
import { Fields } from '../../text/fields';
import type { Pattern } from '../../text/regex/pattern';
import { list, symbolsIn, toList } from '../../values/lists';
import { intern, type List, Pair, Procedure, type Value } from '../../values/values';
import { type Options, usageError } from '../options';
import { CsvFormat, type Format, JsonFormat, LineFormat } from './formats';
import { InPlaceEdit } from './in-place';
import { Progress } from './progress';

function formatFor(vm: Interpreter, { format, separator, inPlace }: Options): Format {
  const record = vm.state(CurrentRecord);
  record.structured = format !== 'lines';
  record.splitter = new Fields(separator);
  if (format === 'csv') return new CsvFormat(vm, separator, inPlace);
  return format === 'jsonl' ? new JsonFormat(vm) : new LineFormat(vm);
}

export const LOOP_VARIABLES = ['nr', 'fnr', 'filename', 'line', 'row'];

const LARGEST_SHARE = 4 * 1024 * 1024;

function refuseLineNumbers(vm: Interpreter, forms: readonly Value[]): void {
  const counter = forms.flatMap(symbolsIn).find(({ name }) => name === 'nr' || name === 'fnr');
  if (counter) usageError(vm, `${counter.name} cannot be used with -j, since no process sees all the lines`);
}

export class RecordLoop {
  /** The whole loop. */
  readonly form: Value;
  private readonly format: Format;
  private readonly forms: List;
  private readonly gate: LateGate | undefined;
  private progress: Progress | undefined;
  private readonly nr: Cell;
  private readonly fnr: Cell;
  private readonly filename: Cell;
  private advance = (): boolean => false;
  private worker: Worker | undefined;
  private name: string | undefined;
  private edit: InPlaceEdit | undefined;
  private total = 0;
  private inFile = 0;

  constructor(
    private readonly vm: Interpreter,
    private readonly options: Options,
    private readonly code: Source,
  ) {
    this.format = formatFor(vm, options);
    this.progress = Progress.ifWanted(vm.streams.stderr, options.inPlace);
    [this.nr, this.fnr, this.filename] = LOOP_VARIABLES.map((name) => vm.globals.cell(intern(name)));
    this.nr.set(0);
    this.fnr.set(0);
    this.filename.set('');
    this.forms = toList(readAll(code));
    this.form = this.buildForm();
    const findGate = (context: Context): Gate | undefined =>
      gateOf(this.forms, intern('line'), context, options.prints);
    this.gate = options.format === 'lines' ? new LateGate(vm, null, null, findGate) : undefined;
    if (options.workers > 1) refuseLineNumbers(vm, [...readAll({ name: '-b', text: options.begin ?? '' }), this.forms]);
    vm.atExit(() => this.stop());
  }

  run(): void {
    const { vm, options } = this;
    vm.argumentIndex = 1;
    vm.place = { source: this.code, offset: 0 };
    const divisible = options.workers > 1 && options.format !== 'csv' && !options.inPlace && canRunInParallel(vm);
    const sizeFor = (total: number): number =>
      Math.min(Math.max(Math.ceil(total / (4 * options.workers)), SMALLEST_SHARE), LARGEST_SHARE);
    const shares = divisible ? divideFiles(vm.argv.slice(2), sizeFor) : undefined;
    if (shares && shares.length > 1) return this.runInWorkers(shares);
    const inputs = new InputFiles(vm, { opened: (name) => this.open(name), finished: (whole) => this.close(whole) });
    try {
      this.runOver(() => inputs.advance());
    } finally {
      inputs.close();
    }
  }

  private runOver(advance: () => boolean): void {
    this.advance = advance;
    try {
      this.vm.language.evaluate(this.form, this.vm.place);
      if (this.edit) throw new ProgramFault(`${this.edit.path} is unchanged, since the loop was left before its end`);
      if (this.options.prints && !this.options.inPlace) this.format.finishOutput?.();
    } catch (thrown) {
      if (this.name !== undefined) this.vm.inputPosition = this.position();
      throw thrown;
    } finally {
      this.stop();
    }
  }

  private runInWorkers(shares: Piece[][]): void {
    const total = shares.flat().reduce((sum, { start, end }) => sum + end - start, 0);
    const { progress } = this;
    const work = (worker: Worker): Value => {
      this.worker = worker;
      this.progress = undefined;
      this.runOver(() => {
        this.name = undefined;
        const more = worker.advance();
        if (more) this.open(worker.current!.piece.path, worker.current!.offset === 0);
        return more;
      });
      return null;
    };
    try {
      runInParallel(this.vm, {
        shares,
        workers: this.options.workers,
        work,
        onProgress: progress && ((done) => progress.update('input', done, total)),
      });
    } finally {
      this.stop();
    }
  }

  /** `FILE:LINE` of the current record. */
  private position(): string {
    return `${this.name}:${this.format.lineNumber + (this.worker?.linesBefore() ?? 0)}`;
  }

  private buildForm(): Value {
    const original = (name: string): Value => this.vm.library.cell(intern(name)).get();
    const procedure = (builtin: Builtin): Value => new Procedure(new Intrinsic(this.vm, builtin), null);
    const next = procedure(primitive('next_record -> bool', '', () => this.next()));
    const write = procedure(
      primitive('write_record value:any', '', (_, value) => {
        if (value !== null) this.format.write(value);
        return value;
      }),
    );
    const body = list(original('letn'), null, new Pair(original('progn'), this.forms));
    return list(original('while'), list(next), this.options.prints ? list(write, body) : body);
  }

  private next(): boolean {
    while (this.name === undefined || !this.read()) if (!this.advance()) return false;
    this.nr.set(++this.total);
    this.fnr.set(++this.inFile);
    return true;
  }

  private read(): boolean {
    try {
      const pattern = this.gate?.pattern;
      if (pattern) this.skipLines(pattern);
      return this.format.next();
    } catch (error) {
      throw this.asDataFault(error);
    }
  }

  private skipLines(pattern: Pattern): void {
    const { stdin } = this.vm.streams;
    const skipped = stdin.skipping.inBuffer(pattern);
    for (let at = stdin.position - skipped; at < stdin.position; at = stdin.text.indexOf('\n', at) + 1) {
      this.total++;
      this.inFile++;
      (this.format as LineFormat).lineNumber++;
    }
  }

  /** A fault in the data is placed in the data, not in the program. */
  private asDataFault(error: unknown): unknown {
    if (!(error instanceof Fault)) return error;
    const message = error.message.startsWith(`${this.name}:`) ? error.message : `${this.position()}: ${error.message}`;
    this.name = undefined;
    return new DataFault(message);
  }

  private open(argument: string, atStart = true): void {
    const { vm, format, options } = this;
    const input = vm.streams.stdin;
    this.name = input.name;
    this.filename.set(argument);
    this.inFile = 0;
    try {
      this.progress?.watch(input);
      const stored = atStart ? decodeInput(input, options.encoding) : { mark: '' };
      if (options.inPlace && !input.failure)
        this.edit = new InPlaceEdit(vm, argument, stored, () => stored.encoding ?? format.foundEncoding);
      format.open(input);
    } catch (error) {
      this.name = undefined;
      throw error instanceof Fault ? new DataFault(error.message) : error;
    }
  }

  private close(whole: boolean): void {
    if (this.edit && whole) {
      if (this.options.prints) this.format.finishOutput?.();
      this.edit.commit(this.options.backup);
    }
    this.name = undefined;
    this.stop();
  }

  private stop(): void {
    this.progress?.clear();
    this.edit?.abandon();
    this.edit = undefined;
  }
}
