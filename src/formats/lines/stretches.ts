/** Records of text that are not lines: those that end at a NUL, paragraphs, and whole files. */
import { countNewlines, type Input, MAX_LINE_LENGTH } from '../../io/input';
import type { Output } from '../../io/output';
import { Fault } from '../../os/fault';
import { lengthWithoutEnding } from '../../text/fields';
import type { Surroundings } from '../records';
import { LineSource } from './source';

/** The runs whose last paragraph ended with its file, so that the next one needs an empty line before it. */
const lacksGap = new WeakSet<Surroundings>();

abstract class StretchSource extends LineSource {
  /** What `-p` writes before and after the value. */
  protected before = '';
  protected after = '';

  override next(): boolean {
    const { comment } = this.around.choices;
    do {
      const number = this.input.lineNumber();
      this.before = '';
      const text = this.read();
      if (text === undefined) return false;
      this.text = text;
      this.lineNumber = number + countNewlines(this.before);
    } while (comment !== undefined && this.text.startsWith(comment));
    return true;
  }

  override nextInBlock(): boolean {
    return false;
  }

  override nextInAnyBlock(): boolean {
    return this.next();
  }

  override divide(): undefined {
    return undefined;
  }

  override replaceBy(text: string, stdout: Output, _wasString?: boolean): void {
    stdout.write(this.before + text);
    stdout.write(this.after);
  }

  /** Undefined at the end. */
  protected abstract read(): string | undefined;

  protected joined(text: string, more: string): string {
    if (text.length + more.length <= MAX_LINE_LENGTH) return text + more;
    throw new Fault(`a record is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
  }
}

class NulSource extends StretchSource {
  protected read(): string | undefined {
    const { input } = this;
    for (let text = ''; ;) {
      const end = input.text.indexOf('\0', input.position);
      text = this.joined(text, input.take(end < 0 ? input.buffered : end - input.position));
      this.after = end < 0 ? '' : input.take(1);
      if (end >= 0) return text;
      if (!input.fill()) return text || undefined;
    }
  }
}

class ParagraphSource extends StretchSource {
  override replaceBy(text: string, stdout: Output): void {
    const { around } = this;
    if (!around.choices.inPlace && lacksGap.has(around)) stdout.write('\n');
    super.replaceBy(text, stdout);
    if (countNewlines(this.after) > 1) lacksGap.delete(around);
    else lacksGap.add(around);
  }

  protected read(): string | undefined {
    const { input } = this;
    let text = '';
    let line;
    while ((line = input.readLine()) !== '' && lengthWithoutEnding(line) === 0) this.before += line;
    if (this.lineNumber === 0 && this.before === '') this.inspectFirstLine(line);
    for (; lengthWithoutEnding(line) > 0; line = input.readLine()) text = this.joined(text, line);
    if (text === '') return undefined;
    const length = lengthWithoutEnding(text);
    this.after = text.slice(length) + line + (line && this.takeEmptyLines());
    return text.slice(0, length);
  }

  /** From a pipe, it takes only those that have come, so that the paragraph does not wait for the next. */
  private takeEmptyLines(): string {
    const { input } = this;
    for (let lines = ''; ;) {
      if (input.buffered < 2 && input.ready(0)) input.fill();
      const [empty] = /^\r?\n/.exec(input.peek(2)) ?? [];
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

export function openStretches(input: Input, around: Surroundings): LineSource {
  return new { nul: NulSource, paragraphs: ParagraphSource, whole: WholeSource }[around.choices.records!](
    input,
    around,
  );
}
