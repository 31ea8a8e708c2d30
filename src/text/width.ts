/** Text as it takes room on a screen. Nothing that a terminal would obey gets through. */
import { terminalCalls } from '../os/terminal';
import { characterAt, isStrayByte, widthOf } from './characters';

export interface Glyph {
  /** The bytes that it stands for in the text. */
  readonly length: number;
  /** What to send to the terminal. */
  readonly shown: string;
  readonly width: number;
}

const TAB = 9;

/** The character at `index`, when it comes at a screen column. */
export function glyphAt(text: string, index: number, column: number, tabStop: number): Glyph {
  const character = characterAt(text, index);
  const length = widthOf(character);
  const plain = (shown: string): Glyph => ({ length, shown, width: shown.length });
  if (character === TAB) return plain(' '.repeat(tabStop - (column % tabStop)));
  if (character < 0x20 || character === 0x7f) return plain(`^${String.fromCharCode(character ^ 0x40)}`);
  if (character < 0x7f) return plain(text[index]);
  if (character < 0xa0 || isStrayByte(character)) return plain(`<${(character & 0xff).toString(16).toUpperCase()}>`);
  const width = terminalCalls().wcwidth(character);
  return { length, shown: text.slice(index, index + length), width: width < 0 ? 1 : width };
}

/** The part of a line that lies in `width` columns from `left`. A wide character that is cut becomes blanks. */
export function printable(text: string, left = 0, width = Infinity, tabStop = 8): string {
  const right = left + width;
  let shown = '';
  for (let index = 0, column = 0; index < text.length && column <= right;) {
    const glyph = glyphAt(text, index, column, tabStop);
    const [from, to] = [Math.max(left - column, 0), Math.min(right - column, glyph.width)];
    if (column >= left && to === glyph.width) shown += glyph.shown;
    else if (to > from)
      shown += glyph.shown.length === glyph.width ? glyph.shown.slice(from, to) : ' '.repeat(to - from);
    index += glyph.length;
    column += glyph.width;
  }
  return shown;
}
