import type { Input } from '../../io/input';

const SAMPLE_SIZE = 64 * 1024;
const LF = 10;
const CR = 13;

/** 2 if the first line that has come ends in CRLF, and otherwise 1. */
export function lengthOfFirstEnding({ bytes, position, buffered }: Input): number {
  const start = bytes.subarray(position, position + buffered);
  return start[start.indexOf(LF) - 1] === CR ? 2 : 1;
}

/** Whether the start of a stream has CRs but no LF. It waits no longer than reading a line would. */
export function endsLinesAtReturns(input: Input): boolean {
  const has = (byte: number): boolean =>
    input.bytes.subarray(input.position, input.position + Math.min(input.buffered, SAMPLE_SIZE)).includes(byte);
  if (input.isExhausted) return false;
  while (!has(LF)) if (input.buffered >= SAMPLE_SIZE || !input.fill()) return has(CR);
  return false;
}
