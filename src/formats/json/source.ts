/** The records of a sequence of JSON values. With `json`, the elements of an array at the top are the records. */
import { isUtf8 } from 'node:buffer';
import { countNewlines, type Input, MAX_LINE_LENGTH } from '../../io/input';
import { Fault, InputFault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { arena, bytes, found, lineEnds, span } from '../../text/spans/arena';
import { firstAtLeast } from '../../text/spans/block-index';
import { endOfLine } from '../../text/spans/reading';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { IndexedSource, NO_NODE } from '../indexed-source';
import { BadRecord, type RecordSource, type RecordWriter, type SourceContext, type WriterTarget } from '../records';
import { decodeRecord, JsonFault } from './decode';
import { guessElementEnd, guessValueStart, valueLength } from './extent';
import { JsonTape } from './tape';

const writers = (): typeof import('./writer') => require('./writer');
const editor = (): typeof import('./editor') => require('./editor');

const largeValues = (): typeof import('./large-values') => require('./large-values');

const LARGE_VALUE = 16 * arena.blockSize;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const END = -1;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

const LEAD = /^(?:[ \t\r]|\xef\xbb\xbf)+/;

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB || byte === CR;

/** What may come next. */
const enum Due {
  Value,
  FirstElement,
  Comma,
  Element,
}

export class JsonSource extends IndexedSource implements RecordSource {
  readonly hasTypes = true;
  /** If the file is edited in place: what has been passed since this was emptied, apart from the commas of an array. */
  gap = '';
  /** Likewise the comma before the current element, with the blanks around it. */
  comma = '';
  /** The blanks before the current record, if it is the first thing on its line. */
  indent: string | undefined = undefined;
  /** Set once it has met one. */
  largeValues: ReturnType<typeof largeValues> | undefined = undefined;
  protected readonly records = new JsonTape();
  private due = Due.Value;
  private arrayLine = 0;
  /** The last line whose values have all been found good. */
  private checkedLine = 0;
  private text = '';
  private textEnding = '';
  /** How many bytes of the line come before the stream's position, as of `indexedFrom` while the index is in use. */
  private column = 0;
  /** The line that `column` is in. The program may have read on from there. */
  private columnLine = 1;
  /** The line that the stream was last moved into, and how many of its bytes `column` lacks. */
  private moved = { line: 0, uncounted: (): number => 0 };
  private indexedFrom = -1;
  private firstLine = 0;
  private nextNode = 0;
  /** Where the stream was before the current node. */
  private nodeLead = 0;
  /** Where the line of the current node ends, after its LF. It is the node's own end if more follows on that line. */
  private nodeLineEnd = 0;

  constructor(
    input: Input,
    around: SourceContext,
    readonly format: 'json' | 'jsonl',
  ) {
    super(input, around);
  }

  get isInArray(): boolean {
    return this.due !== Due.Value;
  }

  get carried(): string {
    return `${this.due}`;
  }

  get guessStart(): RecordSource['guessStart'] {
    return this.isInArray ? (text, isLong) => (isLong ? guessElementEnd(text) : -1) : guessValueStart;
  }

  /** The line end after the current record, if nothing else follows it on its line. */
  get ending(): string {
    if (this.node === NO_NODE) return this.textEnding;
    const end = this.nodeLineEnd;
    return bytes[end - 1] !== LF ? '' : bytes[end - 2] === CR ? '\r\n' : '\n';
  }

  /** The current record as it came, without the blanks around it. */
  get recordText(): string {
    const text = this.heldLine();
    return (text === true ? arena.textOf(found.start, found.end) : text).replace(LEAD, '');
  }

  next(): boolean {
    this.letGo();
    for (let passed = '', startsLine = this.column === 0; ;) {
      const blanks = this.takeBlanks();
      const { lines, lead } = blanks;
      startsLine ||= lines !== '';
      const first = this.input.peek(1);
      if (first === '' || !this.takePunctuation(first)) {
        const isOwn = first !== '' && !this.isInArray;
        passed += isOwn ? lines : lines + lead;
        this.comma = this.due === Due.Element ? passed : '';
        if (this.due !== Due.Element && this.around.choices.inPlace) this.gap += passed;
        this.indent = startsLine ? lead : undefined;
        return first === '' ? this.end() : this.readValue(isOwn ? lead : '');
      }
      passed += lines + lead + first;
      startsLine = false;
    }
  }

  heldLine(): true | string {
    if (this.node === NO_NODE) return this.text;
    let start = this.records.startOf(this.node);
    if (!this.isInArray) while (start > this.nodeLead && isBlank(bytes[start - 1])) start--;
    return span(start, endOfLine(start, this.nodeLineEnd));
  }

  /** Passes the record's first line, and the lines below that its indentation shows to belong to it. */
  skipBad(): boolean {
    const { input, indent } = this;
    if (this.isInArray && indent === undefined) return false;
    const depth = indent?.length ?? 0;
    let line = this.takeLine();
    for (const goesOn = /[[{,:]\s*$/.test(line); goesOn && line !== '';) {
      const [, lead, next] = /^([ \t]*)([^]?)/.exec((line = input.readLine()))!;
      input.unread(line);
      if (lead.length < depth || (lead.length === depth && next !== '}' && next !== ']')) break;
      this.takeLine();
    }
    if (this.isInArray) this.due = Due.FirstElement;
    return true;
  }

  hasMoved(startsLine: boolean, column: () => number): void {
    this.letGo();
    this.column = Number(!startsLine);
    this.columnLine = this.nextLine;
    this.moved = { line: this.nextLine, uncounted: () => column() - Number(!startsLine) };
  }

  writer(destination: WriterTarget, mirrors: boolean): RecordWriter {
    if (this.around.choices.inPlace) return new (editor().JsonEditor)(destination, this);
    const { JsonLinesWriter, JsonWriter, ShapeWriter } = writers();
    if (this.format === 'jsonl') return new JsonLinesWriter(destination, mirrors);
    return mirrors && !destination.top ? new ShapeWriter(destination) : new JsonWriter(destination);
  }

  protected canIndex(): boolean {
    // The kernel would wait for the end of an array whose elements are the records.
    const hasWholeValues = this.format === 'jsonl' || (this.lineNumber > 0 && this.arrayLine === 0);
    return !this.around.choices.inPlace && (this.due === Due.Comma || (this.due === Due.Value && hasWholeValues));
  }

  protected index(): boolean {
    const { input, records } = this;
    this.letGo();
    const ranOut = records.load(input.position, this.isInArray);
    this.indexedFrom = this.resumeAt = input.position;
    this.firstLine = this.nextLine;
    this.nextNode = 0;
    return ranOut && records.count === 0;
  }

  protected takeIndexed(): boolean {
    const { records, nextNode: node } = this;
    if (node === records.count) return false;
    let end = records.endOf(node);
    let lastLine = this.firstLine + records.linesThrough(node);
    const line = this.nextLine;
    const isOneLine = !records.hasBlanks(node) || lastLine - line === Number(bytes[this.resumeAt] === LF);
    const lineNumber = isOneLine ? lastLine : lastLine - newlinesIn(records.startOf(node), end);
    if (lineNumber < lastLine) arena.hasMultilineRecords = true;
    if (!this.isInArray) {
      if (this.format === 'json' && !records.isTable(node)) return false;
      // As the plain way does, it takes the rest of the line if that is blank.
      let after = end;
      while (after < arena.filled && isBlank(bytes[after])) after++;
      if (after === arena.filled || (bytes[after] !== LF && this.around.choices.skipsBad)) return false;
      if (bytes[after] === LF) {
        end = after + 1;
        lastLine++;
      }
      this.around.documents.count++;
    }
    this.node = node;
    this.nextNode = records.after(node);
    this.lineNumber = lineNumber;
    this.nodeLead = this.resumeAt;
    this.input.position = this.resumeAt = this.nodeLineEnd = end;
    this.input.setLine(lastLine);
    return true;
  }

  protected override letGo(): void {
    super.letGo();
    if (this.node !== NO_NODE) {
      this.textEnding = this.ending;
      this.text = this.heldLine() && arena.textOf(found.start, found.end);
    }
    this.node = NO_NODE;
    if (this.indexedFrom < 0 && this.columnLine !== this.nextLine) this.column = 0;
    if (this.indexedFrom < 0) return;
    const { position } = this.input;
    let lineStart = position;
    while (lineStart > this.indexedFrom && bytes[lineStart - 1] !== LF) lineStart--;
    this.column = position - lineStart + (lineStart > this.indexedFrom ? 0 : this.column);
    this.columnLine = this.nextLine;
    this.indexedFrom = -1;
  }

  private byteAt(offset: number): number {
    const { input } = this;
    while (offset >= input.buffered) if (!input.fill()) return END;
    return input.bytes[input.position + offset];
  }

  private startsWith(text: string): boolean {
    for (let at = 0; at < text.length; at++) if (this.byteAt(at) !== text.charCodeAt(at)) return false;
    return true;
  }

  private take(length: number): string {
    const { input, nextLine } = this;
    const text = input.peek(length);
    input.position += text.length;
    const lineStart = text.lastIndexOf('\n') + 1;
    input.setLine(lineStart > 0 ? nextLine + countNewlines(text) : nextLine);
    this.column = text.length - lineStart + (lineStart > 0 ? 0 : this.column);
    this.columnLine = input.lineNumber();
    return text;
  }

  private takeLine(): string {
    const line = this.input.readLine();
    this.column = 0;
    return line;
  }

  /** Takes whole lines that hold no value, and then the blanks before the next thing. */
  private takeBlanks(): { lines: string; lead: string } {
    const { comment, inPlace } = this.around.choices;
    let [lines, lead] = ['', ''];
    for (;;) {
      const byte = this.byteAt(0);
      const isComment = comment !== undefined && this.column === lead.length && this.startsWith(comment);
      if (byte === LF || isComment) {
        const line = byte === LF ? this.take(1) : this.takeLine();
        [lines, lead] = [inPlace ? lines + lead + line : '\n', ''];
      } else if (isBlank(byte)) lead += this.take(this.blanksFrom(0, this.input.buffered));
      else if (byte === 0xef && this.startsWith(BYTE_ORDER_MARK)) lead += this.take(BYTE_ORDER_MARK.length);
      else return { lines, lead };
      if (lead.length > MAX_LINE_LENGTH) throw this.tooLong();
    }
  }

  /** The offset after the blanks at an offset. */
  private blanksFrom(offset: number, limit: number): number {
    while (offset < limit && isBlank(this.byteAt(offset))) offset++;
    return offset;
  }

  private tooLong(): Fault {
    return new InputFault(this.place(this.nextLine), `a line is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
  }

  private takePunctuation(mark: string): boolean {
    const { due, around } = this;
    if (due === Due.Value && mark === '[' && this.format === 'json') {
      around.documents.count++;
      around.documents.arrays++;
      this.arrayLine = this.nextLine;
      this.due = Due.FirstElement;
    } else if (mark === ']' && (due === Due.FirstElement || due === Due.Comma)) this.due = Due.Value;
    else if (mark === ',' && due === Due.Comma) this.due = Due.Element;
    else return false;
    this.take(1);
    return true;
  }

  private end(): false {
    if (!this.isInArray || this.input.failure) return false;
    throw new InputFault(this.place(this.arrayLine), `bad JSON: the array that starts here is never closed`);
  }

  private readValue(lead: string): true {
    const { input } = this;
    this.lineNumber = this.nextLine;
    if (this.due === Due.Comma) throw this.bad(`expected "," or "]", found ${excerpt(input.peek(1))}`, '');
    const length = valueLength(input);
    this.row = (length > LARGE_VALUE && this.readLarge(length)) || this.readSmall(length);
    if (this.row instanceof Table) this.row.isRow = true;
    const end = this.isInArray ? length : this.blanksFrom(length, MAX_LINE_LENGTH);
    const endsLine = !this.isInArray && [LF, END].includes(this.byteAt(end));
    if (!endsLine && !this.isInArray && this.around.choices.skipsBad) this.checkRestOfLine(end);
    const text = this.take(endsLine ? end + 1 : length);
    this.textEnding = text.endsWith('\r\n') ? '\r\n' : text.endsWith('\n') ? '\n' : '';
    this.text = lead + text.slice(0, text.length - this.textEnding.length);
    if (this.isInArray) this.due = Due.Comma;
    else this.around.documents.count++;
    return true;
  }

  private readSmall(length: number): Value {
    const written = this.input.peek(length);
    this.checkText(written, this.lineNumber);
    return this.decode(written);
  }

  private readLarge(length: number): Value | undefined {
    const { input, around } = this;
    const { position } = input;
    if (input.holdsBlock || around.choices.inPlace || !isUtf8(input.bytes.subarray(position, position + length)))
      return undefined;
    return (this.largeValues ??= largeValues()).decodeLarge(input.lendBytes(), position, position + length);
  }

  /** A line is skipped whole or not at all, so its first value must wait for the others, which start at an offset. */
  private checkRestOfLine(offset: number): void {
    const { input } = this;
    if (this.checkedLine === this.nextLine) return;
    while (![LF, END].includes(this.byteAt(offset))) {
      const length = valueLength(input, offset);
      const start = input.position + offset;
      const written = input.bytes.latin1Slice(start, start + length);
      this.checkText(written, this.nextLine);
      this.decode(written, offset);
      offset = this.blanksFrom(offset + length, MAX_LINE_LENGTH);
    }
    this.checkedLine = this.nextLine;
  }

  /** The text lies at an offset from the stream's position. */
  private decode(text: string, offset = 0): Value {
    try {
      return decodeRecord(text.endsWith('\n') ? text.replace(/[\r\n]{1,99}$/, '') : text);
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error;
      const lineEnd = text.indexOf('\n');
      // A line that was cut short shows only at the next, which is the start of a good record.
      if (lineEnd > 0 && !this.isInArray && /[[{]/.test(text[lineEnd + 1] ?? ''))
        this.decode(text.slice(0, lineEnd + 1), offset);
      throw this.bad(error.reason, this.input.peek(offset + error.offset));
    }
  }

  /** `before` is the part of the record that comes before the fault. */
  private bad(reason: string, before: string): BadRecord {
    const lineStart = before.lastIndexOf('\n') + 1;
    const uncounted = this.moved.line === this.nextLine ? this.moved.uncounted() : 0;
    const column = before.length - lineStart + (lineStart > 0 ? 0 : this.column + uncounted) + 1;
    return new BadRecord(this.place(this.nextLine + countNewlines(before)), `bad JSON at column ${column}: ${reason}`);
  }
}

function newlinesIn(start: number, end: number): number {
  const count = (offset: number): number => firstAtLeast(lineEnds, offset, 0, arena.lineCount);
  return count(end) - count(start);
}
