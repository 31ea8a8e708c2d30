/** Writes records as JSON. */
import { allocateArea, type Area, copyBytes } from '../../text/bytes';
import { area, arena, bytes, found, SCRATCH_END } from '../../text/spans/arena';
import { beginText, isSmallCount, keepText } from '../../text/spans/scratch';
import type { Value } from '../../values/values';
import { Columns, type IndexedRecords } from '../cells';
import { CsvBlock } from '../csv/block';
import { numberAt, numberInCell, Numeral, numeralAt } from '../csv/typed-cells';
import type { Destination, RecordWriter, Surroundings } from '../records';
import { decodeRecord } from './decode';
import { encodeJson, type Style, styleForOutput } from './encode';
import { INDENT } from './model';
import { JsonSource } from './source';
import { JsonTape } from './tape';

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
/** The first byte of a surrogate, among other characters. */
const MAY_NEED_ESCAPE = 0xed;
const LONGEST_ESCAPE = 6;

function styleFor({ areCellsUntyped, table, choices }: Surroundings, margin: string | undefined): Style {
  return {
    needsUtf8: styleForOutput(choices.encoding).needsUtf8,
    indent: margin === undefined ? undefined : INDENT,
    margin,
    numberIn: areCellsUntyped ? (cell) => numberInCell(cell, table) : undefined,
  };
}

/** Builds the JSON object for a row of CSV, from the text that comes before each cell and after the last. */
class RowEncoder {
  private readonly columns: Columns;
  private readonly parts: Area;
  private readonly partEnds = [0];

  constructor(
    readonly names: readonly string[],
    private readonly around: Surroundings,
    margin: string | undefined,
  ) {
    this.columns = new Columns(names);
    const [line, colon, close] = margin === undefined ? ['', ':', '}'] : [`\n${margin}${INDENT}`, ': ', `\n${margin}}`];
    const parts = [...names.map((name, at) => `${at === 0 ? '{' : ','}${line}${encodeJson(name)}${colon}`), close];
    const whole = parts.join('');
    this.parts = allocateArea(whole.length);
    this.parts.bytes.latin1Write(whole, 0, whole.length);
    for (const { length } of parts) this.partEnds.push(this.partEnds.at(-1)! + length);
  }

  encode(records: CsvBlock, node: number): true | undefined {
    const { columns, parts, partEnds } = this;
    if (!records.spread(node, columns)) return undefined;
    const { starts, ends } = columns;
    const limit = SCRATCH_END - parts.bytes.length;
    let at = beginText();
    for (let column = 0; column < starts.length; column++) {
      if (at + LONGEST_ESCAPE * (ends[column] - starts[column]) > limit) return undefined;
      at = this.putCell(
        copyBytes(parts, partEnds[column], partEnds[column + 1], area, at),
        starts[column],
        ends[column],
      );
    }
    return keepText(copyBytes(parts, partEnds[starts.length], partEnds[starts.length + 1], area, at));
  }

  private putCell(at: number, start: number, end: number): number {
    const numeral = numeralAt(start, end, this.around.table);
    if (numeral === Numeral.Integer || numeral === Numeral.Decimal) return copyBytes(area, start, end, area, at);
    const number = numeral === Numeral.Unsure ? numberAt(start, end, this.around.table) : undefined;
    if (number !== undefined) return at + bytes.latin1Write(number, at, number.length);
    let to = at;
    bytes[to++] = QUOTE;
    for (let from = start; from < end; from++) {
      const byte = bytes[from];
      if (byte === QUOTE || byte === BACKSLASH) bytes[to++] = BACKSLASH;
      else if (byte < SPACE || byte === MAY_NEED_ESCAPE) return putEncoded(at, start, end);
      bytes[to++] = byte;
    }
    bytes[to] = QUOTE;
    return to + 1;
  }
}

function putEncoded(at: number, start: number, end: number): number {
  const text = encodeJson(arena.textOf(start, end));
  return at + bytes.latin1Write(text, at, text.length);
}

/** Turns records into JSON text: compact, or indented from a margin. */
class RecordEncoder {
  private rows: RowEncoder | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly margin?: string,
  ) {}

  encode(value: Value): string {
    return encodeJson(value, styleFor(this.around, this.margin));
  }

  encodeHeld(records: IndexedRecords, node: number): true | undefined {
    if (this.around.source.hasStrayBytes) return undefined;
    if (records instanceof JsonTape) return this.margin === undefined ? records.compact(node) : undefined;
    if (!(records instanceof CsvBlock)) return undefined;
    const { columns } = records.header;
    if (this.rows?.names !== columns) this.rows = new RowEncoder(columns, this.around, this.margin);
    return this.rows.encode(records, node);
  }
}

