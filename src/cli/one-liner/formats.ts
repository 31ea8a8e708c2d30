/** How a one-liner reads one file's records into the globals, and how `-p` writes values back. */
import { CsvRows } from '../../builtins/csv-rows';
import { CurrentRecord } from '../../builtins/fields';
import type { Input } from '../../io/input';
import { Fault } from '../../os/fault';
import type { Interpreter } from '../../runtime/interpreter';
import { display, excerpt } from '../../syntax/printer';
import { formatRecord } from '../../text/csv/writer';
import { lengthWithoutEnding } from '../../text/fields';
import { decodeJson } from '../../values/json/decode';
import { encodeJson } from '../../values/json/encode';
import { toArray } from '../../values/lists';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { type Atom, Pair, type Value } from '../../values/values';

export interface Format {
  open(input: Input): void;
  /** False at the end of the file. */
  next(): boolean;
  write(value: Value): void;
  /** Ends one output: that of a file that is edited in place, or else all of it. */
  finishOutput?(): void;
  /** The line that the current record is on. */
  readonly lineNumber: number;
  /** The encoding that the file has turned out to have, although nothing said so. */
  readonly foundEncoding?: string;
}

export class LineFormat implements Format {
  lineNumber = 0;
  protected input!: Input;
  protected ending = '';
  protected readonly record: CurrentRecord;

  constructor(protected readonly vm: Interpreter) {
    this.record = vm.state(CurrentRecord);
  }

  open(input: Input): void {
    this.input = input;
    this.lineNumber = 0;
  }

  next(): boolean {
    const whole = this.input.readLine();
    if (whole === '') return false;
    const length = lengthWithoutEnding(whole);
    this.ending = length === whole.length ? '' : length === whole.length - 1 ? '\n' : '\r\n';
    this.record.line.set(whole.slice(0, length));
    this.lineNumber++;
    return true;
  }

  write(value: Value): void {
    const { stdout } = this.vm.streams;
    stdout.write(display(value));
    stdout.write(this.ending);
  }
}

export class JsonFormat extends LineFormat {
  override next(): boolean {
    const { line, row } = this.record;
    do {
      if (!super.next()) return false;
    } while ((line.value as string).charCodeAt(0) !== 0x7b && /^[ \t\r]*$/.test(line.value as string));
    row.set(this.decode(line.value as string));
    return true;
  }

  /** Where the file is not JSON Lines at all, the error says what it is. */
  private decode(line: string): Value {
    try {
      return decodeJson(line);
    } catch (error) {
      if (!(error instanceof Fault) || this.lineNumber > 1) throw error;
      if (/^\s*[[{][\s[{]*$/.test(line))
        throw new Fault('this JSON goes on over several lines, and --jsonl needs one value to a line; use json_decode');
      if (/[\]}]\r[[{]/.test(line)) throw new Fault('the lines end in CR alone, and --jsonl needs LF or CRLF');
      throw error;
    }
  }

  override write(value: Value): void {
    this.vm.streams.stdout.write(encodeJson(value) + (this.ending || '\n'));
  }
}

export class CsvFormat implements Format {
  private rows: CsvRows | undefined;
  /** Undefined until something is written; then the header, or none if the first value was a list. */
  private written: readonly Atom[] | undefined;
  private dialect = { separator: ',', lineEnd: '\n' };

  /** In place, what stood above the header is written back too. */
  constructor(
    private readonly vm: Interpreter,
    private readonly separator: string | undefined,
    private readonly inPlace: boolean,
  ) {}

  get lineNumber(): number {
    return this.rows?.lineNumber ?? 0;
  }

  get foundEncoding(): string | undefined {
    return this.rows?.foundEncoding;
  }

  open(input: Input): void {
    this.rows = new CsvRows(this.vm, input, this.separator);
    if (!this.written) this.dialect = this.rows;
    if (this.inPlace) this.vm.streams.stdout.write(this.rows.preamble);
  }

  next(): boolean {
    const row = this.rows!.next();
    if (row) this.vm.state(CurrentRecord).row.set(row);
    return row !== undefined;
  }

  write(value: Value): void {
    if (value instanceof Table) return this.writeRecord(this.inHeaderOrder(value));
    if (this.inPlace)
      throw new Fault(`with -i the value must be a row or (), so that the header stays true; got ${excerpt(value)}`);
    this.written ??= [];
    this.writeRecord(value instanceof Pair ? toArray(value) : value instanceof Stack ? value.toArray() : [value]);
  }

  /** A table that has lost all its rows still has its header. */
  finishOutput(): void {
    if (!this.written && this.rows?.columns.length) this.writeRecord(this.rows.columns);
    this.written = undefined;
  }

  private inHeaderOrder(row: Table): Value[] {
    if (!this.written?.length) this.writeRecord((this.written = row.keys()));
    let present = 0;
    const cells = this.written.map((column) => {
      const cell = row.get(column);
      if (cell !== undefined) present++;
      return cell ?? '';
    });
    if (present >= row.size) return cells;
    const extra = row.keys().find((column) => !this.written!.includes(column))!;
    throw new Fault(`this row has a column ${excerpt(extra)}, which the header that is already written lacks`);
  }

  private writeRecord(cells: readonly Value[]): void {
    const texts = cells.map((cell) => (cell === null ? '' : display(cell)));
    this.vm.streams.stdout.write(formatRecord(texts, this.dialect.separator) + this.dialect.lineEnd);
  }
}
