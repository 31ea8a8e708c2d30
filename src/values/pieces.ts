/** Cuts strings into lists. Filters do this for every line, so the list is built directly, with no array between. */
import { isSpace } from '../text/ascii';
import { borrowArea } from '../text/bytes';
import { characterAt, widthOf } from '../text/characters';
import { charactersOf, isAscii } from '../text/utf8-strings';
import { toList } from './lists';
import { type List, Pair } from './values';

/** The index of the first byte from `from` on that is one of the delimiters, or -1. */
function findDelimiter(text: string, delimiters: string, from: number): number {
  if (delimiters.length === 1) return text.indexOf(delimiters, from);
  for (let index = from; index < text.length; index++) {
    const byte = text.charCodeAt(index);
    for (let which = 0; which < delimiters.length; which++) if (delimiters.charCodeAt(which) === byte) return index;
  }
  return -1;
}

/** At most `limit` pieces, the last of which is the rest of the text. A limit of 0 is none. */
export function splitAt(delimiters: string, text: string, limit: number): List {
  const head = new Pair(null, null);
  let last = head;
  let start = 0;
  for (let count = 1; count !== limit; count++) {
    const end = findDelimiter(text, delimiters, start);
    if (end < 0) break;
    last = last.cdr = new Pair(text.slice(start, end), null);
    start = end + 1;
  }
  last.cdr = new Pair(text.slice(start), null);
  return head.cdr;
}

/** As `splitAt` and `splitBytes`, but by UTF-8 characters. */
export function splitByCharacters(delimiters: string, text: string, limit: number): List {
  if (delimiters === '' ? isAscii(text) : isAscii(delimiters))
    return delimiters === '' ? splitBytes(text, limit) : splitAt(delimiters, text, limit);
  const marks = new Set(charactersOf(delimiters));
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0, end; at < text.length && pieces.length + 1 !== limit; at = end) {
    end = at + widthOf(characterAt(text, at));
    if (marks.size === 0 ? end === text.length : !marks.has(text.slice(at, end))) continue;
    pieces.push(text.slice(start, marks.size === 0 ? end : at));
    start = end;
  }
  return toList(pieces, new Pair(text.slice(start), null));
}

/** One piece per byte, with `limit` as for `splitAt`. */
export function splitBytes(text: string, limit: number): List {
  if (text === '') return null;
  let index = Math.min(limit || text.length, text.length) - 1;
  let pieces = new Pair(text.slice(index), null);
  while (--index >= 0) pieces = new Pair(text[index], pieces);
  return pieces;
}

/** The runs of bytes that are not white space. */
export function splitWords(text: string): List {
  const { bytes } = borrowArea(text);
  let words: List = null;
  for (let index = text.length - 1; index >= 0; index--) {
    if (isSpace(bytes[index])) continue;
    const end = index + 1;
    while (--index >= 0 && !isSpace(bytes[index]));
    words = new Pair(text.slice(index + 1, end), words);
  }
  return words;
}
