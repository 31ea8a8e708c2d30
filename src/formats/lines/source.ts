/** Plain lines, the simplest kind of record. */
import type { Input } from '../../io/input';
import type { Output } from '../../io/output';
import { lengthWithoutEnding } from '../../text/fields';
import { found, span } from '../../text/spans/arena';
import { endOfLine } from '../../text/spans/reading';
import type { RecordSource, RecordWriter, SourceContext, WriterTarget } from '../records';
import { lengthOfFirstEnding } from './line-ends';

const NEWLINE = 10;
const RETURN = 13;
/** By their length. */
const ENDINGS = ['', '\n', '\r\n'];

export class LineSource implements RecordSource {
  readonly hasRows = false;
  lineNumber = 0;
  /** The current line, or undefined if it is the span from `start` to `end`. */
  text: string | undefined = '';
  protected start = 0;
  protected end = 0;
  /** How long its line end is. */
  private ending = 0;
  /** That of a last line which has none. It goes by the first line, which every core sees. */
  private readonly addedEnding: number;

  constructor(
    readonly input: Input,
    protected readonly around: SourceContext,
  ) {
    input.setLine(1);
    this.addedEnding = around.choices.isReordered || around.isFollowed ? lengthOfFirstEnding(input) : 0;
  }

  next(): boolean {
    const number = this.input.lineNumber();
    const whole = this.input.readLine();
    if (whole === '') return false;
    const length = lengthWithoutEnding(whole);
    this.ending = whole.length - length || this.addedEnding;
    this.text = whole.slice(0, length);
    this.noteLine(number);
    return true;
  }

  nextInBlock(): boolean {
    const number = this.input.lineNumber();
    return this.input.takeLineSpan() !== undefined && this.takeFound(number);
  }

  nextInAnyBlock(): boolean {
    const number = this.input.lineNumber();
    return this.input.readLineSpan() ? this.takeFound(number) : this.next();
  }

  heldLine(): true | string {
    return this.text ?? span(this.start, this.end);
  }

  heldRow(): null {
    return null;
  }

  get guessStart(): RecordSource['guessStart'] {
    return (text) => text.indexOf('\n') + 1 || -1;
  }

  /** The stream, if each of its lines is a record. */
  get lines(): Input | undefined {
    return this.input;
  }

  /** Passes over most of the lines that are left in the block, if they are records. Returns how many. */
  passBlock(): number {
    return this.lines?.isInBlock ? this.input.skipLinesBefore(Infinity) : 0;
  }

  writer(destination: WriterTarget, mirrors: boolean): RecordWriter {
    return new (require('./writer') as typeof import('./writer')).FieldWriter(destination, mirrors);
  }

  /** A text with what lies around the current record. */
  withEnding(text: string): string {
    return text + ENDINGS[this.ending];
  }

  /** Writes the text of a value in place of the current line. */
  replaceBy(text: string, stdout: Output, _wasString: boolean): void {
    stdout.write(text);
    stdout.write(ENDINGS[this.ending]);
  }

  /** As `replaceBy`. False leaves it to that. */
  replaceBySpan(_start: number, _end: number, _stdout: Output): boolean {
    return false;
  }

  /** For a line loop, which has written the rest of the record. */
  endAmongSpans(stdout: Output): void {
    if (this.ending === 2) stdout.writeByte(RETURN);
    if (this.ending > 0) stdout.writeByte(NEWLINE);
  }

  /** The stream keeps the count, since the program may read from it too. */
  private noteLine(number: number): void {
    this.lineNumber = number;
    this.input.setLine(number + 1);
  }

  private takeFound(number: number): true {
    this.text = undefined;
    this.start = found.start;
    this.end = endOfLine(found.start, found.end);
    this.ending = found.end - this.end;
    this.noteLine(number);
    return true;
  }
}

class LinesAmongComments extends LineSource {
  override get lines(): undefined {
    return undefined;
  }

  override next(): boolean {
    while (super.next()) {
      if (!this.text!.startsWith(this.around.choices.comment!)) return true;
      this.around.passOver(this.withEnding(this.text!));
    }
    return false;
  }

  override nextInBlock(): boolean {
    return false;
  }

  override nextInAnyBlock(): boolean {
    return this.next();
  }
}

export function openLines(input: Input, around: SourceContext): LineSource {
  return new (around.choices.comment === undefined ? LineSource : LinesAmongComments)(input, around);
}
