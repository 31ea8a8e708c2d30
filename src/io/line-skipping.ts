/** Passes over lines of input that a pattern cannot match. The last line of the input is never among them. */
import { descriptorCalls, SEEK } from '../os/descriptors';
import type { Pattern } from '../text/regex/pattern';
import { FileSearch } from './file-search';
import type { Input } from './input';

/** A shorter skip than this does not pay for the search. */
const WORTH_SKIPPING = 100;
const MOST_WAIVED = 63;
/** When matches are on average this many bytes apart, it is the file that is searched, and not the buffer. */
const SPARSE = 12 * 1024;
/** Enough for the line that a search of the file has found, usually. */
const SMALL_READ = 512;

export class LineSkipping {
  private waived = 0;
  private lastWaived = 0;
  /** A moving average of the bytes skipped at a time. */
  private distance = 0;
  private search: FileSearch | undefined;

  constructor(private readonly input: Input) {}

  /** Skips within what is buffered, and returns how many bytes. Where most lines match, it is left off for a while. */
  inBuffer({ landmark }: Pattern): number {
    if (landmark === null || this.waived-- > 0) return 0;
    const { input } = this;
    const { text, position } = input;
    landmark.lastIndex = position;
    const inLine = landmark.test(text) ? landmark.lastIndex - 1 : text.lastIndexOf('\n');
    const skipped = inLine <= position ? 0 : Math.max(0, text.lastIndexOf('\n', inLine - 1) + 1 - position);
    input.position += skipped;
    this.distance += (skipped - this.distance) / 8;
    this.waived = this.lastWaived = skipped > WORTH_SKIPPING ? 0 : Math.min(2 * this.lastWaived + 1, MOST_WAIVED);
    return skipped;
  }

  /** For a caller that need not count the lines. */
  anywhere(pattern: Pattern): void {
    if (this.distance < SPARSE || !this.inFile(pattern.requiredLiteral)) this.inBuffer(pattern);
  }

  private inFile(literal: string): boolean {
    const { input } = this;
    if (literal.length < 2 || literal.includes('\0') || !input.isPlainFile) return false;
    const { lseek } = descriptorCalls();
    const offset = lseek(input.fd, 0, SEEK.CUR) - input.buffered;
    if (offset < 0) return false;
    const next = (this.search ??= new FileSearch(input.fd)).nextLine(literal, offset);
    this.distance += (next - offset - this.distance) / 8;
    if (next - offset <= input.buffered) input.position += next - offset;
    else {
      input.position = input.text.length;
      lseek(input.fd, next, SEEK.SET);
      input.fill(SMALL_READ);
    }
    return true;
  }
}
