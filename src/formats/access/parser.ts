/**
 * The Common and Combined Log Formats. Whatever a server has been set to add after the agent stays in the line.
 *
 *     host ident user [time] "method target protocol" status bytes "referer" "agent"
 */
import type { Input } from '../../io/input';
import { kernels } from '../../os/kernels';
import { isDigit } from '../../text/ascii';
import { type Area, isValidUtf8 } from '../../text/bytes';
import { FieldWriter } from '../lines/writer';
import { BadLine, type LineCells, type LineParser } from '../parsed-lines/cells';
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

/** A `-` is missing, and then the cell is the nothing before it. */
function put(bytes: Uint8Array, cells: LineCells, cell: Cell, start: number, end: number): void {
  cells.put(cell, start, end === start + 1 && bytes[start] === MINUS ? start : end);
}

function unescapeCells({ bytes }: Area, cells: LineCells): void {
  for (const cell of [Cell.Method, Cell.Target, Cell.Protocol, Cell.Referer, Cell.Agent])
    cells.putText(cell, unescaped(bytes.latin1Slice(...cells.edgesOf(cell))));
}

class AccessParser implements LineParser {
  private readonly layout = fixedColumns(NAMES);
  readonly kernel = kernels().index_access;
  private hasEscapes = false;

  parse(text: Area, start: number, end: number, cells: LineCells): boolean {
    const { bytes } = text;
    while (start < end && bytes[start] <= SPACE) start++;
    if (start === end) return false;
    this.hasEscapes = false;
    const request = this.putOrigin(bytes, cells, start, end) + 2;
    let at = this.endOfQuoted(bytes, request - 2, end, 'request');
    this.putRequest(bytes, cells, request, at);
    at = putNumber(bytes, cells, Cell.Status, at + 1, end);
    at = putNumber(bytes, cells, Cell.Bytes, at, end);
    for (let cell = Cell.Referer; cell <= Cell.Agent; cell++) {
      const first = at + 2;
      if (first > end || bytes[at + 1] !== QUOTE) cells.put(cell, end, end);
      else put(bytes, cells, cell, first, (at = this.endOfQuoted(bytes, at, end, NAMES[cell]) + 1) - 1);
    }
    if (this.hasEscapes) unescapeCells(text, cells);
    cells.layout = this.layout;
    return true;
  }

  /** Who has asked, and when. Returns the offset after that. */
  private putOrigin(bytes: Uint8Array, cells: LineCells, start: number, end: number): number {
    const afterHost = endOfWord(bytes, start, end);
    const afterIdent = endOfWord(bytes, afterHost + 1, end);
    let at = afterIdent;
    while (at < end && (at = endOfWord(bytes, at + 1, end)) < end && bytes[at + 1] !== OPEN);
    if (at + 1 >= end) throw bad('it has no time in brackets after the host, the ident and the user');
    if (at > afterIdent + 2 && bytes[afterIdent + 1] === MINUS && bytes[afterIdent + 2] === SPACE)
      throw bad('it has a word too many before the time, such as a virtual host, and --match can read that');
    put(bytes, cells, Cell.Host, start, afterHost);
    put(bytes, cells, Cell.User, afterIdent + 1, at);
    const time = at + 2;
    for (at = time; at < end && bytes[at] !== CLOSE;) at++;
    cells.put(Cell.Time, time, at);
    return at + 1;
  }

  /** `at` is that of the blank before it, as for `putNumber`. */
  private endOfQuoted(bytes: Uint8Array, at: number, end: number, what: string): number {
    if (at + 1 >= end || bytes[at + 1] !== QUOTE) throw bad(`it has no ${what} in quotes`);
    for (at += 2; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) this.hasEscapes = ++at > 0;
    if (at >= end) throw bad(`the quote before its ${what} is not closed`);
    return at;
  }

  /** What is no request of HTTP is all target. */
  private putRequest(bytes: Uint8Array, cells: LineCells, start: number, end: number): void {
    const afterMethod = endOfWord(bytes, start, end);
    const target = afterMethod < end ? afterMethod + 1 : start;
    let last = target;
    for (let at = target; target > start && (at = endOfWord(bytes, at, end)) < end;) last = ++at;
    const hasProtocol = last > target && last + 4 < end && bytes[last + 4] === SLASH;
    cells.put(Cell.Method, start, target > start ? afterMethod : start);
    put(bytes, cells, Cell.Target, target, hasProtocol ? last - 1 : end);
    cells.put(Cell.Protocol, hasProtocol ? last : end, end);
  }
}

function putNumber(bytes: Uint8Array, cells: LineCells, cell: Cell, at: number, end: number): number {
  const start = ++at;
  if (bytes[at] === MINUS) at++;
  else while (at < end && isDigit(bytes[at])) at++;
  if (at === start || at > end || (at < end && bytes[at] !== SPACE))
    throw bad(`it has no number for the ${NAMES[cell]}`);
  put(bytes, cells, cell, start, at);
  return at;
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
    if (start === end && line[start] === '-') end++;
    const isThere = start < end || (line[start - 1] === '"' && line[end] === '"');
    return isFit && isThere ? line.slice(0, start) + (spelt || '-') + line.slice(end) : undefined;
  },
};

export function openAccessLog(input: Input, around: SourceContext): ParsedLineSource {
  return new ParsedLineSource(input, around, new AccessParser(), REWRITING);
}
