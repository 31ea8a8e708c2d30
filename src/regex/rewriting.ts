// A subject whose matches are being replaced, and the result so far. A change of case that a template asks for lasts
// until it is undone, even past the replacement.

import { isAscii } from 'node:buffer';
import { Fault } from '../os/fault';
import { allocateArea, type Area, copyBytes, copyText, LONGEST_STRING, sizeOf } from '../text/bytes';
import { skipCharacters } from '../text/characters';
import { changeCase } from '../text/utf8-strings';
import { Matches } from './matches';
import { type CaseEscape, type Template } from './template';

const CASE_BIT = 0x20;
const NO_GROUPS = new Int32Array(0);

export class Rewriting extends Matches {
  /** The result is from `resultStart` to `resultEnd` here. It moves to a buffer of its own if it outgrows the first. */
  target!: Area;
  resultStart = 0;
  resultEnd = 0;
  private room = 0;
  private lasting: CaseEscape = 'e';
  private once: CaseEscape = 'e';
  private changesCase = false;

  writeTo(target: Area, at: number, limit: number): void {
    this.target = target;
    this.resultStart = this.resultEnd = at;
    this.room = limit;
    this.lasting = this.once = 'e';
    this.changesCase = false;
  }

  /** Adds the text before the present match. */
  addGap(): void {
    this.addBytes(this.subject, this.gapStart, this.matchStart);
  }

  /** Adds the text after the last match. */
  addRest(): void {
    this.addBytes(this.subject, this.matchEnd, this.end);
  }

  addBytes(source: Area, start: number, end: number): void {
    const at = this.reserve(end - start);
    this.resultEnd = copyBytes(source, start, end, this.target, at);
    if (this.changesCase) this.changeCase(at);
  }

  addText(text: string): void {
    const at = this.reserve(text.length);
    this.resultEnd = copyText(text, this.target.bytes, at);
    if (this.changesCase) this.changeCase(at);
  }

  expand({ pieces, needsGroups }: Template): void {
    const spans = needsGroups ? this.groups() : NO_GROUPS;
    for (let index = 0; index < pieces.length; index++) {
      const piece = pieces[index];
      if (typeof piece === 'string') this.addText(piece);
      else if (typeof piece !== 'number') this.noteEscape(piece.escape);
      else if (piece === 0) this.addBytes(this.subject, this.matchStart, this.matchEnd);
      else if (2 * piece < spans.length && spans[2 * piece] >= 0)
        this.addBytes(this.subject, spans[2 * piece], spans[2 * piece + 1]);
    }
  }

  get text(): string {
    return this.target.bytes.latin1Slice(this.resultStart, this.resultEnd);
  }

  private noteEscape(escape: CaseEscape): void {
    if (escape === 'u' || escape === 'l') this.once = escape;
    else this.lasting = escape;
    this.changesCase = true;
  }

  private changeCase(from: number): void {
    const { bytes } = this.target;
    if (this.searcher.utf8 && !isAscii(bytes.subarray(from, this.resultEnd))) return this.changeCharacters(from);
    for (let at = from; at < this.resultEnd; at++) {
      const escape = this.once === 'e' ? this.lasting : this.once;
      const lower = bytes[at] | CASE_BIT;
      this.once = 'e';
      if (escape === 'e') break;
      if (lower >= 0x61 && lower <= 0x7a) bytes[at] = escape === 'U' || escape === 'u' ? lower - CASE_BIT : lower;
    }
  }

  private changeCharacters(from: number): void {
    const text = this.target.bytes.latin1Slice(from, this.resultEnd);
    const first = this.once === 'e' ? 0 : skipCharacters(text, 0, 1);
    const inCase = (part: string, escape: CaseEscape): string =>
      escape === 'e' ? part : changeCase(part, /u/i.test(escape));
    const changed = inCase(text.slice(0, first), this.once) + inCase(text.slice(first), this.lasting);
    this.once = 'e';
    this.resultEnd = from;
    const at = this.reserve(changed.length);
    this.resultEnd = copyText(changed, this.target.bytes, at);
  }

  /** Returns where so many bytes can be written. */
  private reserve(count: number): number {
    if (this.resultEnd + count > this.room) this.grow(this.resultEnd - this.resultStart + count);
    return this.resultEnd;
  }

  private grow(needed: number): void {
    if (needed > LONGEST_STRING) throw new Fault('the result is too long for a string');
    const larger = allocateArea(Math.min(2 * needed, LONGEST_STRING));
    this.resultEnd = copyBytes(this.target, this.resultStart, this.resultEnd, larger, 0);
    this.resultStart = 0;
    this.target = larger;
    this.room = sizeOf(larger);
  }
}
