/**
 * Changes the case of a span's letters in every script. Most text goes through one table, by two bytes at a time, with no
 * branch on the width of a character.
 */
import { type Area, borrowArea } from '../bytes';
import { bytesOfCharacter, characterIn, isStrayByte, widthOf } from '../characters';
import { changeCase, isAscii } from '../utf8-strings';
import { area, SCRATCH_END } from './arena';
import { isKnownAscii } from './characters';
import { lettersInCase, NO_ROOM, putInCase } from './scratch';

/** Its lower case depends on its place in the word. */
const CAPITAL_SIGMA = 0x3a3;
/** No change of case makes a character longer than this many times its size. */
const MOST_GROWTH = 3;
const UNSURE = -1;
const HIGH_BITS = 0x80808080 | 0;
/** After a character beyond ASCII there are often more, so this many bytes go through the table. */
const STRETCH = 8;
/** Such a text and its result fit in the area that is borrowed. */
const LONGEST_BY_TABLE = 4096;

/** Up to three bytes, with their count in the top byte. */
function packed(text: string): number {
  return [...text].reduce((all, byte, at) => all | (byte.charCodeAt(0) << (8 * at)), text.length << 24);
}

/** The entries of both tables are packed, and are 0 until they are asked for. */
class Case {
  /** By the next two bytes: what replaces the first or both, if that is as long. */
  readonly pairs = new Int32Array(0x10000);
  readonly characters = new Int32Array(0x10000);

  constructor(private readonly upper: boolean) {}

  ofPair(pair: number): number {
    const [lead, second] = [pair & 0xff, pair >> 8];
    const first = String.fromCharCode(lead);
    if (lead < 0xc2 || (second & 0xc0) !== 0x80) return packed(changeCase(first, this.upper));
    if (lead < 0xe0) {
      const changed = this.ofCharacter(((lead & 0x1f) << 6) | (second & 0x3f));
      return changed >> 24 === 2 ? changed : UNSURE;
    }
    const start = first + String.fromCharCode(second);
    const endings = Array.from({ length: 64 }, (_, low) => start + String.fromCharCode(0x80 | low)).join('');
    const hasNoCase = lead < 0xf0 ? changeCase(endings, this.upper) === endings : start === '\xf0\x9f';
    return hasNoCase ? packed(start) : UNSURE;
  }

  ofCharacter(character: number): number {
    if (character > 0xffff || character === CAPITAL_SIGMA) return UNSURE;
    const changed = changeCase(bytesOfCharacter(character, true), this.upper);
    return changed.length > 3 ? UNSURE : packed(changed);
  }
}

const cases: Case[] = [];

/** As `putInCase`, for all letters. NO_ROOM also leaves the few that have longer rules to `changeCase`. */
export function putCharactersInCase(at: number, start: number, end: number, upper: boolean): number {
  if (isKnownAscii(end)) return putInCase(at, start, end, upper);
  return at + MOST_GROWTH * (end - start) > SCRATCH_END ? NO_ROOM : putChanged(area, start, end, at, upper);
}

/** As `changeCase`, which is slow for a short text beyond ASCII. */
export function textInCase(text: string, upper: boolean): string {
  if (text.length > LONGEST_BY_TABLE || isAscii(text)) return changeCase(text, upper);
  const room = borrowArea(text);
  const end = putChanged(room, 0, text.length, text.length + 4, upper);
  return end === NO_ROOM ? changeCase(text, upper) : room.bytes.latin1Slice(text.length + 4, end);
}

function putChanged({ bytes, view }: Area, start: number, end: number, at: number, upper: boolean): number {
  const wanted = (cases[Number(upper)] ??= new Case(upper));
  const { pairs, characters } = wanted;
  for (let nextLook = start; start < end;) {
    if (start >= nextLook) {
      for (let word; start < end && ((word = view.getInt32(start, true)) & HIGH_BITS) === 0; start += 4, at += 4)
        view.setInt32(at, lettersInCase(word, upper), true);
      if (start >= end) return at - (start - end);
      nextLook = start + STRETCH;
    }
    const pair = start + 1 < end ? view.getUint16(start, true) : bytes[start];
    let changed = (pairs[pair] ||= wanted.ofPair(pair));
    if (changed === UNSURE) {
      const character = characterIn(bytes, start, end);
      if (character > 0xffff || isStrayByte(character)) return NO_ROOM;
      if ((changed = characters[character] ||= wanted.ofCharacter(character)) === UNSURE) return NO_ROOM;
      start += widthOf(character);
    } else start += changed >> 24;
    view.setInt32(at, changed, true);
    at += changed >> 24;
  }
  return at;
}
