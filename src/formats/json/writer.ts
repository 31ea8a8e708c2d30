/** Writes records as JSON. */
import { found } from '../../text/spans/arena';
import { FixedTexts } from '../../text/spans/fixed-texts';
import { isSmallCount } from '../../text/spans/scratch';
import { RecordIndex } from '../../values/spans';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import type { RecordWriter, SourceContext, WriterTarget } from '../records';
import { encodeJson, type Style, styleForOutput } from './encode';
import { HeldEncoder } from './held-encoder';
import { HeldOutput } from './held-output';
import { INDENT } from './model';
import { JsonSource } from './source';
import { Typing } from './typing';

function styleFor({ choices }: SourceContext, margin: string | undefined): Style {
  return { ...styleForOutput(choices.encoding), indent: margin === undefined ? undefined : INDENT, margin };
}

/** For a value that is too large to be made into one text: what writes it from a margin, or compactly. */
type LargeWriting = (margin: string | undefined) => void;

function largeWriting(destination: WriterTarget, value: Value): LargeWriting | undefined {
  const { source } = destination.around;
  const write = typeof value === 'object' && source instanceof JsonSource && source.largeValues?.largeWriting(value);
  return write
    ? (margin) => write(styleFor(destination.around, margin), (text) => destination.output.write(text))
    : undefined;
}

const BETWEEN_ELEMENTS = new FixedTexts([`,\n${INDENT}`]);

/** Turns records into JSON text, compact or indented from a margin, and writes it once its types are settled. */
class RecordEncoder {
  private readonly typing: Typing;
  private readonly held: HeldOutput;
  private readonly plainStyle: Style;
  private readonly typingStyle: Style;
  private readonly ofHeld: HeldEncoder;

  constructor(
    private readonly destination: WriterTarget,
    margin?: string,
  ) {
    const typing = (this.typing = new Typing(destination.around));
    this.held = new HeldOutput(destination, typing);
    this.plainStyle = styleFor(destination.around, margin);
    this.typingStyle = { ...this.plainStyle, typing };
    this.ofHeld = new HeldEncoder(this.plainStyle, destination.around.choices);
  }

  get isWaiting(): boolean {
    return this.typing.isWaiting;
  }

  get carried(): string | undefined {
    return this.typing.carried;
  }

  encode(value: Value): string {
    return encodeJson(value, this.destination.around.areCellsUntyped ? this.typingStyle : this.plainStyle);
  }

  writeHeld(lead: FixedTexts | undefined, records: RecordIndex, node: number): boolean {
    const { typing, ofHeld } = this;
    const { output, around } = this.destination;
    return !typing.isWaiting && ofHeld.write(output, lead, records, node, around.areCellsUntyped ? typing : undefined);
  }

  write(text: string): void {
    if (this.typing.isWaiting) this.held.add(text);
    else this.destination.output.write(text);
  }

  replay(bytes: Buffer, length: number): void {
    if (this.typing.isWaiting) this.held.add(bytes.toString('latin1', 0, length));
    else this.destination.output.writeBytes(bytes, length);
  }

  finish(): void {
    this.held.release();
  }
}

export class JsonLinesWriter implements RecordWriter {
  readonly isJson = true;
  private readonly encoder: RecordEncoder;

  /** If it `mirrors` the input, each line ends as its record did. */
  constructor(
    private readonly destination: WriterTarget,
    private readonly mirrors = false,
  ) {
    this.encoder = new RecordEncoder(destination);
  }

  get carried(): string | undefined {
    return this.encoder.carried;
  }

  get writesAtOnce(): boolean {
    return !this.destination.around.areCellsUntyped;
  }

  write(value: Value): void {
    const { output } = this.destination;
    const { encoder } = this;
    const large = !encoder.isWaiting && largeWriting(this.destination, value);
    if (large) {
      large(undefined);
      return output.write(this.lineEnd);
    }
    if (typeof value !== 'number' || !isSmallCount(value) || encoder.isWaiting)
      return encoder.write(encoder.encode(value) + this.lineEnd);
    output.writeCount(value);
    output.writeAmongSpans(this.lineEnd);
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    if (!this.encoder.writeHeld(undefined, records, node)) return false;
    this.destination.output.writeAmongSpans(this.lineEnd);
    return true;
  }

  replay(bytes: Buffer, length: number): void {
    this.encoder.replay(bytes, length);
  }

  copy(): boolean {
    const { output, around } = this.destination;
    if (!this.mirrors || !(around.source instanceof JsonSource) || around.source.format !== 'jsonl') return false;
    if (this.encoder.isWaiting) return false;
    const line = around.source.heldLine();
    if (line === true) output.writeSpan(found.start, found.end);
    else output.write(line);
    output.writeAmongSpans(this.lineEnd);
    return true;
  }

