/** Cells as they take room on a screen. The widths are the C library's, which terminals go by too. */
import { toBytes } from '../../os/process';
import { visible } from '../../syntax/printer';
import { glyphAt, printable } from '../../text/width';

export const ELLIPSIS = toBytes('…');

export interface AlignedCell {
  readonly shown: string;
  readonly width: number;
}

export function measured(text: string): AlignedCell {
  if (!/[^ -~]/.test(text)) return { shown: text, width: text.length };
  const harmless = visible(text);
  let [shown, width] = ['', 0];
  for (let index = 0; index < harmless.length;) {
    const glyph = glyphAt(harmless, index, width, 1);
    shown += glyph.shown;
    width += glyph.width;
    index += glyph.length;
  }
  return { shown, width };
}

/** Padded or cut to a width. */
export function fitted({ shown, width }: AlignedCell, room: number, isOnRight = false): string {
  if (width > room) return printable(shown, 0, room - 1) + ELLIPSIS;
  return isOnRight ? ' '.repeat(room - width) + shown : shown + ' '.repeat(room - width);
}
