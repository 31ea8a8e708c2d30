/** Finds where a record that is no line ends in the arena's block. Each function declines one that may go on beyond it. */
import { arena, bytes, lineEnds } from '../../text/spans/arena';
import { firstAtLeast } from '../../text/spans/block-index';
import { indexOfByte } from '../../text/spans/cutting';
import { endOfLine } from '../../text/spans/reading';

const RETURN = 13;

/** The record is from where the stream is to `end`, and the next starts at `next`, so many lines further. */
export const stretch = { end: 0, next: 0, lines: 0 };

/** The number of the line in which the last record ended. */
let lastLine = 0;

function lineOf(offset: number): number {
  const isLast =
    lastLine < arena.lineCount && lineEnds[lastLine] >= offset && (lastLine === 0 || lineEnds[lastLine - 1] < offset);
  return isLast ? lastLine : (lastLine = firstAtLeast(lineEnds, offset, 0, arena.lineCount));
}

export function findThroughNul(start: number): boolean {
  const nuls = indexOfByte(0);
  nuls.update();
  const end = nuls.entries[nuls.seek(start)];
  if (end >= arena.filled) return false;
  const first = arena.lineCount === 0 ? 0 : lineOf(start);
  stretch.lines = arena.lineCount === 0 ? 0 : lineOf(end) - first;
  stretch.end = end;
  stretch.next = end + 1;
  return true;
}

function isEmptyLine(start: number, newline: number): boolean {
  return newline === start || (newline === start + 1 && bytes[start] === RETURN);
}

/** It also declines one that has empty lines before it. */
export function findParagraph(start: number): boolean {
  const { lineCount } = arena;
  const first = lineOf(start);
  let [line, at] = [first, start];
  while (line < lineCount && !isEmptyLine(at, lineEnds[line])) at = lineEnds[line++] + 1;
  if (line === first) return false;
  const firstEmpty = line;
  stretch.end = endOfLine(start, at);
  while (line < lineCount && isEmptyLine(at, lineEnds[line])) at = lineEnds[line++] + 1;
  stretch.next = at;
  stretch.lines = line - first;
  lastLine = line;
  return line < lineCount || (line > firstEmpty && at < arena.filled && bytes[at] !== RETURN);
}
