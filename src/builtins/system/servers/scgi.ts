/** The header of an SCGI request. */
import type { Input } from '../../../io/input';
import { toList } from '../../../values/lists';
import type { Value } from '../../../values/values';

const MAX_SCGI_HEADER = 1024 * 1024;

/** A netstring of names and values, each ended by NUL. */
export function readScgiHeader(input: Input): Value {
  let digits = '';
  for (let byte; digits.length < 10 && (byte = input.readByte()) >= 0;) {
    if ((digits += String.fromCharCode(byte)).endsWith(':')) break;
  }
  const length = /^\d+:$/.test(digits) ? parseInt(digits, 10) : Infinity;
  if (length > MAX_SCGI_HEADER) return 0;
  while (input.buffered <= length && input.fill());
  const words = input.take(length + 1).split('\0');
  const whole = words.join().length === length + 1 && words.pop() === ',';
  return whole && words.length % 2 === 0 ? toList(words) : 0;
}
