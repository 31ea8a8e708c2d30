/** `-n`, `-p`, `--csv` and `--jsonl`: the user's code becomes the body of a loop over records, compiled as one form. */
import { CurrentRecord } from '../../builtins/fields';
import { InputFiles } from '../../builtins/input-files';
import { Intrinsic } from '../../compiler/builtin-call';
import { decodeInput } from '../../io/decoding';
import { type Builtin, primitive } from '../../runtime/declare';
import { DataFault, ProgramFault } from '../../runtime/errors';
import type { Cell } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import type { Source } from '../../syntax/place';
import { Reader } from '../../syntax/reader';
import { Fault } from '../../os/fault';
import { Fields } from '../../text/fields';
import { list, toList } from '../../values/lists';
import { intern, Pair, Procedure, type Value } from '../../values/values';
import type { Options } from '../options';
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

export class RecordLoop {
  /** The whole loop. */
  readonly form: Value;
  private readonly format: Format;
  private readonly progress: Progress | undefined;
  private readonly nr: Cell;
  private readonly fnr: Cell;
  private readonly filename: Cell;
  private inputs!: InputFiles;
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
    this.form = this.buildForm();
    vm.atExit(() => this.stop());
  }

  run(): void {
    const { vm } = this;
    vm.argumentIndex = 1;
    this.inputs = new InputFiles(vm, { opened: (name) => this.open(name), finished: (whole) => this.close(whole) });
    const place = (vm.place = { source: this.code, offset: 0 });
    try {
      vm.language.evaluate(this.form, place);
      if (this.edit) throw new ProgramFault(`${this.edit.path} is unchanged, since the loop was left before its end`);
      if (this.options.prints && !this.options.inPlace) this.format.finishOutput?.();
    } catch (thrown) {
      if (this.name !== undefined) vm.inputPosition = `${this.name}:${this.format.lineNumber}`;
      throw thrown;
    } finally {
      this.stop();
      this.inputs.close();
    }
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
    const forms = [];
    for (let reader = new Reader(this.code), form; (form = reader.read()) !== undefined;) forms.push(form);
    const body = list(original('letn'), null, new Pair(original('progn'), toList(forms)));
    return list(original('while'), list(next), this.options.prints ? list(write, body) : body);
  }

  private next(): boolean {
    while (this.name === undefined || !this.read()) if (!this.inputs.advance()) return false;
    this.nr.set(++this.total);
    this.fnr.set(++this.inFile);
    return true;
  }

  private read(): boolean {
    try {
      return this.format.next();
    } catch (error) {
      throw this.asDataFault(error);
    }
  }

  /** A fault in the data is placed in the data, not in the program. */
  private asDataFault(error: unknown): unknown {
    if (!(error instanceof Fault)) return error;
    const name = this.name;
    this.name = undefined;
    const placed = error.message.startsWith(`${name}:`);
    return new DataFault(placed ? error.message : `${name}:${this.format.lineNumber}: ${error.message}`);
  }

  private open(argument: string): void {
    const { vm, format, options } = this;
    const input = vm.streams.stdin;
    this.name = input.name;
    this.filename.set(argument);
    this.inFile = 0;
    try {
      this.progress?.watch(input);
      const stored = decodeInput(input, options.encoding);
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
