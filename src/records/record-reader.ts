/** One run over files of records, for a one-liner, `foreach_row` or `--sql`. It opens each file, and speaks to the user. */
import { formatBySuffix } from '../formats';
import type { Basis, Format } from '../formats/format';
import { openLines } from '../formats/lines/source';
import { AgreedMarks } from '../formats/numerals/marks';
import { BadRecord, type Choices, type InputRule, type RecordSource, type SourceContext } from '../formats/records';
import { containerOf, inflateInput } from '../io/containers';
import { decodeInput, type StoredForm } from '../io/decoding';
import { Input } from '../io/input';
import { Fault, InputFault } from '../os/fault';
import { type Diagnostic, warning } from '../runtime/diagnostic';
import { ProgramFault } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';

const detection = (): typeof import('../formats/detection') => require('../formats/detection');

const MOST_REPORTED = 10;

export interface InputPlan extends Choices {
  /** That of every file, or with `evidence` that of one which shows no other. */
  readonly format: Format;
  /** A file's suffix decides, or its suffix and else its first bytes. */
  readonly evidence?: 'suffix' | 'bytes';
  /** The user has asked for lines, so even a compressed file has them. */
  readonly takesAnyBytes?: boolean;
}

export interface Storage extends StoredForm {
  readonly isCompressed: boolean;
}

/** Has a look at a stream before its records are read. */
export interface Preview {
  readonly types: ReadonlyMap<string, boolean>;
  /** `unpack` makes the stream give its text. */
  look(input: Input, unpack: () => void): void;
}

export type Tallies = [records: number, skipped: number, failed: number];

export class RecordReader implements SourceContext {
  preview: Preview | undefined = undefined;
  readonly documents = { count: 0, arrays: 0 };
  /** Until the first file is open, it has no records. */
  source: RecordSource;
  isOpen = false;
  areCellsUntyped = false;
  isFollowed = false;
  lacksGap = false;
  report: (diagnostic: Diagnostic) => void;
  /** How many records there have been, and how many of them in earlier files. */
  count = 0;
  countBefore = 0;
  private name = '';
  private isPipe = false;
  private isRehearsal = false;
  private skipped = 0;
  /** How many of those that are skipped had been read. */
  private failed = 0;

  constructor(
    private readonly vm: Interpreter,
    readonly choices: InputPlan,
  ) {
    this.report = (diagnostic) => vm.diagnostics.report(diagnostic);
    this.source = openLines(Input.ofText(''), this);
  }

  /** One for going through the same files beforehand. It reports nothing, and no program sees its records. */
  get rehearsal(): RecordReader {
    return Object.assign(new RecordReader(this.vm, this.choices), { report: () => {}, isRehearsal: true });
  }

  get isStreaming(): boolean {
    return this.isPipe && (this.isOpen || !!this.choices.isReordered);
  }

  get numberColumns(): ReadonlyMap<string, boolean> {
    return this.preview?.types ?? new Map();
  }

  get tallies(): Tallies {
    return [this.count, this.skipped, this.failed];
  }

  /** All but the tallies that earlier records have left behind, and that later ones may depend on. */
  get carried(): string {
    const { documents, lacksGap, skipped, isOpen, source } = this;
    const own = [Math.min(documents.count, 2), documents.arrays, lacksGap, Math.min(skipped, MOST_REPORTED)];
    return [...own, this.vm.state(AgreedMarks).shownBefore(isOpen), isOpen && source.carried].join(' ');
  }

  addTallies([records, skipped, failed]: Tallies): void {
    this.count += records;
    this.skipped += skipped;
    this.failed += failed;
  }

  get position(): string {
    return this.place(this.source.lineNumber);
  }

  place(line: number): string {
    return `${this.name}:${line}`;
  }

  passOver(text: string): void {
    if (this.choices.inPlace) this.vm.streams.stdout.write(text);
  }

  warn(rule: InputRule, line: number, message: string): void {
    this.report(warning(rule, message, { input: this.place(line) }));
  }

