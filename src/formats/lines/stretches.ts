/** Records of text that do not end at an LF: those that end at a NUL or a CR, paragraphs, runs of lines, and whole files. */
import { countNewlines, type Input, MAX_LINE_LENGTH } from '../../io/input';
import type { Output } from '../../io/output';
import { Fault } from '../../os/fault';
import { lengthWithoutEnding } from '../../text/fields';
import { arena, bytes } from '../../text/spans/arena';
import type { RecordSource, SourceContext } from '../records';
import { LineSource } from './source';
import { findParagraph, findThroughNul, stretch } from './stretches-in-block';

const AFTER_EMPTY_LINE = /(?<=\n\r?\n)[^\r\n]/;

abstract class StretchSource extends LineSource {
  /** What `-p` writes before and after the value. */
  protected before = '';
  protected after = '';
  /** For a record that is a span, in place of `after`: where what follows it ends. */
  private gapEnd = 0;

  /** `lineEnd` is LF, or CR in a file that has only those. */
  constructor(
    input: Input,
    around: SourceContext,
    protected readonly lineEnd: string,
  ) {
    super(input, around);
    input.beforeLeavingBlock = () => {
      this.after = this.gap;
      this.gapEnd = 0;
    };
  }

  override get lines(): undefined {
    return undefined;
  }

  override next(): boolean {
    const { input, lineEnd } = this;
    const { comment } = this.around.choices;
    for (;;) {
      const number = input.lineNumber();
      this.before = '';
      const text = this.read();
      if (text === undefined) return false;
      this.text = text;
      this.lineNumber = number + this.linesIn(this.before);
      if (lineEnd === '\r') input.setLine(this.lineNumber + this.linesIn(text + this.after));
      if (this.around.choices.isReordered) [this.before, this.after] = ['', this.wholeEnding()];
      else if (this.around.isFollowed && this.around.choices.records !== 'whole') this.after ||= this.wholeEnding();
      if (comment === undefined || !text.startsWith(comment)) return true;
      this.around.passOver(this.withEnding(text));
    }
  }

  override nextInBlock(): boolean {
    const { input } = this;
    const start = input.position;
    if (!input.holdsBlock || !this.findInBlock?.(start)) return false;
    const number = (this.lineNumber = input.lineNumber());
    this.text = undefined;
    this.before = '';
    this.start = start;
    this.end = stretch.end;
    input.position = this.gapEnd = stretch.next;
    input.setLine(number + stretch.lines);
    return (arena.hasMultilineRecords = true);
  }

  override nextInAnyBlock(): boolean {
    const { input } = this;
    if (!this.findInBlock) return this.next();
    // It reads only when what has come holds no whole record, since a read may wait.
    if (!input.holdsBlock && input.buffered > 0 && input.enterBlock(false) && this.nextInBlock()) return true;
    return (input.isFile || input.ready(0) || input.buffered === 0) && input.enterBlock(true)
      ? this.nextInBlock() || this.next()
      : this.next();
  }

  override get guessStart(): RecordSource['guessStart'] {
    return undefined;
  }

  override withEnding(text: string): string {
    return this.before + text + this.gap;
  }

  override replaceBy(text: string, stdout: Output, _wasString?: boolean): void {
    stdout.write(this.before + text);
    stdout.write(this.gap);
  }

  override replaceBySpan(start: number, end: number, stdout: Output): boolean {
    if (this.text !== undefined || this.gapEnd === 0 || this.around.lacksGap) return false;
    stdout.writeSpan(start, end);
    stdout.writeSpan(this.end, this.gapEnd);
    return true;
  }

  override endAmongSpans(stdout: Output): void {
    stdout.writeAmongSpans(this.gap);
  }

  /** Looks for a record that starts at an offset of the block, if it can be found there. */
  protected get findInBlock(): ((start: number) => boolean) | undefined {
    return undefined;
  }

  protected get isPlain(): boolean {
    return this.lineEnd === '\n' && this.around.choices.comment === undefined;
  }

  protected get gap(): string {
    return this.text === undefined && this.gapEnd > 0 ? bytes.latin1Slice(this.end, this.gapEnd) : this.after;
  }

  /** What would end the record if another followed. */
  protected wholeEnding(): string {
    return this.after || this.lineEnd;
  }

  /** Undefined at the end. */
  protected abstract read(): string | undefined;

  protected linesIn(text: string): number {
    return this.lineEnd === '\n' ? countNewlines(text) : text.split('\r').length - 1;
  }

  /** Up to and with the next such byte, or '' at the end. */
  protected readThrough(byte: string): string {
    const { input } = this;
    for (let text = ''; ;) {
      const end = input.text.indexOf(byte, input.position);
      text = this.joined(text, input.take(end < 0 ? input.buffered : end + 1 - input.position));
      if (end >= 0 || !input.fill()) return text;
    }
  }

