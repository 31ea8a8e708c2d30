// The successive matches in a subject. As in sed and RE2, an empty match right after another match does not count.

import { type Area } from '../text/bytes';
import { DeadEnds } from './dead-ends';
import { type Searcher } from './searcher';

/** In a shorter subject, reading it again for each match does no harm. */
const LONG_SUBJECT = 256;

export class Matches {
  searcher!: Searcher;
  subject!: Area;
  start = 0;
  end = 0;
  /** The end of the match before the present one, or the start of the subject. */
  gapStart = 0;
  matchStart = 0;
  matchEnd = 0;
  count = 0;
  private from = 0;
  private deadEnds: DeadEnds | undefined = undefined;

  begin(searcher: Searcher, subject: Area, start: number, end: number): void {
    this.searcher = searcher;
    this.subject = subject;
    this.from = this.matchEnd = this.start = start;
    this.end = end;
    this.count = 0;
    this.deadEnds = end - start > LONG_SUBJECT ? new DeadEnds(start) : undefined;
  }

  /** Goes on in a copy of the subject, which starts at 0. */
  moveTo(copy: Area): void {
    const { start, from, gapStart, matchStart, matchEnd, count } = this;
    this.begin(this.searcher, copy, 0, this.end - start);
    [this.from, this.gapStart, this.matchStart, this.matchEnd] = [from, gapStart, matchStart, matchEnd].map(
      (at) => at - start,
    );
    this.count = count;
  }

  next(): boolean {
    const { searcher, start, end } = this;
    const { bytes } = this.subject;
    const { spans } = searcher;
    while (this.from <= end && searcher.search(bytes, start, end, this.from, this.deadEnds)) {
      const matchEnd = spans[1];
      this.from = matchEnd > spans[0] ? matchEnd : searcher.stepOver(bytes, matchEnd, end);
      if (this.count > 0 && matchEnd === this.matchEnd) continue;
      this.gapStart = this.matchEnd;
      this.matchStart = spans[0];
      this.matchEnd = matchEnd;
      this.count++;
      return true;
    }
    return false;
  }

  /** The spans of the present match and its groups, good until the pattern is next used. */
  groups(): Int32Array {
    const { searcher } = this;
    searcher.spans[0] = this.matchStart;
    searcher.spans[1] = this.matchEnd;
    searcher.findGroups(this.subject.bytes, this.start, this.end);
    return searcher.spans;
  }

  /** Visits the text between matches, in at most `limit` pieces unless that is 0. A match at the very end adds none. */
  eachPiece(limit: number, visit: (start: number, end: number) => void): void {
    let pieceStart = this.start;
    let pieces = 0;
    while (pieces + 1 !== limit && this.from < this.end && this.next()) {
      if (this.matchEnd === pieceStart) continue;
      visit(pieceStart, this.matchStart);
      pieces++;
      pieceStart = this.matchEnd;
    }
    if (pieceStart < this.end || pieces === 0) visit(pieceStart, this.end);
  }
}