export class JsonLinesWriter implements RecordWriter {
  readonly isSteady = true;
  private readonly encoder: RecordEncoder;

  /** If it `mirrors` the input, each line ends as its record did. */
  constructor(
    private readonly destination: Destination,
    private readonly mirrors = false,
  ) {
    this.encoder = new RecordEncoder(destination.around);
  }

  write(value: Value): void {
    const { output } = this.destination;
    if (typeof value !== 'number' || !isSmallCount(value))
      return output.write(this.encoder.encode(value) + this.lineEnd);
    output.writeCount(value);
    output.writeAmongSpans(this.lineEnd);
  }

  writeHeld(records: IndexedRecords, node: number): boolean {
    if (!this.encoder.encodeHeld(records, node)) return false;
    this.destination.output.writeSpan(found.start, found.end);
    this.destination.output.writeAmongSpans(this.lineEnd);
    return true;
  }

  copy(): boolean {
    const { output, around } = this.destination;
    if (!this.mirrors || !(around.source instanceof JsonSource) || around.source.format !== 'jsonl') return false;
    // Written as a value, a record with such bytes is refused.
    if (around.source.hasStrayBytes) this.encoder.encode(decodeRecord(around.source.recordText));
    const line = around.source.heldLine();
    if (line === true) output.writeSpan(found.start, found.end);
    else output.write(line);
    output.writeAmongSpans(this.lineEnd);
    return true;
  }

  finish(): void {}

  private get lineEnd(): string {
    const { source } = this.destination.around;
    return (this.mirrors && source instanceof JsonSource && source.ending) || '\n';
  }
}

/** `--to json`: an array, unless a single record has come from a single document that is no array. */
export class JsonWriter implements RecordWriter {
  isSteady = false;
  private readonly encoder: RecordEncoder;
  /** The first record, while it could still be the only one. */
  private first: string | undefined = undefined;
  private isQuery = false;

  constructor(private readonly destination: Destination) {
    this.encoder = new RecordEncoder(destination.around, INDENT);
  }

  declare(): void {
    this.isQuery = true;
  }

  write(value: Value): void {
    const text = this.encoder.encode(value);
    if (!this.isSteady && this.first === undefined && this.isLoneDocument && !text.startsWith('[')) this.first = text;
    else this.writeElement(text);
  }

  writeHeld(records: IndexedRecords, node: number): boolean {
    if (!this.isSteady || !this.encoder.encodeHeld(records, node)) return false;
    const { start, end } = found;
    this.destination.output.writeAmongSpans(`,\n${INDENT}`);
    this.destination.output.writeSpan(start, end);
    return true;
  }

  finish(): void {
    const { output } = this.destination;
    if (this.first !== undefined && this.isLoneDocument)
      return output.write(`${this.first.replaceAll(`\n${INDENT}`, '\n')}\n`);
    if (this.first !== undefined) this.writeElement(undefined);
    output.write(this.isSteady ? '\n]\n' : '[]\n');
  }

  private get isLoneDocument(): boolean {
    const { documents, table } = this.destination.around;
    return documents.count === 1 && documents.arrays === 0 && !table.rows && !this.isQuery;
  }

  private writeElement(text: string | undefined): void {
    for (const element of [this.first, text]) {
      if (element === undefined) continue;
      this.destination.output.write(`${this.isSteady ? ',' : '['}\n${INDENT}${element}`);
      this.isSteady = true;
    }
    this.first = undefined;
  }
}

/** `--json -p`: an array for each array of the input, and a value for each other value. */
export class ShapeWriter implements RecordWriter {
  readonly isSteady = false;
  /** How many arrays have been begun, and whether the last is still open. */
  private arrays = 0;
  private isOpen = false;

  constructor(private readonly destination: Destination) {}

  write(value: Value): void {
    const { output, around } = this.destination;
    const { isInArray } = around.source as JsonSource;
    const text = encodeJson(value, { ...styleFor(around, isInArray ? INDENT : ''), numberIn: undefined });
    const continues = isInArray && this.isOpen && this.arrays === around.documents.arrays;
    if (!continues) this.closeArrays(around.documents.arrays - Number(isInArray));
    output.write(isInArray ? `${continues ? ',' : '['}\n${INDENT}${text}` : `${text}\n`);
    this.arrays = around.documents.arrays;
    this.isOpen = isInArray;
  }

  endInput(): void {
    this.closeArrays(this.destination.around.documents.arrays);
  }

  finish(): void {
    this.closeArrays(this.arrays);
  }

  private closeArrays(count: number): void {
    this.destination.output.write((this.isOpen ? '\n]\n' : '') + '[]\n'.repeat(count - this.arrays));
    this.isOpen = false;
    this.arrays = count;
  }
}
