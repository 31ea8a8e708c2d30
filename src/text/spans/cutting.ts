/** Cuts a span into a list of pieces. Each function gives undefined if the arena has no room for them. */
import { kernels } from '../../os/kernels';
import { isSpace } from '../ascii';
import { arena, bounds, bytes, pieces, span } from './arena';
import { BlockIndex } from './block-index';
import { findText } from './reading';

export type Cut = false | null | undefined;

const SPACE = 32;
const TAB = 9;

const byteIndexes = new Array<BlockIndex | undefined>(256).fill(undefined);
const wordIndex = (allSpace: number): BlockIndex =>
  new BlockIndex((entries) => kernels().find_word_edges(bytes, 0, arena.filled, allSpace, entries));
const blankEdges = wordIndex(0);
const spaceEdges = wordIndex(1);

export const indexOfByte = (byte: number): BlockIndex => byteIndexes[byte] ?? newByteIndex(byte);

function newByteIndex(byte: number): BlockIndex {
  return (byteIndexes[byte] = new BlockIndex((entries) => kernels().find_byte(bytes, 0, arena.filled, byte, entries)));
}

/** Takes the bounds that have been stored, up to `end`, as the result. */
export function finishCut(end: number): Cut {
  const first = arena.boundsUsed;
  arena.boundsUsed = end;
  return pieces(first, end);
}

/** At each occurrence of a separator that is not empty. */
export function cutAt(start: number, end: number, separator: string): Cut {
  if (!arena.hasBoundsFor(end - start + 1)) return undefined;
  const index = indexOfByte(separator.charCodeAt(0));
  if (separator.length > 1 || !index.covers(end)) return cutBySearching(start, end, separator);
  const { entries } = index;
  const to = bounds;
  let used = arena.boundsUsed;
  let at = index.seek(start);
  to[used++] = start;
  for (let stop = entries[at]; stop < end; stop = entries[++at]) {
    to[used++] = stop;
    to[used++] = stop + 1;
  }
  to[used++] = end;
  index.cursor = at;
  return finishCut(used);
}

function cutBySearching(start: number, end: number, separator: string): Cut {
  let used = arena.boundsUsed;
  bounds[used++] = start;
  for (let at = start; (at = findText(at, end, separator)) >= 0;) {
    bounds[used++] = at;
    bounds[used++] = at += separator.length;
  }
  bounds[used++] = end;
  return finishCut(used);
}

/** At each byte that is one of the delimiters, into at most `limit` pieces unless that is 0. */
export function cutAtAny(start: number, end: number, delimiters: string, limit: number): Cut {
  if (!arena.hasBoundsFor(end - start + 1)) return undefined;
  let used = arena.boundsUsed;
  bounds[used++] = start;
  for (let at = start, count = 1; at < end && count !== limit; at++) {
    let which = 0;
    while (which < delimiters.length && delimiters.charCodeAt(which) !== bytes[at]) which++;
    if (which === delimiters.length) continue;
    bounds[used++] = at;
    bounds[used++] = at + 1;
    count++;
  }
  bounds[used++] = end;
  return finishCut(used);
}

/**
 * Into the runs of what is not blank. A blank is a space or a tab, or with `allSpace` any white space. Without that,
 * a line's span must not end in its newline, which the index takes for a blank.
 */
export function cutWords(start: number, end: number, allSpace: boolean): Cut {
  if (!arena.hasBoundsFor(end - start + 1)) return undefined;
  const index = allSpace ? spaceEdges : blankEdges;
  const mayHoldNewline = !allSpace && arena.hasMultilineRecords;
  if (start === end || mayHoldNewline || !index.covers(end)) return cutWordsByLooking(start, end, allSpace);
  const { entries } = index;
  const to = bounds;
  const first = arena.boundsUsed;
  let used = first;
  let at = index.seek(start + 1) & ~1;
  for (let edge = entries[at]; edge < end; edge = entries[(at += 2)]) {
    to[used++] = edge;
    to[used++] = entries[at + 1];
  }
  index.cursor = at;
  if (used === first) return null;
  // The span may start or end inside a word.
  if (to[first] < start) to[first] = start;
  if (to[used - 1] > end) to[used - 1] = end;
  return finishCut(used);
}

function cutWordsByLooking(start: number, end: number, allSpace: boolean): Cut {
  let used = arena.boundsUsed;
  let wasBlank = true;
  for (let at = start; at < end; at++) {
    const isBlank = allSpace ? isSpace(bytes[at]) : bytes[at] === SPACE || bytes[at] === TAB;
    if (isBlank !== wasBlank) bounds[used++] = at;
    wasBlank = isBlank;
  }
  if (!wasBlank) bounds[used++] = end;
  return finishCut(used);
}

/** Into the fields of a line that has lost its line end. An empty line has none. */
export function cutFields(start: number, end: number, separator: string | undefined): Cut {
  if (separator !== undefined) return start === end ? null : cutAt(start, end, separator);
  return start < end && bytes[end - 1] === 10 ? undefined : cutWords(start, end, false);
}

/** The piece at an index of `bounds`, or the empty list if that is past the end of its list. */
export function pieceAt(at: number, end: number): true | null {
  return at < end ? span(bounds[at], bounds[at + 1]) : null;
}

export function reversePieces(first: number, end: number): Cut {
  if (!arena.hasBoundsFor((end - first) >> 1)) return undefined;
  let used = arena.boundsUsed;
  for (let at = end - 2; at >= first; at -= 2) {
    bounds[used++] = bounds[at];
    bounds[used++] = bounds[at + 1];
  }
  return finishCut(used);
}
