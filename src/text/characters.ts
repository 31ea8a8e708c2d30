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

/** Decodes a sequence from its first byte and the three that follow, of which any beyond the text are given as 0. */
function decode(lead: number, second: number, third: number, fourth: number): number {
  const stray = STRAY_BASE + lead;
  if (lead < 0xc2 || lead > 0xf4 || (second & 0xc0) !== 0x80) return stray;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | (second & 0x3f);
  if ((third & 0xc0) !== 0x80) return stray;
  const rest = ((second & 0x3f) << 6) | (third & 0x3f);
  if (lead < 0xf0) {
    const character = ((lead & 0x0f) << 12) | rest;
    return character < 0x800 || (character >= 0xd800 && character <= 0xdfff) ? stray : character;
  }
  const character = ((lead & 0x07) << 18) | (rest << 6) | (fourth & 0x3f);
  return (fourth & 0xc0) !== 0x80 || character < 0x10000 || character > LAST_CHARACTER ? stray : character;
}

/** The UTF-8 character that starts at `index`. */
export function characterAt(text: string, index: number): number {
  const lead = text.charCodeAt(index);
  if (lead < 0x80) return lead;
  return decode(lead, text.charCodeAt(index + 1) | 0, text.charCodeAt(index + 2) | 0, text.charCodeAt(index + 3) | 0);
}

/** As `characterAt`, in bytes that stop at `end`. */
export function characterIn(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const left = end - at;
  return decode(lead, left > 1 ? bytes[at + 1] : 0, left > 2 ? bytes[at + 2] : 0, left > 3 ? bytes[at + 3] : 0);
}

/** The UTF-8 character that ends at `end` and starts no earlier than `floor`. */
export function characterBefore(bytes: Uint8Array, end: number, floor: number): number {
  const byte = bytes[end - 1];
  if (byte < 0x80) return byte;
  for (let width = 2; width <= 4 && end - width >= floor; width++) {
    const character = characterIn(bytes, end - width, end);
    if (widthOf(character) === width) return character;
  }
  return STRAY_BASE + byte;
}

/** A place at or just before `at` that is not inside a UTF-8 character, given that `floor` is not. */
export function startOfCharacter(bytes: Uint8Array, at: number, floor: number): number {
  for (let start = at; start >= floor && start > at - 4; start--) if ((bytes[start] & 0xc0) !== 0x80) return start;
  return at;
}

/** The bytes that spell a character. */
export function bytesOfCharacter(character: number, utf8: boolean): string {
  if (!utf8 || widthOf(character) === 1) return String.fromCharCode(character & 0xff);
  return Buffer.from(String.fromCodePoint(character)).toString('latin1');
}

/** The index that lies `count` characters after another, or the end of the text. */
export function skipCharacters(text: string, index: number, count: number): number {
  for (; count > 0 && index < text.length; count--) index += widthOf(characterAt(text, index));
  return index;
}

/** The offset of the first byte that is no part of a UTF-8 character, or -1. */
export function firstInvalidIn(text: string): number {
  for (let at = text.search(/[\x80-\xff]/), character; at >= 0 && at < text.length; at += widthOf(character))
    if (isStrayByte((character = characterAt(text, at)))) return at;
  return -1;
}
