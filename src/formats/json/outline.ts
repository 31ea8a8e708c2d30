/**
 * A JSON value of many megabytes, as stretches of its text. As values it would take twenty times the room. Each stretch is a
 * batch of members or elements that can be decoded by itself, or one large container with an outline of its own.
 */
import type { ByteBuffer } from '../../text/bytes';
import { arena } from '../../text/spans/arena';
import type { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { decodeMembers, decodeRecord } from './decode';

/** Tests that make blocks tiny get tiny batches. */
export const BATCH_SIZE = arena.blockSize >> 1;
const DEEPEST = 16;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const OPEN_ARRAY = 91;
const BACKSLASH = 92;
const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;

export type Piece = { readonly size: number } & (
  { readonly start: number; readonly end: number } | { readonly key: string; readonly inner: Outline }
);

export interface Outline {
  readonly bytes: ByteBuffer;
  readonly isObject: boolean;
  readonly size: number;
  readonly pieces: readonly Piece[];
}

/** What is odd about the text is left to the plain decoder. */
export class Irregular extends Error {}

function decodeBetween(isObject: boolean, text: string): Table | Stack {
  return isObject ? decodeMembers(text) : (decodeRecord(`[${text}]`) as Stack);
}

export function decodeBatch(
  { bytes, isObject }: Pick<Outline, 'bytes' | 'isObject'>,
  start: number,
  end: number,
): Table | Stack {
  return decodeBetween(isObject, bytes.latin1Slice(start, end));
}

function hashOf(key: string): number {
  let [low, high] = [1, 7];
  for (let at = 0; at < key.length; at++) {
    low = Math.imul(low ^ key.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ key.charCodeAt(at), 0x85ebca6b);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

class Outliner {
  readonly pieces: Piece[] = [];
  size = 0;
  /** Where the container that the last part is starts and ends. The first is -1 if that is no container. */
  private opening = -1;
  private closing = -1;
  private readonly hashes: Float64Array[] = [];

  constructor(
    readonly bytes: ByteBuffer,
    readonly isObject: boolean,
    private readonly depth: number,
  ) {}

  /** For what lies between the brackets. */
  cover(start: number, end: number): void {
    for (let batch = start, part = start; part <= end;) {
      const stop = this.endOfPart(part, end);
      const isLarge = this.opening >= 0 && this.closing - this.opening > BATCH_SIZE && this.depth < DEEPEST;
      if (isLarge && part > batch) this.addBatch(batch, part - 1);
      if (isLarge) this.addLarge(part, stop);
      else if (stop === end || stop - batch > BATCH_SIZE) this.addBatch(batch, stop);
      else {
        part = stop + 1;
        continue;
      }
      batch = part = stop + 1;
    }
    const all = new Float64Array(this.isObject ? this.size : 0);
    this.hashes.reduce((at, some) => (all.set(some, at), at + some.length), 0);
    // Of a repeated key, the last value counts, in the place of the first.
    if (all.sort().some((hash, at) => hash === all[at + 1])) throw new Irregular();
  }

  private endOfPart(at: number, end: number): number {
    const { bytes } = this;
    this.opening = this.closing = -1;
    for (let depth = 0; at < end && (depth > 0 || bytes[at] !== COMMA); at++) {
      const bracket = bytes[at] & ~SPACE;
      if (bytes[at] === QUOTE) while (++at < end && bytes[at] !== QUOTE) at += Number(bytes[at] === BACKSLASH);
      else if (bracket === OPEN_ARRAY && depth++ === 0) this.opening = at;
      else if (bracket === CLOSE_ARRAY && --depth === 0) this.closing = at;
    }
    return Math.min(at, end);
  }

  private addBatch(start: number, end: number): void {
    this.pieces.push({ start, end, size: this.count(decodeBatch(this, start, end)) });
  }

  private addLarge(start: number, end: number): void {
    const { bytes, opening, closing } = this;
    const around = decodeBetween(
      this.isObject,
      `${bytes.latin1Slice(start, opening)}[]${bytes.latin1Slice(closing + 1, end)}`,
    );
    const key = around instanceof Table ? (around.keys()[0] as string) : '';
    this.pieces.push({ key, size: this.count(around), inner: outlineOf(bytes, opening, closing + 1, this.depth + 1) });
  }

  private count(batch: Table | Stack): number {
    if (batch.size === 0) throw new Irregular();
    this.size += batch.size;
    if (batch instanceof Table) this.hashes.push(Float64Array.from(batch.keys() as string[], hashOf));
    return batch.size;
  }
}

/** It checks all of the text, and throws `Irregular` or a `JsonFault` if that is not a good container. */
export function outlineOf(bytes: ByteBuffer, start: number, end: number, depth = 0): Outline {
  const isObject = bytes[start] === OPEN_OBJECT;
  if ((bytes[start] & ~SPACE) !== OPEN_ARRAY || bytes[end - 1] - bytes[start] !== CLOSE_ARRAY - OPEN_ARRAY)
    throw new Irregular();
  const outliner = new Outliner(bytes, isObject, depth);
  outliner.cover(start + 1, end - 1);
  return { bytes, isObject, size: outliner.size, pieces: outliner.pieces };
}
