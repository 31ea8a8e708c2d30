/**
 * Cuts one CSV record out of a text. It is RFC 4180, and also takes any line end, blanks around a quoted cell, and
 * quotes inside an unquoted one. What it learns besides the cells is left in its fields, so a record costs one array.
 *
 * The libraries did not fit. On 18 MB, csv-parse took 12 times as long as a plain loop. Papa Parse matched the loop, but
 * allows only one kind of line end in a file and does not count lines.
 */
import { Fault } from '../../os/fault';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;

export const isBlank = (cell: string): boolean => !(cell.charCodeAt(0) > SPACE) && /^[ \t]*$/.test(cell);
/** Also removes no-break spaces, which come with text pasted from a page. */
export const trimCell = (cell: string): string =>
  cell.replace(/^(?:[ \t\r\n]|\xc2\xa0)+|(?:[ \t\r\n]|\xc2\xa0)+$/g, '');
/** What is the same in all the spellings of a column's name. */
export const foldName = (name: string): string =>
  Buffer.from(trimCell(name), 'latin1').toString().normalize().toLowerCase();
export const countLineBreaks = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

export function checkSeparator(separator: string): string {
  if (/^[^"\r\n]$/.test(separator)) return separator;
  throw new Fault('the separator must be one byte, and not a quote or a line end');
}

export interface ScanRules {
  /** A line that starts so is a record of no cells. */
  readonly comment?: string;
  /** A quote is text. */
  readonly isTsv?: boolean;
  /** A space after a separator belongs to it. */
  readonly isSpaced?: boolean;
}

export class RecordScanner {
  /** Where the next record starts. */
  end = 0;
  lineEnd = '';
  /** Line breaks inside quoted cells: of the record, or up to the cell that has the problem. */
  innerLines = 0;
  /** Why the last scan gave nothing, unless it only needs more text. */
  problem: string | undefined = undefined;
  /** Whether the first cell, and no other, is in quotes. */
  private isMarked = false;
  private readonly separator: number;

  constructor(
    separator: string,
    private readonly rules: ScanRules = {},
  ) {
    this.separator = separator.charCodeAt(0);
  }

  get isTabbed(): boolean {
    return this.separator === TAB;
  }

  /** Whether the last record is an empty row. Quotes around its first cell alone say that it is meant as a row. */
  isEmpty(cells: readonly string[]): boolean {
    return !this.isMarked && cells.every(isBlank);
  }

  /** The record at `start`. `isWhole` says that no text will follow. */
  scan(text: string, start: number, isWhole: boolean): string[] | undefined {
    const { separator } = this;
    const { comment, isTsv, isSpaced } = this.rules;
    const { length } = text;
    const cells: string[] = [];
    this.innerLines = 0;
    this.isMarked = false;
    this.problem = undefined;
    if (comment !== undefined && text.startsWith(comment, start)) return this.scanComment(text, start, isWhole);
    for (let at = start; ; at++) {
      if (isSpaced && at > start && text.charCodeAt(at) === SPACE) at++;
      const from = at;
      let byte = 0;
      let cell: string | undefined;
      for (; at < length; at++) {
        byte = text.charCodeAt(at);
        if (byte === separator) break;
        if (byte > QUOTE) continue;
        if (byte === LF || byte === CR) break;
        if (byte !== QUOTE || isTsv || this.skipSpaces(text, from) !== at) continue;
        this.end = -1;
        cell = this.scanQuoted(text, at + 1, isWhole);
        if (this.end < 0) return undefined;
        at = this.end - 1;
      }
      if (cell !== undefined) this.isMarked = cells.length === 0;
      cells.push(cell ?? text.slice(from, at));
      if (at < length && byte === separator) continue;
      return this.finishLine(text, at, isWhole) ? cells : undefined;
    }
  }

  private scanComment(text: string, at: number, isWhole: boolean): string[] | undefined {
    while (at < text.length && text.charCodeAt(at) !== LF && text.charCodeAt(at) !== CR) at++;
    return this.finishLine(text, at, isWhole) ? [] : undefined;
  }

  private skipSpaces(text: string, at: number): number {
    if (this.separator !== SPACE) while (at < text.length && text.charCodeAt(at) === SPACE) at++;
    return at;
  }

  /** Sets `end` unless it fails. Gives no cell if the quotes are only the start of one, as in `"Best" offer`. */
  private scanQuoted(text: string, from: number, isWhole: boolean): string | undefined {
    let at = from;
    let hasQuotes = false;
    let hasBreaks = false;
    for (; at < text.length; at++) {
      const byte = text.charCodeAt(at);
      if (byte === LF || byte === CR) hasBreaks = true;
      else if (byte === QUOTE) {
        if (at + 1 === text.length || text.charCodeAt(at + 1) !== QUOTE) break;
        hasQuotes = true;
        at++;
      }
    }
    if (at === text.length) {
      if (isWhole) this.problem = 'a quote is not closed';
      return undefined;
    }
    const cell = text.slice(from, at);
    const end = this.skipSpaces(text, at + 1);
    const next = end < text.length ? text.charCodeAt(end) : LF;
    if (next === this.separator || next === LF || next === CR) {
      this.end = end;
      if (hasBreaks) this.innerLines += countLineBreaks(cell);
      return hasQuotes ? cell.replaceAll('""', '"') : cell;
    }
    if (!hasBreaks && !cell.includes(String.fromCharCode(this.separator))) this.end = end;
    else this.problem = 'a quote is not closed, or a quote inside the cell is not doubled';
    return undefined;
  }

  private finishLine(text: string, at: number, isWhole: boolean): boolean {
    if (at === text.length) {
      if (!isWhole) return false;
      this.lineEnd = '';
    } else if (text.charCodeAt(at) === LF) this.lineEnd = '\n';
    else if (at + 1 < text.length) this.lineEnd = text.charCodeAt(at + 1) === LF ? '\r\n' : '\r';
    // An LF may be on its way, unless this text's lines end in CR alone.
    else if (isWhole || this.lineEnd === '\r') this.lineEnd = '\r';
    else return false;
    this.end = at + this.lineEnd.length;
    return true;
  }
}
