/** Moves between byte strings (one latin1 character per byte) and Buffers. */
import { isUtf8 } from 'node:buffer';

/** Node's own conversions, without the argument handling of `toString` and `write`. */
export interface ByteBuffer extends Buffer {
  hexWrite(text: string, offset: number, length: number): number;
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, offset: number, length: number): number;
}

/** V8's limit. */
export const LONGEST_STRING = 2 ** 29 - 24;

export function allocateBytes(size: number): ByteBuffer {
  return Buffer.allocUnsafeSlow(size) as ByteBuffer;
}

/** V8 copies shorter substrings, and points into the parent for longer ones. */
const SHORTEST_SLICE = 13;
const LONGEST_COPIED = 4096;

/** The same text, no longer keeping alive the input chunk that it may have been cut from. */
export function detach(text: string): string {
  if (text.length < SHORTEST_SLICE || text.length > LONGEST_COPIED) return text;
  // Joining makes one flat string, where concatenation would keep its parts.
  return [text[0], text.slice(1)].join('');
}

/** A buffer that can also be read and written a word at a time. What is copied that way needs a few spare bytes after it. */
export interface Area {
  readonly bytes: ByteBuffer;
  readonly view: DataView;
}

export function areaOf(bytes: ByteBuffer): Area {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
}

const SPARE_BYTES = 8;

export function allocateArea(size: number): Area {
  return areaOf(allocateBytes(size + SPARE_BYTES));
}

/** How much an area has room for. */
export function sizeOf({ bytes }: Area): number {
  return bytes.length - SPARE_BYTES;
}

/** Up to these lengths, a loop is quicker than a call into Node. */
const SHORT_COPY = 256;
const SHORT_TEXT = 16;

function copyMany(source: ByteBuffer, start: number, end: number, target: ByteBuffer, at: number): number {
  target.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at);
  return at + end - start;
}

/** Returns the offset after the copy. */
export function copyBytes(source: Area, start: number, end: number, target: Area, at: number): number {
  if (end - start > SHORT_COPY) return copyMany(source.bytes, start, end, target.bytes, at);
  const after = at + end - start;
  const from = source.view;
  const to = target.view;
  for (; start < end; start += 8, at += 8) {
    const low = from.getInt32(start, true);
    const high = from.getInt32(start + 4, true);
    to.setInt32(at, low, true);
    to.setInt32(at + 4, high, true);
  }
  return after;
}

/** Returns the offset after the copy. */
export function copyText(text: string, target: ByteBuffer, at: number): number {
  const { length } = text;
  if (length > SHORT_TEXT) target.latin1Write(text, at, length);
  else for (let index = 0; index < length; index++) target[at + index] = text.charCodeAt(index);
  return at + length;
}

const BORROWED_SIZE = 64 * 1024;
let borrowed: Area | undefined;

/** The bytes of a text, good until the next call. A loop reads them several times as fast as it reads a slice. */
export function borrowArea(text: string): Area {
  const area = text.length > BORROWED_SIZE ? allocateArea(text.length) : (borrowed ??= allocateArea(BORROWED_SIZE));
  copyText(text, area.bytes, 0);
  return area;
}

export function isValidUtf8(text: string): boolean {
  return isUtf8(Buffer.from(text, 'latin1'));
}
