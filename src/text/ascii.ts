/** Byte strings as the C locale sees them: only ASCII letters have case, and only ASCII has white space. */
import { replaceEach } from './replace';

const HIGH_BYTE = /[\x80-\xff]/;

// JavaScript's own conversions would also change the bytes that are Latin-1 letters.
export function upcase(text: string): string {
  return HIGH_BYTE.test(text) ? replaceEach(text, /[a-z]+/g, (run) => run.toUpperCase()) : text.toUpperCase();
}

export function downcase(text: string): string {
  return HIGH_BYTE.test(text) ? replaceEach(text, /[A-Z]+/g, (run) => run.toLowerCase()) : text.toLowerCase();
}

/** Space, tab, line feed, vertical tab, form feed or carriage return. */
export function isSpace(byte: number): boolean {
  return byte <= 32 && (byte === 32 || (byte >= 9 && byte <= 13));
}

export function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

/** The difference of the first bytes that differ. The end of a string is below every byte, NUL included. */
export function compareBytes(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const difference = a.charCodeAt(index) - b.charCodeAt(index);
    if (difference !== 0) return difference;
  }
  if (a.length === b.length) return 0;
  return a.length > shared ? a.charCodeAt(shared) || 1 : -b.charCodeAt(shared) || -1;
}

export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
