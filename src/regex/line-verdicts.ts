// Whether each line of the block matches a pattern, from one call of a kernel that runs the DFA's table. The kernel
// cannot fill in the table, so a line that needs a new cell is left undecided, and is run here, which teaches the DFA.
// Without it, filtering a log by `[0-9]{4}ms` takes 1.5 to 2 times as long.

import { kernels } from '../os/kernels';
import { arena, bytes, lineEnds } from '../text/spans/arena';
import { BlockIndex } from '../text/spans/block-index';
import { endOfLine } from '../text/spans/reading';
import { type Alphabet } from './alphabet';
import { type Dfa } from './dfa';

/** An entry is a line's start times 8, plus a bit for each end of the subject with which it matches. */
const BITS = 3;
const BEFORE_CRLF = 1;
const BEFORE_LF = 2;
const AFTER_LF = 4;
const NEWLINE = 10;
const RETURN = 13;
/** The layout of the kernel's plan. */
const COLUMNS = 9;
const FIRST_ROWS = COLUMNS + 256;
const LONGEST_LEAD = 2 ** 30;
const FIRST_PATIENCE = 4;
/** After so many lines, those that stay undecided probably always will: they are not ASCII, or the cache overflows. */
const MOST_LESSONS = 2000;

export class LineVerdicts {
  private readonly index = new BlockIndex((entries) => this.scan(entries));
  private readonly plan = new Int32Array(FIRST_ROWS + 256);
  private learnedAtScan = -1;
  private undecided = 0;
  private patience = FIRST_PATIENCE;
  private lessons = 0;

  /** `test` runs the DFA on a span, from the same place as the kernel does. */
  constructor(
    private readonly dfa: Dfa,
    private readonly alphabet: Alphabet,
    private readonly hits: BlockIndex | undefined,
    private readonly lead: number,
    private readonly test: (start: number, end: number) => boolean,
  ) {
    this.plan.set(dfa.columns, COLUMNS);
    // The only newline in a line is its last byte.
    this.plan[COLUMNS + NEWLINE] = alphabet.lastNewline;
  }

  /** Undefined unless the span is a whole line of the block, with or without its line end, that has been decided. */
  of(start: number, end: number): boolean | undefined {
    const text = bytes;
    if (start === end || arena.hasMultilineRecords || (start > 0 && text[start - 1] !== NEWLINE)) return undefined;
    let reading = AFTER_LF;
    if (text[end - 1] !== NEWLINE) {
      const hasReturn = text[end] === RETURN;
      const newline = hasReturn ? end + 1 : end;
      if (text[newline] !== NEWLINE || newline >= arena.filled) return undefined;
      reading = hasReturn ? BEFORE_CRLF : BEFORE_LF;
    }
    const { index } = this;
    if (!index.covers(end)) return undefined;
    const bits = index.entries[index.seek(start << BITS)] - (start << BITS);
    return bits === 0 ? this.learnFrom(start) : bits < 1 << BITS && (bits & reading) !== 0;
  }

  /** The start of the first line from `from` on that may match. */
  nextPossibly(from: number): number {
    return this.index.firstFrom(from << BITS) >> BITS;
  }

  private learnFrom(start: number): undefined {
    if (this.lessons++ < MOST_LESSONS) {
      const after = bytes.indexOf(NEWLINE, start) + 1;
      for (const end of [endOfLine(start, after), after - 1, after]) this.test(start, end);
    }
    if (++this.undecided >= this.patience && this.dfa.learned !== this.learnedAtScan) {
      this.patience *= 2;
      this.index.build();
    }
    return undefined;
  }

  private scan(entries: Int32Array): number {
    const { dfa, alphabet, hits, plan } = this;
    if (this.undecided === 0) this.patience = FIRST_PATIENCE;
    this.undecided = 0;
    if (dfa.learned !== this.learnedAtScan) {
      plan.set([Math.min(this.lead, LONGEST_LEAD), alphabet.edge, dfa.deadRow, dfa.finalRow], 4);
      plan[8] = dfa.firstRow(alphabet.edge);
      alphabet.samples.forEach((byte, symbol) => plan.fill(dfa.firstRow(symbol), FIRST_ROWS + byte));
      // One byte of a character does not tell whether it is a letter, so a run that starts after it stays undecided.
      if (alphabet.hasWideWords) plan.fill(0, FIRST_ROWS + 0x80);
      this.learnedAtScan = dfa.learned;
    }
    hits?.update();
    plan[2] = arena.lineCount;
    plan[3] = hits ? hits.count : -1;
    return kernels().match_lines(bytes, lineEnds, hits?.entries ?? lineEnds, dfa.table, plan, entries);
  }
}
