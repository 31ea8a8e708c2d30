/** Byte strings measured and changed by UTF-8 characters. A byte that belongs to no valid sequence is one of its own. */
import { characterAt, isStrayByte, skipCharacters, widthOf } from './characters';

const HIGH_BYTE = /[\x80-\xff]/;
/** Up to this far into a text, counting from its start is quicker than finding its ruler. */
const NEAR = 64;

export function isAscii(text: string): boolean {
  return !HIGH_BYTE.test(text);
}

function widthBefore(text: string, end: number): number {
  for (let width = 2; width <= 4 && width <= end; width++)
    if (widthOf(characterAt(text, end - width)) === width) return width;
  return 1;
}

/** Remembers how far a long text has been measured, so that a loop over its characters takes linear time. */
class Ruler {
  /** A character's index and its offset. */
  private index = 0;
  private offset = 0;
  /** So many bytes at the start are known to be ASCII. */
  private plain = 0;
  private count: number | undefined = undefined;

  constructor(readonly text: string) {}

  get length(): number {
    return (this.count ??= this.indexAt(this.text.length));
  }

  offsetOf(index: number): number {
    if (this.reachesPlainly(index)) return Math.min(index, this.text.length);
    if (this.index - index > index - this.plain) this.index = this.offset = this.plain;
    while (this.index > index) this.stepBack();
    while (this.index < index && this.offset < this.text.length) this.stepOn();
    return this.offset;
  }

  indexAt(offset: number): number {
    if (this.reachesPlainly(offset)) return offset;
    if (this.offset - offset > offset - this.plain) this.index = this.offset = this.plain;
    while (this.offset > offset) this.stepBack();
    while (this.offset < offset) this.stepOn();
    return this.index;
  }

  private reachesPlainly(end: number): boolean {
    const { text, plain } = this;
    if (end > plain && text.charCodeAt(plain) < 0x80) {
      const stretch = text.slice(plain, Math.max(end, 2 * plain));
      const high = stretch.search(HIGH_BYTE);
      this.index = this.offset = this.plain += high < 0 ? stretch.length : high;
    }
    return end <= this.plain || this.plain === text.length;
  }

  private stepOn(): void {
    this.offset += widthOf(characterAt(this.text, this.offset));
    this.index++;
  }

  private stepBack(): void {
    this.offset -= widthBefore(this.text, this.offset);
    this.index--;
  }
}

/** A loop may well go through two texts side by side. */
let rulers = [new Ruler(''), new Ruler('')];

function rulerFor(text: string): Ruler {
  const [last, other] = rulers;
  if (last.text !== text) rulers = [other.text === text ? other : new Ruler(text), last];
  return rulers[0];
}

/** How many characters start before an offset. */
export function indexAtOffset(text: string, offset: number): number {
  if (offset > NEAR) return rulerFor(text).indexAt(offset);
  let count = 0;
  for (let at = 0; at < offset; at += widthOf(characterAt(text, at))) count++;
  return count;
}

export function countCharacters(text: string): number {
  return isShortAscii(text) ? text.length : rulerFor(text).length;
}

function isShortAscii(text: string): boolean {
  if (text.length > NEAR / 4) return text.length <= 4 * NEAR && isAscii(text);
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= text.charCodeAt(at);
  return bits < 0x80;
}

/** Where the character with an index starts, or else the end of the text. */
export function offsetOfIndex(text: string, index: number): number {
  return index > NEAR ? rulerFor(text).offsetOf(index) : skipCharacters(text, 0, index);
}

/** A length of 0 takes all the rest. */
export function sliceCharacters(text: string, start: number, length: number): string {
  const from = offsetOfIndex(text, start);
  if (length === 0) return text.slice(from);
  return text.slice(from, length > NEAR ? offsetOfIndex(text, start + length) : skipCharacters(text, from, length));
}

export function findCharacters(text: string, part: string, from: number): number {
  const start = offsetOfIndex(text, from);
  if (start === text.length && from > countCharacters(text)) return -1;
  const offset = text.indexOf(part, start);
  return offset < 0 ? offset : indexAtOffset(text, offset);
}

export function chopCharacter(text: string): string {
  return text.slice(0, text.length - widthBefore(text, text.length));
}

export function charactersOf(text: string): string[] {
  const characters: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + widthOf(characterAt(text, start));
    characters.push(text.slice(start, end));
  }
  return characters;
}

export function reverseCharacters(text: string): string {
  const reversed = Buffer.allocUnsafe(text.length);
  for (let start = 0, width; start < text.length; start += width) {
    width = widthOf(characterAt(text, start));
    for (let at = 0; at < width; at++) reversed[text.length - start - width + at] = text.charCodeAt(start + at);
  }
  return reversed.toString('latin1');
}

/** Converts whole runs of valid text, since the case of a letter can depend on its neighbours. */
export function changeCase(text: string, upper: boolean): string {
  const convert = (unicode: string): string => (upper ? unicode.toUpperCase() : unicode.toLowerCase());
  if (isAscii(text)) return convert(text);
  const convertRun = (run: string): string =>
    Buffer.from(convert(Buffer.from(run, 'latin1').toString())).toString('latin1');
  let result = '';
  let start = 0;
  for (let index = 0, character; index < text.length; index += widthOf(character)) {
    if (!isStrayByte((character = characterAt(text, index)))) continue;
    result += convertRun(text.slice(start, index)) + text[index];
    start = index + 1;
  }
  return result + convertRun(text.slice(start));
}

/** Changes only the first letter that is in the other case. */
export function changeFirstCase(text: string, upper: boolean): string {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + widthOf(characterAt(text, start));
    const changed = changeCase(text.slice(start, end), upper);
    if (changed !== text.slice(start, end)) return text.slice(0, start) + changed + text.slice(end);
  }
  return text;
}