  finish(): void {
    this.encoder.finish();
  }

  private get lineEnd(): string {
    const { source } = this.destination.around;
    return (this.mirrors && source instanceof JsonSource && source.ending) || '\n';
  }
}

/** `--to json`: an array, unless a single record has come from a single document that is no array. */
export class JsonWriter implements RecordWriter {
  readonly isJson = true;
  private isBegun = false;
  private readonly encoder: RecordEncoder;
  /** The first record, while it could still be the only one. */
  private first: string | LargeWriting | undefined = undefined;
  private isQuery = false;

  constructor(private readonly destination: WriterTarget) {
    this.encoder = new RecordEncoder(destination, INDENT);
  }

  get carried(): string | undefined {
    return this.isBegun ? this.encoder.carried : undefined;
  }

  declare(): void {
    this.isQuery = true;
  }

  write(value: Value): void {
    const large = value instanceof Table && !this.encoder.isWaiting && largeWriting(this.destination, value);
    const text = large || this.encoder.encode(value);
    const isArray = typeof text === 'string' && text.startsWith('[');
    if (!this.isBegun && this.first === undefined && this.isLoneDocument && !isArray) this.first = text;
    else this.writeElement(text);
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    const isAmongOthers = this.isBegun || (!!this.destination.top && !this.isLoneDocument);
    return isAmongOthers && this.encoder.writeHeld(BETWEEN_ELEMENTS, records, node);
  }

  /** Each element has been written with a comma before it. */
  replay(bytes: Buffer, length: number): void {
    if (this.first !== undefined) this.writeElement(undefined);
    const comma = this.isBegun ? -1 : bytes.subarray(0, length).indexOf(`,\n${INDENT}`);
    if (comma >= 0) bytes.write('[', comma);
    this.isBegun ||= comma >= 0;
    this.encoder.replay(bytes, length);
  }

  finish(): void {
    const { output } = this.destination;
    const { first } = this;
    if (first !== undefined && this.isLoneDocument) {
      if (typeof first === 'string') output.write(first.replaceAll(`\n${INDENT}`, '\n'));
      else first('');
      return output.write('\n');
    }
    if (this.first !== undefined) this.writeElement(undefined);
    this.encoder.finish();
    output.write(this.isBegun ? '\n]\n' : '[]\n');
  }

  private get isLoneDocument(): boolean {
    const { documents, areCellsUntyped } = this.destination.around;
    return documents.count === 1 && documents.arrays === 0 && !areCellsUntyped && !this.isQuery;
  }

  private writeElement(text: string | LargeWriting | undefined): void {
    for (const element of [this.first, text]) {
      if (element === undefined) continue;
      const lead = `${this.isBegun ? ',' : '['}\n${INDENT}`;
      if (typeof element === 'string') this.encoder.write(lead + element);
      else {
        this.destination.output.write(lead);
        element(INDENT);
      }
      this.isBegun = true;
    }
    this.first = undefined;
  }
}

/** `--json -p`: an array for each array of the input, and a value for each other value. */
export class ShapeWriter implements RecordWriter {
  readonly isJson = true;
  /** How many arrays have been begun, and whether the last is still open. */
  private arrays = 0;
  private isOpen = false;
  private elements: HeldEncoder | undefined = undefined;

  constructor(private readonly destination: WriterTarget) {}

  get carried(): string {
    return `${this.arrays} ${this.isOpen}`;
  }

  write(value: Value): void {
    const { output, around } = this.destination;
    const { isInArray } = around.source as JsonSource;
    const large = !isInArray && largeWriting(this.destination, value);
    const text = large ? '' : encodeJson(value, styleFor(around, isInArray ? INDENT : ''));
    const continues = isInArray && this.isOpen && this.arrays === around.documents.arrays;
    if (!continues) this.closeArrays(around.documents.arrays - Number(isInArray));
    if (large) large('');
    output.write(isInArray ? `${continues ? ',' : '['}\n${INDENT}${text}` : `${text}\n`);
    this.arrays = around.documents.arrays;
    this.isOpen = isInArray;
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    const { output, around } = this.destination;
    if (!(around.source as JsonSource).isInArray || !this.isOpen || this.arrays !== around.documents.arrays)
      return false;
    this.elements ??= new HeldEncoder(styleFor(around, INDENT), around.choices);
    return this.elements.write(output, BETWEEN_ELEMENTS, records, node);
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