  protected readLine(): string {
    return this.lineEnd === '\n' ? this.input.readLine() : this.readThrough('\r');
  }

  /** Without the last line end. */
  protected lengthOf(text: string): number {
    return this.lineEnd === '\n' ? lengthWithoutEnding(text) : text.length - Number(text.endsWith('\r'));
  }

  protected joined(text: string, more: string): string {
    if (text.length + more.length <= MAX_LINE_LENGTH) return text + more;
    throw new Fault(`a record is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
  }
}

class TerminatedSource extends StretchSource {
  override get guessStart(): RecordSource['guessStart'] {
    return this.lineEnd === '\n' ? (text) => text.indexOf('\0') + 1 || -1 : undefined;
  }

  protected override get findInBlock(): StretchSource['findInBlock'] {
    return this.isPlain ? findThroughNul : undefined;
  }

  protected override wholeEnding(): string {
    return this.around.choices.records === 'nul' ? '\0' : this.lineEnd;
  }

  protected read(): string | undefined {
    const terminator = this.around.choices.records === 'nul' ? '\0' : this.lineEnd;
    const text = this.readThrough(terminator);
    this.after = text.endsWith(terminator) ? terminator : '';
    return text === '' ? undefined : text.slice(0, text.length - this.after.length);
  }
}

class ParagraphSource extends StretchSource {
  override get guessStart(): RecordSource['guessStart'] {
    return this.lineEnd === '\n' ? (text) => text.search(AFTER_EMPTY_LINE) : undefined;
  }

  protected override get findInBlock(): StretchSource['findInBlock'] {
    return this.isPlain ? findParagraph : undefined;
  }

  override replaceBy(text: string, stdout: Output): void {
    const { around } = this;
    if (!around.choices.inPlace && around.lacksGap) stdout.write(this.lineEnd);
    super.replaceBy(text, stdout);
    around.lacksGap = this.linesIn(this.gap) <= 1;
  }

  protected override wholeEnding(): string {
    const ending = super.wholeEnding();
    return this.linesIn(ending) > 1 ? ending : ending + ending;
  }

  protected read(): string | undefined {
    let text = '';
    let line;
    while ((line = this.readLine()) !== '' && this.lengthOf(line) === 0) this.before += line;
    for (; this.lengthOf(line) > 0; line = this.readLine()) text = this.joined(text, line);
    if (text === '') return undefined;
    const length = this.lengthOf(text);
    this.after = text.slice(length) + line + (line && this.takeEmptyLines());
    return text.slice(0, length);
  }

  /** From a pipe, it takes only those that have come, so that the paragraph does not wait for the next. */
  private takeEmptyLines(): string {
    const { input } = this;
    for (let lines = ''; ;) {
      if (input.buffered < 2 && input.ready(0)) input.fill();
      const [empty] = (this.lineEnd === '\n' ? /^\r?\n/ : /^\r/).exec(input.peek(2)) ?? [];
      if (!empty) return lines;
      lines += input.take(empty.length);
    }
  }
}

class WholeSource extends StretchSource {
  private isRead = false;

  /** The text has its own last line end, but a count or the like needs one. */
  override replaceBy(text: string, stdout: Output, wasString: boolean): void {
    stdout.write(wasString ? text : `${text}\n`);
  }

  protected read(): string | undefined {
    const { input } = this;
    if (this.isRead) return undefined;
    this.isRead = true;
    let text = input.take(input.buffered);
    while (input.fill()) text = this.joined(text, input.take(input.buffered));
    return input.failure ? undefined : text;
  }
}

/** For `--start`. The lines before the first that matches are a record too. */
class StartedSource extends StretchSource {
  protected read(): string | undefined {
    const start = this.around.choices.start!;
    let text = this.readLine();
    if (text === '') return undefined;
    for (let line; (line = this.readLine()) !== ''; text = this.joined(text, line)) {
      if (!start.test(line.slice(0, this.lengthOf(line)))) continue;
      this.giveBack(line);
      break;
    }
    const length = this.lengthOf(text);
    this.after = text.slice(length);
    return text.slice(0, length);
  }

  /** Unless it came in several reads, it is still in the stream's buffer. */
  private giveBack(line: string): void {
    const { input } = this;
    if (this.lineEnd === '\n' || input.position >= line.length) input.position -= line.length;
    else input.unread(line);
  }
}

export function openStretches(input: Input, around: SourceContext, hasReturns: boolean): LineSource {
  const { records, start } = around.choices;
  if (start) return new StartedSource(input, around, hasReturns ? '\r' : '\n');
  const Source = records === 'paragraphs' ? ParagraphSource : records === 'whole' ? WholeSource : TerminatedSource;
  return new Source(input, around, hasReturns ? '\r' : '\n');
}
