/** Text that does not declare its encoding: UTF-8 if it is valid as that, and otherwise Windows-1252. */
import { isUtf8 } from 'node:buffer';
import { EncodingFault, recode } from '../encodings';

const LEGACY = 'windows-1252';
/** UTF-8's accented letters and punctuation, which as Windows-1252 would spell nothing that people write. */
const SURELY_UTF8 = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

export class UndeclaredText {
  /** Set by the first bytes that are not UTF-8. */
  encoding: string | undefined;
  private sawUtf8 = false;
  private readonly characters: Record<string, string> = {};

  /** The cells in UTF-8, or an `EncodingFault`. */
  decode(cells: string[]): string[] {
    const text = cells.join();
    if (!this.encoding) {
      if (isUtf8(Buffer.from(text, 'latin1'))) {
        this.sawUtf8 ||= /[\x80-\xff]/.test(text);
        return cells;
      }
    }
    if (this.sawUtf8 || SURELY_UTF8.test(text)) throw new EncodingFault('UTF-8 is mixed with bytes that are not UTF-8');
    this.encoding = LEGACY;
    return cells.map((cell) =>
      cell.replace(/[\x80-\xff]/g, (byte) => (this.characters[byte] ??= recode(LEGACY, 'utf-8', byte))),
    );
  }
}
