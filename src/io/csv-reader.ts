/** CSV records from a stream. It waits for no more input than the record needs, and counts lines for messages. */
import { Fault } from '../os/fault';
import { checkSeparator, RecordScanner } from '../text/csv/scanner';
import type { Input } from './input';

const MAX_RECORD_MEGABYTES = 32;
const LONG_RECORD = 64 * 1024;
const PAUSE_MILLISECONDS = 50;

export class CsvReader {
  /** Where the last record starts. */
  line = 0;
  nextLine = 1;
  scanner = new RecordScanner(',');
  private separator = ',';

  constructor(readonly input: Input) {}

  separateBy(separator: string): void {
    if (separator === this.separator) return;
    this.scanner = new RecordScanner(checkSeparator(separator));
    this.separator = separator;
  }

  read(): string[] | undefined {
    const { input, scanner } = this;
    for (let isWhole = false; ; isWhole = !this.readMore()) {
      if (isWhole && input.buffered === 0) return undefined;
      const cells = scanner.scan(input.text, input.position, isWhole);
      if (scanner.problem) throw this.fault(scanner.problem, this.nextLine + scanner.innerLines);
      if (!cells) continue;
      input.position = scanner.end;
      this.line = this.nextLine;
      this.nextLine += scanner.innerLines + 1;
      return cells;
    }
  }

  /** False at the end. A long record is doubled, so that scanning it again and again stays linear. */
  readMore(): boolean {
    const { input } = this;
    const had = input.buffered;
    if (had > MAX_RECORD_MEGABYTES * 2 ** 20)
      throw this.fault(`a quote is not closed, or a record is longer than ${MAX_RECORD_MEGABYTES} MB`, this.nextLine);
    if (had < LONG_RECORD) input.fill();
    else {
      const wanted = Math.min(2 * had, MAX_RECORD_MEGABYTES * 2 ** 20);
      let text = input.take(had);
      while (input.fill()) {
        text += input.take(input.buffered);
        if (text.length > wanted || !input.ready(PAUSE_MILLISECONDS)) break;
      }
      input.unread(text);
    }
    if (input.failure) throw this.fault(input.failure, this.nextLine);
    return input.buffered > had;
  }

  fault(cause: string, line = this.line): Fault {
    return new Fault(`${this.input.name}:${line}: ${cause}`);
  }
}
