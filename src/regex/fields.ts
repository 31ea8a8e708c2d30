/** Fields that the matches of a pattern separate. An empty match separates only between two characters. */
import { type Area, borrowArea } from '../text/bytes';
import { Fields } from '../text/fields';
import { area, arena, bounds } from '../text/spans/arena';
import { type Cut, finishCut } from '../text/spans/cutting';
import { Matches } from './matches';
import type { Pattern } from './pattern';

export class PatternFields extends Fields {
  private readonly matches = new Matches();

  /** With `skipsEmpty`, separators at either end of the record make no fields. */
  constructor(
    private readonly pattern: Pattern,
    separator?: string,
    private readonly skipsEmpty = false,
  ) {
    super(separator);
  }

  override isOneField(): boolean {
    return false;
  }

  override cut(start: number, end: number): Cut {
    if (!arena.hasBoundsFor(end - start + 1)) return undefined;
    return finishCut(this.findAll(area, start, end, bounds, arena.boundsUsed));
  }

  protected override get filler(): string | undefined {
    return this.separator;
  }

  protected override findUpTo(): void {
    if (this.position >= 0) this.found = this.findAll(borrowArea(this.text), 0, this.text.length, this.bounds, 0) >> 1;
    this.position = -1;
  }

  /** Stores the bounds from `used` on, and returns where they end. */
  private findAll(subject: Area, start: number, end: number, to: Int32Array | number[], used: number): number {
    const { matches, skipsEmpty } = this;
    matches.begin(this.pattern.searcher, subject, start, end);
    for (let from = start, hasMore = start < end; hasMore;) {
      hasMore = matches.next() && matches.matchStart < end;
      if (hasMore && matches.matchEnd === from) continue;
      const stop = hasMore ? matches.matchStart : end;
      if (stop > from || !skipsEmpty) {
        to[used++] = from;
        to[used++] = stop;
      }
      from = matches.matchEnd;
    }
    return used;
  }
}
