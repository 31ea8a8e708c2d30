/**
 * The Common and Combined Log Formats. Whatever a server has been set to add after the agent stays in the line.
 *
 *     host ident user [time] "method target protocol" status bytes "referer" "agent"
 */
import type { Input } from '../../io/input';
import { isDigit } from '../../text/ascii';
import { type Area, isValidUtf8 } from '../../text/bytes';
import { FieldWriter } from '../lines/writer';
import { BadLine, isBlankLine, type LineCells, type LineParser } from '../parsed-lines/cells';
import { fixedColumns } from '../parsed-lines/fixed-columns';
import { ParsedLineSource } from '../parsed-lines/source';
import type { Rewriting } from '../parsed-lines/writer';
import type { SourceContext } from '../records';

const NAMES = ['host', 'user', 'time', 'method', 'target', 'protocol', 'status', 'bytes', 'referer', 'agent'];

const enum Cell {
  Host,
  User,
  Time,
  Method,
  Target,
  Protocol,
  Status,
  Bytes,
  Referer,
  Agent,
}

const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const SLASH = 47;
const OPEN = 91;
const BACKSLASH = 92;
const CLOSE = 93;
const USUAL_TIME = '12/Mar/2026:08:03:39 -0800'.length;

const bad = (cause: string): BadLine => new BadLine(`this is no line of an access log: ${cause}`);

/** Bytes that are no printable text, such as those of TLS on a plain port, stay as their escapes. */
function unescaped(text: string): string {
  return text.replace(/\\(["\\])|(?:\\x[\da-fA-F]{2})+/g, (escapes, mark?: string) => {
    const decoded = mark ?? Buffer.from(escapes.replaceAll('\\x', ''), 'hex').toString('latin1');
    return isValidUtf8(decoded) && !/[\0-\x1f\x7f]/.test(decoded) ? decoded : escapes;
  });
}

function endOfWord(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== SPACE) at++;
  return at;
}

class AccessParser implements LineParser {
  private readonly layout = fixedColumns(NAMES);
  /** The text that was last found between quotes has a backslash. */
  private hasEscapes = false;

  parse(text: Area, start: number, end: number, cells: LineCells): boolean {
    const { bytes } = text;
    if (isBlankLine(text, start, end)) return false;
    this.hasEscapes = false;
    let at = endOfWord(bytes, start, end);
    this.put(text, cells, Cell.Host, start, at);
    const user = (at = endOfWord(bytes, at + 1, end) + 1);
    do at = endOfWord(bytes, at + 1, end);
    while (at < end && bytes[at + 1] !== OPEN);
    if (at >= end) throw bad('it has no time in brackets after the host, the ident and the user');
    if (at > user + 1 && bytes[user] === MINUS && bytes[user + 1] === SPACE)
      throw bad('it has a word too many before the time, such as a virtual host, and --match can read that');
    this.put(text, cells, Cell.User, user, at);
    const time = at + 2;
    if (bytes[(at = time + USUAL_TIME)] !== CLOSE) for (at = time; at < end && bytes[at] !== CLOSE;) at++;
    this.put(text, cells, Cell.Time, time, Math.min(at, end));
    const request = at + 3;
    at = this.endOfQuoted(text, at + 1, end, 'request');
    this.putRequest(text, cells, request, at);
    at = this.putNumber(text, cells, Cell.Status, at + 1, end);
    at = this.putNumber(text, cells, Cell.Bytes, at, end);
    for (let cell = Cell.Referer; cell <= Cell.Agent; cell++) {
      const first = at + 2;
      if (first > end || bytes[at + 1] !== QUOTE) cells.put(cell, end, end);
      else this.put(text, cells, cell, first, (at = this.endOfQuoted(text, at, end, NAMES[cell]) + 1) - 1);
    }
    cells.layout = this.layout;
    return true;
  }

  private put({ bytes }: Area, cells: LineCells, cell: Cell, start: number, end: number): void {
    if (end === start + 1 && bytes[start] === MINUS) cells.put(cell, start, end, '');
    else cells.put(cell, start, end, this.hasEscapes ? unescaped(bytes.latin1Slice(start, end)) : undefined);
  }

  /** `at` is that of the blank before it, as for `putNumber`. */
  private endOfQuoted({ bytes, view }: Area, at: number, end: number, what: string): number {
    if (at + 1 >= end || bytes[at + 1] !== QUOTE) throw bad(`it has no ${what} in quotes`);
    this.hasEscapes = false;
    for (at += 2; at < end; at++) {
      while (at < end && !mayHaveMark(view.getInt32(at, true))) at += 4;
      if (at < end && bytes[at] === QUOTE) return at;
      if (at < end && bytes[at] === BACKSLASH) this.hasEscapes = ++at > 0;
    }
    throw bad(`the quote before its ${what} is not closed`);
  }

  /** What is no request of HTTP is all target. */
  private putRequest(text: Area, cells: LineCells, start: number, end: number): void {
    const { bytes } = text;
    const afterMethod = endOfWord(bytes, start, end);
    const target = afterMethod < end ? afterMethod + 1 : start;
    let last = end;
    while (last > target && bytes[last - 1] !== SPACE) last--;
    const hasProtocol = last > target && last + 4 < end && bytes[last + 4] === SLASH;
    this.put(text, cells, Cell.Method, start, target > start ? afterMethod : start);
    this.put(text, cells, Cell.Target, target, hasProtocol ? last - 1 : end);
    this.put(text, cells, Cell.Protocol, hasProtocol ? last : end, end);
  }

  private putNumber({ bytes }: Area, cells: LineCells, cell: Cell, at: number, end: number): number {
    const start = ++at;
    const isMissing = bytes[at] === MINUS;
    if (isMissing) at++;
    else while (at < end && isDigit(bytes[at])) at++;
    if (at === start || at > end || (at < end && bytes[at] !== SPACE))
      throw bad(`it has no number for the ${NAMES[cell]}`);
    cells.put(cell, start, at, isMissing ? '' : undefined);
    return at;
  }
}

/** Whether one of four bytes may be a quote or a backslash. */
function mayHaveMark(word: number): boolean {
  const quotes = word ^ 0x22222222;
  const backslashes = word ^ 0x5c5c5c5c;
  return ((((quotes - 0x01010101) & ~quotes) | ((backslashes - 0x01010101) & ~backslashes)) & 0x80808080) !== 0;
}

const hexadecimal = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;

const REWRITING: Rewriting = {
  writer: (destination) => new FieldWriter(destination, false),
  replaced(line, start, end, text, name) {
    const isQuoted = /^(?:target|referer|agent)$/.test(name);
    const isFit =
      isQuoted ||
      (/^(?:status|bytes)$/.test(name) ? /^\d*$/ : name === 'time' ? /^[^\]\0-\x1f]*$/ : /^[^\0- "]*$/).test(text);
    const spelt = isQuoted ? text.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f]/g, hexadecimal) : text;
    const isThere = start < end || (line[start - 1] === '"' && line[end] === '"');
    return isFit && isThere ? line.slice(0, start) + (spelt || '-') + line.slice(end) : undefined;
  },
};

export function openAccessLog(input: Input, around: SourceContext): ParsedLineSource {
  return new ParsedLineSource(input, around, new AccessParser(), REWRITING);
}
