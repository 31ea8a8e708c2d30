/**
 * Builds new text in the arena. Each step takes the offset to write at and returns the offset after what it wrote, or
 * NO_ROOM, which later steps pass on. Nothing is taken until `keepText`, so a text that is given up leaves no trace.
 */
import { kernels } from '../../os/kernels';
import { copyBytes, copyText } from '../bytes';
import { area, arena, bounds, bytes, SCRATCH_END, span, view } from './arena';

export const NO_ROOM = SCRATCH_END + 1;
/** A longer string is better joined as a string, which copies nothing. */
const LONGEST_COPIED = 512;
const LARGEST_INTEGER = 2 ** 31 - 1;
/** From this length, a kernel is worth its call. */
const LONG_SPAN = 160;
const ZERO = 48;

/** Where the text that is being built starts. */
const building = { start: 0 };

export function putSpan(at: number, start: number, end: number): number {
  return at + end - start > SCRATCH_END ? NO_ROOM : copyBytes(area, start, end, area, at);
}

/** For an ASCII byte, as is `putRepeated`. */
export function putByte(at: number, byte: number): number {
  if (at >= SCRATCH_END) return NO_ROOM;
  bytes[at] = byte;
  return at + 1;
}

/** As `putSpan` for the first part of a text. A span that is the newest scratch text grows where it is. */
export function beginWithSpan(start: number, end: number): number {
  const at = arena.scratchUsed;
  if (end !== at) return putSpan(beginText(), start, end);
  building.start = start;
  return at;
}

export function beginText(): number {
  return (building.start = arena.scratchUsed);
}

export function keepText(end: number): true | undefined {
  if (end === NO_ROOM) return undefined;
  arena.scratchUsed = end;
  return span(building.start, end);
}

export function putText(at: number, text: string): number {
  if (text.length > LONGEST_COPIED || at + text.length > SCRATCH_END) return NO_ROOM;
  if (text.length > 1 || text.charCodeAt(0) >= 0x80) arena.mayWiden(at);
  return text.length === 1 ? putByte(at, text.charCodeAt(0)) : copyText(text, bytes, at);
}

export function putRepeated(at: number, byte: number, count: number): number {
  if (count <= 0) return at;
  if (at + count > SCRATCH_END) return NO_ROOM;
  for (const end = at + count; at < end; at++) bytes[at] = byte;
  return at;
}

export function putPieces(at: number, first: number, end: number, separator: string): number {
  at = putSpan(at, bounds[first], bounds[first + 1]);
  for (let piece = first + 2; piece < end; piece += 2)
    at = putSpan(putText(at, separator), bounds[piece], bounds[piece + 1]);
  return at;
}

/** Whether `putDigits` can write the number. */
export function isSmallCount(number: number): boolean {
  return number >= 0 && number <= LARGEST_INTEGER;
}

export function countDigits(count: number): number {
  if (count < 100_000) return count < 100 ? (count < 10 ? 1 : 2) : count < 1000 ? 3 : count < 10_000 ? 4 : 5;
  return count < 10_000_000 ? (count < 1_000_000 ? 6 : 7) : count < 100_000_000 ? 8 : count < 1_000_000_000 ? 9 : 10;
}

export function putDigits(at: number, count: number): number {
  const end = at + countDigits(count);
  if (end > SCRATCH_END) return NO_ROOM;
  const to = bytes;
  for (let rest = count | 0, place = end - 1; place >= at; place--) {
    const tens = (rest / 10) | 0;
    to[place] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  return end;
}

/** With its ASCII letters in upper or lower case. */
export function putInCase(at: number, start: number, end: number, upper: boolean): number {
  const after = at + end - start;
  if (after > SCRATCH_END) return NO_ROOM;
  if (end - start >= LONG_SPAN) kernels().change_case(bytes, start, end, Number(upper), at);
  else
    for (; start < end; start += 4, at += 4) view.setInt32(at, lettersInCase(view.getInt32(start, true), upper), true);
  return after;
}

/** Four bytes at once. The first sum sets the high bit of each byte from the first letter on, the second of each after the last. */
export function lettersInCase(word: number, upper: boolean): number {
  const low = word & 0x7f7f7f7f;
  const letters = (low + (upper ? 0x1f1f1f1f : 0x3f3f3f3f)) & ~(low + (upper ? 0x05050505 : 0x25252525));
  return word ^ ((letters & ~word & 0x80808080) >>> 2);
}
