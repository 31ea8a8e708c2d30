// A character is a byte, or in UTF-8 mode a code point. There a byte that belongs to no valid sequence stands for
// itself as a lone surrogate, which no valid sequence can yield.

const STRAY_BASE = 0xdc00;
export const LAST_CHARACTER = 0x10ffff;

export function isStrayByte(character: number): boolean {
  return character >= STRAY_BASE + 0x80 && character <= STRAY_BASE + 0xff;
}

/** How many bytes a character takes in UTF-8 mode. */
export function widthOf(character: number): number {
  if (character < 0x80 || isStrayByte(character)) return 1;
  return character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
}

/** The UTF-8 character that starts at `index`. */
export function characterAt(text: string, index: number): number {
  const lead = text.charCodeAt(index);
  if (lead < 0x80) return lead;
  const stray = STRAY_BASE + lead;
  if (lead < 0xc2 || lead > 0xf4) return stray;
  const width = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let character = lead & (0x7f >> width);
  for (let offset = 1; offset < width; offset++) {
    const byte = text.charCodeAt(index + offset);
    if ((byte & 0xc0) !== 0x80) return stray;
    character = (character << 6) | (byte & 0x3f);
  }
  const isSurrogate = character >= 0xd800 && character <= 0xdfff;
  return isSurrogate || character > LAST_CHARACTER || widthOf(character) !== width ? stray : character;
}

/** The UTF-8 character that ends at `index` and starts no earlier than `floor`. */
export function characterBefore(text: string, index: number, floor: number): number {
  for (let width = 2; width <= 4 && index - width >= floor; width++) {
    const character = characterAt(text, index - width);
    if (widthOf(character) === width) return character;
  }
  const byte = text.charCodeAt(index - 1);
  return byte < 0x80 ? byte : STRAY_BASE + byte;
}

/** The bytes that spell a character. */
export function bytesOf(character: number, utf8: boolean): string {
  if (!utf8 || widthOf(character) === 1) return String.fromCharCode(character & 0xff);
  return Buffer.from(String.fromCodePoint(character)).toString('latin1');
}
