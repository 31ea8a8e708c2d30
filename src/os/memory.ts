import { addon } from './addon';

interface Calls {
  prefer_huge_pages(words: Int32Array): number;
}

const HUGE_PAGE = 2 * 1024 * 1024;

/** For a new array that will be accessed at random, where misses in the TLB would take most of the time. */
export function preferHugePages(words: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  if (words.byteLength >= 2 * HUGE_PAGE) addon<Calls>().prefer_huge_pages(words);
  return words;
}
