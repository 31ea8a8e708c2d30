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

const knownColumns = new Map<number, number>();

function columnsOfCharacter(character: number): number {
  let columns = knownColumns.get(character);
  if (columns === undefined) knownColumns.set(character, (columns = Math.abs(terminalCalls().wcwidth(character))));
  return columns;
}

/** The character at `index`, when it comes at a screen column. */
export function glyphAt(text: string, index: number, column: number, tabStop: number): Glyph {
  const character = characterAt(text, index);
  const length = widthOf(character);
  const plain = (shown: string): Glyph => ({ length, shown, width: shown.length });
  if (character === TAB) return plain(' '.repeat(tabStop - (column % tabStop)));
  if (character < 0x20 || character === 0x7f) return plain(`^${String.fromCharCode(character ^ 0x40)}`);
  if (character < 0x7f) return plain(text[index]);
  if (character < 0xa0 || isStrayByte(character)) return plain(`<${(character & 0xff).toString(16).toUpperCase()}>`);
  return { length, shown: text.slice(index, index + length), width: columnsOfCharacter(character) };
}

/** How many columns it takes as it is. A control character, or a byte that is not UTF-8, counts as one. */
export function columnsOf(text: string): number {
  let columns = 0;
  for (let index = 0, character; index < text.length; index += widthOf(character)) {
    character = characterAt(text, index);
    columns += character < 0xa0 || isStrayByte(character) ? 1 : columnsOfCharacter(character);
  }
  return columns;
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
