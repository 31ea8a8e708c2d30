/** Questions about the bytes of a span. */
import { isSpace } from '../ascii';
import { bytes, span } from './arena';

const NEWLINE = 10;
const RETURN = 13;

/** Whether the text lies at this offset. The caller has made sure that it fits. */
export function hasTextAt(at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

export function isAsciiSpan(start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= bytes[at];
  return bits < 0x80;
}

export function isText(start: number, end: number, text: string): boolean {
  return end - start === text.length && hasTextAt(start, text);
}

export function areSame(start: number, end: number, other: number, otherEnd: number): boolean {
  if (end - start !== otherEnd - other) return false;
  while (start < end && bytes[start] === bytes[other++]) start++;
  return start === end;
}

/** Negative, zero or positive, by the bytes. */
export function compareWithText(start: number, end: number, text: string): number {
  const shared = Math.min(end - start, text.length);
  for (let index = 0; index < shared; index++)
    if (bytes[start + index] !== text.charCodeAt(index)) return bytes[start + index] - text.charCodeAt(index);
  return end - start - text.length;
}

/** The offset of the first occurrence of a text that is not empty, or -1. It is quadratic in a long text. */
export function findText(start: number, end: number, text: string): number {
  const first = text.charCodeAt(0);
  for (let at = start, last = end - text.length; at <= last; at++)
    if (bytes[at] === first && hasTextAt(at, text)) return at;
  return -1;
}

/** Where a line ends without its LF or CRLF. */
export function endOfLine(start: number, end: number): number {
  if (end === start || bytes[end - 1] !== NEWLINE) return end;
  return end - 1 > start && bytes[end - 2] === RETURN ? end - 2 : end - 1;
}

export function chompSpan(start: number, end: number): true {
  while (end > start && (bytes[end - 1] === NEWLINE || bytes[end - 1] === RETURN)) end--;
  return span(start, end);
}

export function trimSpan(start: number, end: number): true {
  while (start < end && isSpace(bytes[start])) start++;
  while (start < end && isSpace(bytes[end - 1])) end--;
  return span(start, end);
}

/** `length` bytes from the index `from`, or all the rest if that is 0, or as many as there are. */
export function spanWithin(start: number, end: number, from: number, length: number): true {
  if (from >= end - start) return span(end, end);
  return span(start + from, length === 0 || length >= end - start - from ? end : start + from + length);
}
