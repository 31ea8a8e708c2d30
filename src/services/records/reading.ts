/** One run over files of records, for a one-liner, `foreach_row` or `--sql`. It opens each file, and speaks to the user. */
import { type InputFormat, SOURCES } from '../../formats';
import { CurrentTable } from '../../formats/csv/current-table';
import { BadRecord, type Choices, type RecordSource, type Surroundings } from '../../formats/records';
import { containerOf, inflateInput } from '../../io/containers';
import { decodeInput, type StoredForm } from '../../io/decoding';
import { Input } from '../../io/input';
import { Fault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';
import { RecordOutput } from './record-output';

const detection = (): typeof import('../../formats/detection') => require('../../formats/detection');

const MOST_REPORTED = 10;

export interface ReadingPlan extends Choices {
  /** If it is left out, each file's name or first bytes decide. */
  readonly format?: InputFormat;
  /** Then also whether plain lines are of no use, will do, or are what the code asks for. */
  readonly lines?: 'useless' | 'possible' | 'wanted';
}

export interface Storage extends StoredForm {
  readonly isCompressed: boolean;
}

export class Reading implements Surroundings {
  readonly table: CurrentTable;
  readonly documents = { count: 0, arrays: 0 };
  /** Until the first file is open, it has no records. */
  source: RecordSource;
  isOpen = false;
  areCellsUntyped = false;
  /** For a stream that starts in the middle of its file. */
  linesBefore = (): number => 0;
  /** Takes each warning. */
  say: (text: string) => void;
  /** The format of the file that was opened last. */
  format: InputFormat | undefined = undefined;
  /** How many records there have been, and how many of them in earlier files. */
  count = 0;
  countBefore = 0;
  private name = '';
  private skipped = 0;
  /** How many of those that are skipped had been read. */
  private failed = 0;

  constructor(
    private readonly vm: Interpreter,
    readonly choices: ReadingPlan,
  ) {
    this.table = vm.state(CurrentTable);
    this.table.decimal = choices.decimal;
    this.say = (text) => vm.streams.warn(text);
    this.source = SOURCES.lines(Input.ofText(''), this);
    vm.state(RecordOutput).around = this;
  }

  /** `FILE:LINE` of the current record. */
  get position(): string {
    return this.place(this.source.lineNumber);
  }

  place(line: number): string {
    return `${this.name}:${line + this.linesBefore()}`;
  }

  warn(line: number, message: string): void {
    if (this.vm.showsWarnings) this.say(`munger: ${this.place(line)}: warning: ${message}\n`);
  }

  /** Starts on a stream. `prepare` is told how it is stored, before any record is read. */
  open(input: Input, prepare?: (storage: Storage) => void): void {
    this.name = input.name;
    try {
      const storage = this.unpack(input);
      prepare?.(storage);
      const { format, lines } = this.choices;
      this.resume(input, (each) =>
        SOURCES[(this.format = format ?? detection().detectFormat(each, this, lines))](each, this),
      );
    } catch (error) {
      throw this.placed(error, 1);
    }
  }

  /** Starts on a stream whose form is known. */
  resume(input: Input, makeSource: (input: Input) => RecordSource): void {
    this.name = input.name;
    this.source = makeSource(input);
    this.areCellsUntyped = !this.source.hasRows || (this.source as object) === this.table.rows;
    this.isOpen = true;
    this.countBefore = this.count;
  }

  /** As `next`, but only if the record is in the arena's block. */
  nextInBlock(): boolean {
    return this.source.nextInBlock() && ++this.count > 0;
  }

  /** Moves on to the next record of the open file, if any. It may replace the arena's block if `holdsSpans`. */
  next(holdsSpans: boolean): boolean {
    for (const { source } = this; this.isOpen;) {
      try {
        return (holdsSpans ? source.nextInAnyBlock() : source.next()) && ++this.count > 0;
      } catch (error) {
        if (!(error instanceof BadRecord) || !source.skipBad?.()) throw this.placed(error, source.lineNumber + 1);
        if (!this.choices.skipsBad) throw this.withCure(error);
        this.skip(() => error.message);
      }
    }
    return false;
  }

  /** Reports that the code has failed on the current record. */
  skipFailure(message: () => string): void {
    this.failed++;
    this.skip(() => `${this.position}: ${message().replace(`${this.position}: `, '')}`);
  }

  close(): void {
    if (this.isOpen) this.source.finish?.();
    this.isOpen = false;
  }

  finish(): void {
    this.close();
    const isAll = this.skipped > 0 && this.failed === this.count;
    if (isAll) this.vm.hasFailed = true;
    if (isAll) this.say(`munger: every record was skipped, ${this.skipped} in all\n`);
    else if (this.skipped > MOST_REPORTED) this.say(`munger: ${this.skipped} bad records were skipped in all\n`);
    this.skipped = 0;
  }

  private unpack(input: Input): Storage {
    const { format, inPlace, encoding } = this.choices;
    const isCompressed = containerOf(input)?.isReadable ?? false;
    if (isCompressed) inflateInput(input);
    const container = containerOf(input);
    if (container) {
      const problem = `this is ${container.kind}${isCompressed ? ' inside a gzip file' : ''}; ${container.cure}`;
      if (inPlace || format !== 'lines') throw new Fault(`${input.name}: ${problem}`);
      this.warn(1, problem);
    }
    return { ...decodeInput(input, encoding, inPlace ? 'reversibly' : undefined), isCompressed };
  }

  private skip(message: () => string): void {
    if (this.skipped++ < MOST_REPORTED) this.say(`munger: ${message()}; skipped\n`);
  }

  private withCure({ message }: BadRecord): Fault {
    return new Fault(this.choices.inPlace ? message : `${message}; --skip-bad goes past such records`);
  }

  private placed(error: unknown, line: number): unknown {
    if (!(error instanceof Fault) || error.message.includes(`${this.name}:`)) return error;
    return new Fault(`${this.place(line)}: ${error.message}`);
  }
}
