/**
 * Short texts that a line loop has pushed onto a stack, kept as bytes until the program asks for them. A million strings
 * cost the collector more than reading their file does, and a statistic needs only their numbers.
 */
import { allocateArea, type Area, copyBytes, copyText, sizeOf } from '../text/bytes';
import { area } from '../text/spans/arena';

/** Each comes after a byte that has its length and this bit, so that it is no control character. */
export const LENGTH_MARK = 0x80;
export const LONGEST_IN_RUN = LENGTH_MARK - 1;
const LARGEST_RUN = 256 * 1024 * 1024;

export class TextRun {
  store: Area = allocateArea(1024);
  used = 0;
  count = 0;

  get isFull(): boolean {
    return this.used > LARGEST_RUN;
  }

  /** All that it holds, as `addRun` takes it. */
  get whole(): string {
    return this.store.bytes.latin1Slice(0, this.used);
  }

  addSpan(start: number, end: number): void {
    this.used = copyBytes(area, start, end, this.reserve(end - start + 1), this.begin(end - start));
  }

  addText(text: string): void {
    this.used = copyText(text, this.reserve(text.length + 1).bytes, this.begin(text.length));
  }

  addRun(whole: string, count: number): void {
    this.used = copyText(whole, this.reserve(whole.length).bytes, this.used);
    this.count += count;
  }

  spellInto(texts: { push(text: string): unknown }): void {
    const { whole, used } = this;
    const { bytes } = this.store;
    for (let at = 0; at < used;) texts.push(whole.slice(at + 1, (at += 1 + bytes[at] - LENGTH_MARK)));
  }

  private begin(length: number): number {
    this.count++;
    this.store.bytes[this.used] = LENGTH_MARK + length;
    return this.used + 1;
  }

  private reserve(length: number): Area {
    const old = this.store;
    if (this.used + length > sizeOf(old))
      copyBytes(old, 0, this.used, (this.store = allocateArea(2 * (this.used + length))), 0);
    return this.store;
  }
}
