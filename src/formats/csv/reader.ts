/** CSV records from a stream. It waits for no more input than the record needs, and counts lines for messages. */
import type { Input } from '../../io/input';
import { Fault, InputFault } from '../../os/fault';
import { BadRecord } from '../records';
import { checkSeparator, RecordScanner, type ScanRules } from './scanner';

const MAX_RECORD_MEGABYTES = 32;
const LONG_RECORD = 64 * 1024;
const PAUSE_MILLISECONDS = 50;
const WHOLE_LINE = /[^\r\n]*(?:\n|\r\n|\r(?=[^]))/y;

/** Where the reader notes the line that the last record started on. */
export interface LineCounter {
  lineNumber: number;
  place(line: number): string;
  /** May refuse a record, which has then been passed. */
  checkText?(text: string, line: number): void;
}

export class CsvReader {
  scanner = new RecordScanner(',');
  /** If not undefined, the text of each record is added to it. */
  keptText: string | undefined = undefined;
  private separator = ',';
  /** The last record could not be cut into cells, and is still unread. */
  private isStuck = false;

  constructor(
    readonly input: Input,
    private readonly counter: LineCounter = { lineNumber: 0, place: (line) => `${input.name}:${line}` },
  ) {
    input.lineNumber();
  }

  /** The line that is to be read next. */
  get line(): number {
    return this.input.lineNumber();
  }

  scanWith(separator: string, rules?: ScanRules): void {
    if (separator === this.separator && !rules) return;
    this.scanner = new RecordScanner(checkSeparator(separator), rules);
    this.separator = separator;
  }

  read(): string[] | undefined {
    const { input, scanner, counter } = this;
    for (let isWhole = false; ; isWhole = !this.readMore()) {
      if (isWhole && input.buffered === 0) return undefined;
      const cells = scanner.scan(input.text, input.position, isWhole);
      if ((this.isStuck = scanner.problem !== undefined)) {
        const fix = scanner.isTabbed ? '; with --tsv, a quote is text' : '';
        throw this.bad(scanner.problem + fix, this.line + scanner.innerLines);
      }
      if (!cells) continue;
      const text = input.text.slice(input.position, scanner.end);
      counter.lineNumber = this.line;
      input.position = scanner.end;
      input.setLine(counter.lineNumber + scanner.innerLines + 1);
      if (cells.length > 0) counter.checkText?.(text, counter.lineNumber);
      if (this.keptText !== undefined) this.keptText += text;
      return cells;
    }
  }

  /** A record whose quotes are wrong has no known end, so only its first line is passed. */
  skipBad(): boolean {
    if (this.isStuck) this.countReturnsIn(this.takeLine());
    return true;
  }

  /** Whether anything is left to read, and starts so. The prefix is at most one byte. */
  startsWith(prefix: string): boolean {
    return (this.input.buffered > 0 || this.readMore()) && this.input.peek(prefix.length) === prefix;
  }

  /** The next line with its end, whatever it holds. */
  takeLine(): string {
    const { input } = this;
    do {
      WHOLE_LINE.lastIndex = input.position;
      if (WHOLE_LINE.test(input.text)) return input.take(WHOLE_LINE.lastIndex - input.position);
    } while (this.readMore());
    return input.take(input.buffered);
  }

  /** For text that has been passed. The stream counts only the lines that end in LF. */
  countReturnsIn(text: string): void {
    this.input.setLine(this.line + (text.match(/\r(?!\n)/g)?.length ?? 0));
  }

  /** False at the end. A long record is doubled, so that scanning it again and again stays linear. */
  readMore(): boolean {
    const { input } = this;
    const had = input.buffered;
    const limit = MAX_RECORD_MEGABYTES * 2 ** 20;
    if (had > limit) throw this.tooLong();
    const wanted = had < LONG_RECORD ? had : Math.min(2 * had, limit);
    while (input.fill() && input.buffered <= wanted && input.ready(PAUSE_MILLISECONDS));
    if (input.failure) throw this.fault(input.failure);
    return input.buffered > had;
  }

  /** While the header is being sought, whole records may lie before the long one. */
  private tooLong(): Fault {
    const { input, scanner } = this;
    let { line } = this;
    for (let at = input.position; scanner.scan(input.text, at, false); at = scanner.end) line += scanner.innerLines + 1;
    return this.fault(`a quote is not closed, or a record is longer than ${MAX_RECORD_MEGABYTES} MB`, line);
  }

  fault(cause: string, line = this.line): Fault {
    return new InputFault(this.counter.place(line), cause);
  }

  bad(cause: string, line = this.counter.lineNumber): BadRecord {
    return new BadRecord(this.counter.place(line), cause);
  }
}
