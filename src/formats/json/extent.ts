/** Finds where a JSON value in a stream ends, by its brackets and quotes alone. The decoder then judges it. */
import { Input, MAX_LINE_LENGTH } from '../../io/input';
import { Fault } from '../../os/fault';
import { MAX_DEPTH } from './model';

const LF = 10;
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_ARRAY = 91;
const BACKSLASH = 92;
const CLOSE_ARRAY = 93;
const CLOSE_OBJECT = 125;

/** In JSON, only two values of the top level can meet with no mark between them. */
const LINE_BETWEEN_VALUES = /[^\s,:[{]\s*\n(?=[ \t\r]*[^\s,:\]}])/;

/** Of a line that starts a value of the top level, or -1. */
export function guessValueStart(text: string): number {
  const match = LINE_BETWEEN_VALUES.exec(text);
  return match ? match.index + match[0].length : -1;
}

/** The end of an object before another, in the outermost array that the text shows. Otherwise -1. */
export function guessElementEnd(text: string): number {
  const first = /\}\s*,\s*\{\s*"/.exec(text);
  if (!first) return -1;
  let end = first.index + 1;
  for (let at = end, depth = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    if (byte === QUOTE)
      while (++at < text.length && text.charCodeAt(at) !== QUOTE) at += Number(text.charCodeAt(at) === BACKSLASH);
    else if (bracketOf(byte) === OPEN_ARRAY) depth++;
    else if (bracketOf(byte) === CLOSE_ARRAY && --depth < 0) [depth, end] = [0, -1];
    if (end < 0 && depth === 0 && byte === CLOSE_OBJECT) end = at + 1;
  }
  return end;
}

/** `{` and `}` are `[` and `]` with one more bit. */
const bracketOf = (byte: number): number => byte & ~0x20;

/**
 * The length of the value at an offset from the stream's position, which is all buffered afterwards. It stops early at what cannot be
 * JSON, so that a line which was cut short does not swallow the rest of the file.
 */
export function valueLength(input: Input, offset = 0): number {
  let [length, depth, previous] = [0, 0, COMMA];
  let isInText = false;
  do {
    if (length > MAX_LINE_LENGTH) throw new Fault(`a JSON value is longer than ${MAX_LINE_LENGTH / 2 ** 20} MB`);
    const [bytes, position, buffered] = [input.bytes, input.position + offset, input.buffered - offset];
    for (; length < buffered; length++) {
      const byte = bytes[position + length];
      if (isInText) {
        if (byte > BACKSLASH) continue;
        if (byte === LF) return length;
        if (byte === BACKSLASH) length++;
        else if (byte === QUOTE) {
          if (depth === 0) return length + 1;
          isInText = false;
        }
        continue;
      }
      const bracket = bracketOf(byte);
      const endsWord =
        byte <= SPACE || byte === COMMA || byte === QUOTE || bracket === OPEN_ARRAY || bracket === CLOSE_ARRAY;
      if (depth === 0 && length > 0 && endsWord) return length;
      if (byte <= SPACE) continue;
      if (byte === QUOTE) isInText = true;
      else if (bracket === CLOSE_ARRAY && --depth <= 0) return length + 1;
      else if (bracket === OPEN_ARRAY) {
        const isExpected = previous === COMMA || previous === COLON || previous === OPEN_ARRAY;
        if (++depth > MAX_DEPTH || !isExpected) return length + 1;
      }
      previous = byte;
    }
  } while (input.fill());
  return input.buffered - offset;
}