  /** Starts on a stream. `prepare` is told how it is stored, before any record is read. */
  open(input: Input, prepare?: (storage: Storage) => void): void {
    this.name = input.name;
    this.isPipe = !input.isFile;
    try {
      const unpack = (): void => {
        const storage = this.unpack(input);
        prepare?.(storage);
      };
      if (this.preview) this.preview.look(input, unpack);
      else unpack();
      const [format, basis] = this.formatOf(input);
      if (this.choices.inPlace && format.reader!.isReadOnly)
        throw new InputFault(input.name, `-i cannot keep the layout of ${format.name}; write the result to a new file`);
      this.begin(format.reader!.open(input, this, basis));
    } catch (error) {
      throw this.placed(input.damage ? new Fault(input.damage) : error, 1);
    }
  }

  /** As `next`, but only if the record is in the arena's block. */
  nextInBlock(): boolean {
    return this.source.nextInBlock() && ++this.count > 0;
  }

  /** Moves on to the next record of the open file, if any. It may replace the arena's block if `holdsSpans`. */
  next(holdsSpans: boolean): boolean {
    for (const { source } = this; this.isOpen;) {
      try {
        if (holdsSpans ? source.nextInAnyBlock() : source.next()) return ++this.count > 0;
        if (!source.input.damage) return false;
        throw new Fault(source.input.damage);
      } catch (error) {
        // Damage is the cause of whatever else is wrong at the end.
        if (source.input.damage) throw this.placed(new Fault(source.input.damage), source.input.lineNumber());
        if (!(error instanceof BadRecord) || !source.skipBad?.()) throw this.placed(error, source.lineNumber + 1);
        if (!this.choices.skipsBad) throw this.withFix(error);
        this.skip(() => error.message);
      }
    }
    return false;
  }

  /** Reports that the code has failed on the current record. */
  skipFailure(message: () => string): void {
    this.failed++;
    this.skip(() => `${this.position}: ${message()}`);
  }

  close(): void {
    if (this.isOpen) this.source.finish?.();
    this.isOpen = false;
  }

  finish(): void {
    this.close();
    const isAll = this.skipped > 0 && this.failed === this.count;
    if (isAll) this.vm.hasFailed = true;
    if (isAll) this.reportSkipped(`every record was skipped, ${this.skipped} in all`);
    else if (this.skipped > MOST_REPORTED) this.reportSkipped(`${this.skipped} bad records were skipped in all`);
    this.skipped = 0;
  }

  private begin(source: RecordSource): void {
    const { hasTypes, table } = (this.source = source);
    this.areCellsUntyped = !hasTypes;
    if (table && !this.isRehearsal) this.vm.state(AgreedMarks).add(table.header.marks);
    this.isOpen = true;
    this.countBefore = this.count;
  }

  private formatOf(input: Input): [Format, Basis] {
    const { format, evidence } = this.choices;
    const named = evidence && formatBySuffix(input.name);
    if (named) return [named, 'suffix'];
    return evidence === 'bytes' ? [detection().formatByBytes(input, this.choices), 'bytes'] : [format, 'option'];
  }

  private unpack(input: Input): Storage {
    const { takesAnyBytes, inPlace, encoding } = this.choices;
    const isCompressed = containerOf(input)?.isReadable ?? false;
    if (isCompressed) inflateInput(input);
    const container = containerOf(input);
    if (container && (inPlace || !takesAnyBytes)) {
      const problem = `this is ${container.kind}${isCompressed ? ' inside a gzip file' : ''}; ${container.fix}`;
      const isForLines = !inPlace && this.vm.globals.loop === 'lines';
      throw new InputFault(input.name, `${problem}${isForLines ? ', or read its bytes with --from lines' : ''}`);
    }
    return { ...decodeInput(input, encoding, inPlace ? 'reversibly' : undefined), isCompressed };
  }

  private skip(message: () => string): void {
    if (this.skipped++ < MOST_REPORTED) this.reportSkipped(`${message()}; skipped`);
  }

  private reportSkipped(message: string): void {
    this.report({ rule: 'skipped-record', severity: 'error', message });
  }

  private withFix({ input, reason }: BadRecord): Fault {
    return new InputFault(input, this.choices.inPlace ? reason : `${reason}; --skip-bad goes past such records`);
  }

  private placed(error: unknown, line: number): unknown {
    const needsPlace = error instanceof Fault && !(error instanceof InputFault || error instanceof ProgramFault);
    return needsPlace ? new InputFault(this.place(line), error.message) : error;
  }
}
