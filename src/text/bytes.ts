/** Moves between byte strings (one latin1 character per byte) and Buffers. */

/** Node's own conversions, without the argument handling of `toString` and `write`. */
export interface ByteBuffer extends Buffer {
  latin1Slice(start: number, end: number): string;
  latin1Write(text: string, offset: number, length: number): number;
}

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

const SCRATCH_SIZE = 64 * 1024;
let scratch: ByteBuffer | undefined;

/** The bytes of a text, good until the next call. A loop reads them several times as fast as it reads a slice. */
export function borrowBytes(text: string): Uint8Array {
  const bytes = text.length > SCRATCH_SIZE ? allocateBytes(text.length) : (scratch ??= allocateBytes(SCRATCH_SIZE));
  bytes.latin1Write(text, 0, text.length);
  return bytes;
}
