/** Spans measured by UTF-8 characters. Whether a block is all ASCII, or all valid, is found once for the block. */
import { isAscii, isUtf8 } from 'node:buffer';
import { characterIn, widthOf } from '../characters';
import { arena, bytes, lineEnds, SCRATCH_END, SCRATCH_START, span, view } from './arena';

const HIGH_BITS = 0x80808080 | 0;

const block = {
  generation: -1,
  /** So far, the block and all the scratch text have been ASCII. */
  isAscii: false,
  /** A span that ends by this offset is valid UTF-8, unless it is cut inside a character. */
  validEnd: 0,
  /** The scratch text that was counted last. A line that is being put together is measured again and again. */
  countedStart: 0,
  countedEnd: 0,
  count: 0,
};

function survey(): void {
  const { filled, lineCount } = arena;
  // The last line may be cut off inside a character.
  const whole = lineCount > 0 ? lineEnds[lineCount - 1] : 0;
  block.generation = arena.generation;
  block.isAscii = isAscii(bytes.subarray(0, filled));
  block.validEnd = !block.isAscii && isUtf8(bytes.subarray(0, whole)) ? whole : 0;
  block.countedStart = block.countedEnd = block.count = 0;
  arena.asciiEnd = block.isAscii ? filled : 0;
}

/** Looks at the block if it is new, and at the scratch text that may not be ASCII. */
function learnIfAscii(end: number): boolean {
  if (block.generation !== arena.generation) survey();
  if (!block.isAscii || end <= arena.asciiEnd) return end <= arena.asciiEnd;
  const used = arena.scratchUsed;
  let at = Math.min(Math.max(arena.asciiEnd, SCRATCH_START), used);
  let bits = 0;
  for (; at + 4 <= used; at += 4) bits |= view.getInt32(at, true);
  bits |= view.getInt32(at, true) & ((1 << (8 * (used - at))) - 1);
  if (bits & HIGH_BITS) block.isAscii = false;
  else arena.asciiEnd = SCRATCH_END;
  return block.isAscii;
}

/** False may only mean that it is not known. */
export function isKnownAscii(end: number): boolean {
  return end <= arena.asciiEnd || learnIfAscii(end);
}

const continues = (at: number): boolean => (bytes[at] & 0xc0) === 0x80;

function continuationsIn(word: number): number {
  return Math.imul((word & ~(word << 1) & HIGH_BITS) >>> 7, 0x01010101) >>> 24;
}

function isValid(start: number, end: number): boolean {
  return end <= block.validEnd && !continues(start) && !continues(end);
}

/** False may only mean that it is not known. */
export function isKnownUtf8(start: number, end: number): boolean {
  return isKnownAscii(end) || isValid(start, end);
}

function countInValid(start: number, end: number): number {
  let count = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) count -= continuationsIn(view.getInt32(at, true));
  return count - continuationsIn(view.getInt32(at, true) & ((1 << (8 * (end - at))) - 1));
}

function skipInValid(at: number, end: number, count: number): number {
  for (; count >= 4 && at + 4 <= end; at += 4) count -= 4 - continuationsIn(view.getInt32(at, true));
  for (; at < end; at++) if ((count -= Number(!continues(at))) < 0) break;
  return at;
}

/** How many of the bytes at an offset, up to four, are ASCII before any other is. */
function asciiRun(at: number): number {
  const high = view.getInt32(at, true) & HIGH_BITS;
  return high === 0 ? 4 : (31 - Math.clz32(high & -high)) >> 3;
}

function countInAny(start: number, end: number): number {
  let count = end - start;
  for (let at = start; at < end;) {
    const run = asciiRun(at);
    if ((at += run) >= end || run === 4) continue;
    const width = widthOf(characterIn(bytes, at, end));
    at += width;
    count -= width - 1;
  }
  return count;
}

function countBeyondAscii(start: number, end: number): number {
  if (isValid(start, end)) return countInValid(start, end);
  if (end <= arena.filled) return countInAny(start, end);
  const hasGrown = start === block.countedStart && end >= block.countedEnd && !continues(block.countedEnd);
  block.count = hasGrown ? block.count + countInAny(block.countedEnd, end) : countInAny(start, end);
  block.countedStart = start;
  block.countedEnd = end;
  return block.count;
}

export function countInSpan(start: number, end: number): number {
  return isKnownAscii(end) ? end - start : countBeyondAscii(start, end);
}

/** The offset that lies so many characters into a span, or its end. */
export function skipInSpan(start: number, end: number, count: number): number {
  if (isKnownAscii(end)) return Math.min(start + count, end);
  if (isValid(start, end)) return skipInValid(start, end, count);
  let at = start;
  while (count > 0 && at < end) {
    const run = Math.min(asciiRun(at), count);
    at += run || widthOf(characterIn(bytes, at, end));
    count -= run || 1;
  }
  return Math.min(at, end);
}

/** A length of 0 takes all the rest. */
export function charactersWithin(start: number, end: number, from: number, length: number): true {
  const first = skipInSpan(start, end, from);
  return span(first, length === 0 ? end : skipInSpan(first, end, length));
}
