import { addon } from './addon';
import { ERRNO } from './constants';

interface Calls {
  prefer_huge_pages(words: Int32Array): number;
  replace_pages(bytes: Uint8Array, areShared: number): number;
}

const HUGE_PAGE = 2 * 1024 * 1024;
const LARGEST_PAGE = 64 * 1024;
/** These must not go back to the allocator while their pages are shared. */
const shared = new Set<ArrayBufferLike>();

/**
 * Zeros that later forks share, or a negative errno. They lie in a SharedArrayBuffer, since V8 takes any other large buffer
 * as a reason to collect garbage.
 */
export function sharedBytes(length: number): Buffer | number {
  let whole: Uint8Array;
  try {
    whole = new Uint8Array(new SharedArrayBuffer(length + 2 * LARGEST_PAGE));
  } catch {
    return -ERRNO.ENOMEM;
  }
  const offset = addon<Calls>().replace_pages(whole, 1);
  if (offset < 0) return offset;
  shared.add(whole.buffer);
  return Buffer.from(whole.buffer, offset, length);
}

/** Gives up this process's part in them. */
export function unshareBytes({ buffer }: Uint8Array): void {
  if (addon<Calls>().replace_pages(new Uint8Array(buffer), 0) >= 0) shared.delete(buffer);
}

/** For a new array that will be accessed at random, where misses in the TLB would take most of the time. */
export function preferHugePages(words: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  if (words.byteLength >= 2 * HUGE_PAGE) addon<Calls>().prefer_huge_pages(words);
  return words;
}
