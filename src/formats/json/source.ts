/** The records of a sequence of JSON values. With `json`, the elements of an array at the top are the records. */
import { countNewlines, type Input, MAX_LINE_LENGTH } from '../../io/input';
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { arena, bytes, lineEnds, span } from '../../text/spans/arena';
import { firstAtLeast } from '../../text/spans/block-index';
import type { Value } from '../../values/values';
import { IndexedSource, NO_NODE } from '../indexed-source';
import { BadRecord, type Destination, type Division, type RecordSource, type RecordWriter } from '../records';
import type { Surroundings } from '../records';
import { decodeRecord, JsonFault } from './decode';
import { valueLength } from './extent';
import { JsonTape } from './tape';

const writers = (): typeof import('./writer') => require('./writer');
const editor = (): typeof import('./editor') => require('./editor');

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const END = -1;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB || byte === CR;

/** What may come next. */
const enum Due {
  Value,
  FirstElement,
  Comma,
  Element,
}

export class JsonSource extends IndexedSource implements RecordSource {
  /** If the file is edited in place: what has been passed since this was emptied, apart from the commas of an array. */
  gap = '';
  /** Likewise the comma before the current element, with the blanks around it. */
  comma = '';
  /** The blanks before the current record, if it is the first thing on its line. */
  indent: string | undefined = undefined;
  protected readonly records = new JsonTape();
  private due = Due.Value;
  private arrayLine = 0;
  private text = '';
  private textEnding = '';
  /** How many bytes of the line come before the stream's position, as of `indexedFrom` while the index is in use. */
  private column = 0;
  private indexedFrom = -1;
  private firstLine = 0;
  private nextNode = 0;

  constructor(
    input: Input,
    around: Surroundings,
    readonly format: 'json' | 'jsonl',
  ) {
    super(input, around, 'keep');
  }

  get isInArray(): boolean {
    return this.due !== Due.Value;
  }

  /** The line end after the current record, if nothing else follows it on its line. */
  get ending(): string {
    if (this.node === NO_NODE) return this.textEnding;
    let at = this.records.endOf(this.node);
    while (isBlank(bytes[at])) at++;
    return bytes[at] !== LF ? '' : bytes[at - 1] === CR ? '\r\n' : '\n';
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
    let end = this.records.endOf(this.node);
    if (this.isInArray) return span(start, end);
    while (start > this.indexedFrom && isBlank(bytes[start - 1])) start--;
    if (bytes[end] === LF || this.ending === '') return span(start, end);
    while (bytes[end] !== LF) end++;
    return span(start, bytes[end - 1] === CR ? end - 1 : end);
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

  /** A file can be cut at any line end if its first value shows it to have one value on each line. */
  divide(): Division | undefined {
    const { around, format } = this;
    if (!this.next() || this.isInArray || this.text.includes('\n') || format === 'json') return undefined;
    return { recordFrom: (offset) => offset, resume: (input) => new JsonSource(input, around, format) };
  }

  writer(destination: Destination, mirrors: boolean): RecordWriter {
    if (this.around.choices.inPlace) return new (editor().JsonEditor)(destination, this);
    const { JsonLinesWriter, JsonWriter, ShapeWriter } = writers();
    if (this.format === 'jsonl') return new JsonLinesWriter(destination, mirrors);
    return mirrors ? new ShapeWriter(destination) : new JsonWriter(destination);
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
    if (!this.isInArray) {
      if (this.format === 'json' && !records.isTable(node)) return false;
      this.around.documents.count++;
    }
    this.node = node;
    this.nextNode = records.after(node);
    const lastLine = this.firstLine + records.linesThrough(node);
    const isOneLine = !records.hasBlanks(node) || lastLine - this.nextLine === Number(bytes[this.resumeAt] === LF);
    this.lineNumber = isOneLine ? lastLine : lastLine - newlinesIn(records.startOf(node), records.endOf(node));
    this.nextLine = lastLine;
    this.input.position = this.resumeAt = records.endOf(node);
    return true;
  }

  protected override letGo(): void {
    super.letGo();
    if (this.node !== NO_NODE) this.textEnding = this.ending;
    this.node = NO_NODE;
    if (this.indexedFrom < 0) return;
    const { position } = this.input;
    let lineStart = position;
    while (lineStart > this.indexedFrom && bytes[lineStart - 1] !== LF) lineStart--;
    this.column = position - lineStart + (lineStart > this.indexedFrom ? 0 : this.column);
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
    const text = this.input.peek(length);
    this.input.position += text.length;
    const lineStart = text.lastIndexOf('\n') + 1;
    if (lineStart > 0) this.nextLine += countNewlines(text);
    this.column = text.length - lineStart + (lineStart > 0 ? 0 : this.column);
    return text;
  }

  private takeLine(): string {
    const line = this.input.readLine();
    this.nextLine++;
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
    return new Fault(`${this.place(this.nextLine)}: a line is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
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
    throw new Fault(`${this.place(this.arrayLine)}: bad JSON: the array that starts here is never closed`);
  }

  private readValue(lead: string): true {
    const { input } = this;
    this.lineNumber = this.nextLine;
    if (this.due === Due.Comma) throw this.bad(`expected "," or "]", found ${excerpt(input.peek(1))}`, '');
    const length = valueLength(input);
    this.row = this.decode(input.peek(length));
    const end = this.isInArray ? length : this.blanksFrom(length, MAX_LINE_LENGTH);
    const endsLine = !this.isInArray && [LF, END].includes(this.byteAt(end));
    const text = this.take(endsLine ? end + 1 : length);
    this.textEnding = text.endsWith('\r\n') ? '\r\n' : text.endsWith('\n') ? '\n' : '';
    this.text = lead + text.slice(0, text.length - this.textEnding.length);
    if (this.isInArray) this.due = Due.Comma;
    else this.around.documents.count++;
    return true;
  }

  private decode(text: string): Value {
    try {
      return decodeRecord(text.endsWith('\n') ? text.replace(/[\r\n]{1,99}$/, '') : text);
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error;
      const lineEnd = text.indexOf('\n');
      // A line that was cut short shows only at the next, which is the start of a good record.
      if (lineEnd > 0 && !this.isInArray && /[[{]/.test(text[lineEnd + 1] ?? ''))
        this.decode(text.slice(0, lineEnd + 1));
      throw this.bad(error.reason, text.slice(0, error.offset));
    }
  }

  /** `before` is the part of the record that comes before the fault. */
  private bad(reason: string, before: string): BadRecord {
    const lineStart = before.lastIndexOf('\n') + 1;
    const column = before.length - lineStart + (lineStart > 0 ? 0 : this.column) + 1;
    return new BadRecord(
      `${this.place(this.nextLine + countNewlines(before))}: bad JSON at column ${column}: ${reason}`,
    );
  }
}

function newlinesIn(start: number, end: number): number {
  const count = (offset: number): number => firstAtLeast(lineEnds, offset, 0, arena.lineCount);
  return count(end) - count(start);
}
