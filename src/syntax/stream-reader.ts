/** Reads forms from a stream, taking each as soon as it closes and leaving the rest for others to read. */
import type { Input } from '../io/input';
import { countCharacters } from '../text/utf8-strings';
import { Pair, type Value } from '../values/values';
import type { Place } from './place';
import { Reader, type ReaderOptions, SyntaxFault } from './reader';

export class StreamReader {
  /** Where the last form began. */
  place: Place | undefined;
  private line = 1;
  private indent = 0;

  constructor(
    private readonly input: Input,
    private readonly options?: ReaderOptions,
    private modern?: boolean,
  ) {}

  /** The next form, or undefined at the end. After a syntax error, reading goes on from the next line. */
  read(): Value | undefined {
    for (let ended = false; ; ended = !this.readMore()) {
      const text = this.input.text.slice(this.input.position);
      const { line: firstLine, indent: firstIndent, modern } = this;
      const reader = new Reader({ name: this.input.name, text, firstLine, firstIndent, modern }, 0, this.options);
      try {
        const form = reader.read();
        const closed =
          typeof form === 'string' || form === null || (form instanceof Pair && /[)"`]/.test(text[reader.offset - 1]));
        if (!ended && !closed && reader.offset === text.length) continue;
        this.place = reader.place;
        this.modern = reader.source.modern;
        this.consume(reader.offset);
        return form;
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
        if (error.incomplete && !ended) continue;
        this.consume((!error.incomplete && text.indexOf('\n', reader.offset) + 1) || text.length);
        throw error;
      }
    }
  }

  private consume(count: number): void {
    const lines = this.input.take(count).split('\n');
    this.line += lines.length - 1;
    this.indent = (lines.length > 1 ? 0 : this.indent) + countCharacters(lines[lines.length - 1]);
  }

  /** Doubles the text if that much is there, so that a huge form is not parsed again for every chunk. */
  private readMore(): boolean {
    const wanted = 2 * this.input.buffered;
    if (!this.input.fill()) return false;
    while (this.input.buffered < wanted && this.input.ready(20) && this.input.fill());
    return true;
  }
}
