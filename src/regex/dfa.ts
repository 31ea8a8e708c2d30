// A deterministic automaton over bytes. States are made as subjects call for them, and all are dropped when they fill
// the cache. A state is known by the offset of its row in the table. The offset is odd if a match ended just before the
// symbol that led there: assertions need to see that symbol first.

import { characterBefore, characterIn, widthOf } from '../text/characters';
import { type Alphabet, Side } from './alphabet';
import { holdsAllFrom, isWide } from './character-set';
import { type DeadEnds, STRIDE } from './dead-ends';
import { ACCEPT, type Nfa } from './nfa';

/** The most table cells and remembered threads that one DFA holds. A list of words needs a state for each of its letters. */
const CACHE_SIZE = 1 << 19;
const CACHE_FOR_NODE = 96;
const UNKNOWN = 0;
/** The rows that lead only to themselves: UNKNOWN, the dead one and the final one. */
const FIXED_ROWS = 3;
const NEWLINE = 10;

/**
 * `anchored` finds the best match that starts where the scan does, and `leftmost` the end of the best of the leftmost
 * from there on. `any` stops at the first match that it sees.
 */
export type Goal = 'anchored' | 'leftmost' | 'any' | 'anyAnchored';

interface State {
  /** Threads grouped by where their match began, earliest first. */
  readonly cohorts: readonly (readonly number[])[];
  readonly behind: Side;
  /** Whether a match may still begin further on. */
  readonly seeking: boolean;
  readonly matched: boolean;
}

export class Dfa {
  table = new Int32Array(0);
  /**
   * The column for each byte. Where a byte is not enough to know the symbol, it has one whose unknown cells stop a quick
   * scan: so it is beyond ASCII in UTF-8 mode, and for a newline if it matters whether that is the last.
   */
  readonly columns: Uint16Array;
  /** No match can follow either. The final row is where one has just ended. */
  readonly deadRow: number;
  readonly finalRow: number;
  /** Where the last scan stopped. */
  stoppedAt = 0;
  /** Counts the cells that have been filled in. */
  learned = 0;
  private lastEnd = -1;
  private readonly rowLength: number;
  private readonly wideColumn: number;
  private states: State[] = [];
  /** For each state, the cells of the late symbols, which have no column. */
  private lateCells: number[][] = [];
  private readonly rows = new Map<string, number>();
  /** By the symbol before the start. */
  private readonly firstRows: Int32Array;
  private cacheUsed = 0;

  /** The best match is the longest, or with `takesFirst` the first in order of preference. */
  constructor(
    private readonly nfa: Nfa,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
    private readonly goal: Goal,
    private readonly takesFirst = false,
  ) {
    let lastColumn = (this.wideColumn = alphabet.firstLate);
    this.columns = alphabet.byteSymbols.slice();
    if (utf8) this.columns.fill(this.wideColumn, 0x80);
    if (alphabet.lastNewline > alphabet.edge) this.columns[NEWLINE] = ++lastColumn;
    this.rowLength = (lastColumn + 3) & ~1;
    this.deadRow = this.rowLength;
    this.finalRow = 2 * this.rowLength + 1;
    this.firstRows = new Int32Array(alphabet.firstLate);
    this.forget();
  }

  firstRow(symbolBehind: number): number {
    return this.firstRows[symbolBehind] || this.makeFirstRow(symbolBehind);
  }

  /** Where the match ends in the subject from `start` to `end`, scanning from `from`; -1 if there is none. */
  findEnd(bytes: Uint8Array, start: number, end: number, from: number, deadEnds: DeadEnds | undefined): number {
    const first = this.firstRow(this.alphabet.symbolBefore(bytes, start, from));
    // Most scans are over long before they could gain from what is known of dead ends.
    const limit = deadEnds === undefined || from + 2 * STRIDE >= end ? end : (from + 2 * STRIDE) & -STRIDE;
    this.lastEnd = -1;
    const row = this.scan(bytes, from, limit, end, first);
    if (row <= this.finalRow) return this.lastEnd;
    return limit < end ? this.scanInStrides(bytes, end, row, deadEnds!) : this.finish(row, end);
  }

  /** For a backward automaton: the earliest start, not before `floor`, of a match known to stop at `matchEnd`. */
  findStart(bytes: Uint8Array, start: number, end: number, matchEnd: number, floor: number): number {
    const { alphabet, utf8 } = this;
    let row = this.firstRow(alphabet.symbolAfter(bytes, end, matchEnd));
    let matchStart = matchEnd;
    for (let at = matchEnd; at > floor;) {
      const character = utf8 ? characterBefore(bytes, at, floor) : bytes[at - 1];
      row = this.step(row, alphabet.symbolOf(character, at === end));
      if (row & 1) matchStart = at;
      if (row <= this.finalRow) return matchStart;
      at -= utf8 ? widthOf(character) : 1;
    }
    return this.step(row, alphabet.symbolBefore(bytes, start, floor)) & 1 ? floor : matchStart;
  }

  /** Reads up to the first character that starts at `limit` or later, and returns the row that it has reached. */
  private scan(bytes: Uint8Array, at: number, limit: number, end: number, row: number): number {
    const { columns, finalRow } = this;
    let { table, lastEnd } = this;
    for (; at < limit; at++) {
      let next = table[row + columns[bytes[at]]];
      if (next & 1) lastEnd = at;
      if (next === UNKNOWN) {
        const character = this.utf8 ? characterIn(bytes, at, end) : bytes[at];
        next = this.step(row, this.alphabet.symbolOf(character, at === end - 1));
        table = this.table;
        if (next & 1) lastEnd = at;
        if (this.utf8) at += widthOf(character) - 1;
      }
      row = next;
      if (row <= finalRow) break;
    }
    this.stoppedAt = at;
    this.lastEnd = lastEnd;
    return row;
  }

  private scanInStrides(bytes: Uint8Array, end: number, row: number, deadEnds: DeadEnds): number {
    const passed: [at: number, threads: readonly (readonly number[])[]][] = [];
    while (row > this.finalRow) {
      const at = this.stoppedAt;
      if (at >= end) {
        this.finish(row, end);
        break;
      }
      const { seeking, cohorts } = this.stateOf(row);
      if (!seeking && deadEnds.has(at, cohorts)) break;
      if (passed.length > 0 && passed[0][0] <= this.lastEnd) passed.length = 0;
      if (!seeking) passed.push([at, cohorts]);
      row = this.scan(bytes, at, Math.min((at + STRIDE) & -STRIDE, end), end, row);
    }
    for (const [at, cohorts] of passed) if (at > this.lastEnd) deadEnds.add(at, cohorts);
    return this.lastEnd;
  }

  private finish(row: number, end: number): number {
    return this.step(row, this.alphabet.edge) & 1 ? (this.lastEnd = end) : this.lastEnd;
  }

  private step(row: number, symbol: number): number {
    const late = symbol - this.wideColumn;
    return (late < 0 ? this.table[row + symbol] : this.lateCells[this.numberOf(row)][late]) || this.learn(row, symbol);
  }

  private numberOf(row: number): number {
    return Math.floor(row / this.rowLength) - FIXED_ROWS;
  }

  private stateOf(row: number): State {
    return this.states[this.numberOf(row)];
  }

  private makeFirstRow(symbolBehind: number): number {
    const seeking = this.goal === 'leftmost' || this.goal === 'any';
    const behind = this.alphabet.sides[symbolBehind];
    return (this.firstRows[symbolBehind] = this.rowOf({
      cohorts: [[this.nfa.entry]],
      behind,
      seeking,
      matched: false,
    }));
  }

  private learn(row: number, symbol: number): number {
    const state = this.stateOf(row);
    if (this.cacheUsed > CACHE_SIZE + CACHE_FOR_NODE * this.nfa.nodes.length) {
      this.forget();
      row = this.rowOf(state);
    }
    const next = this.successor(state, symbol);
    this.learned++;
    if (this.utf8 && this.needsNoDecoding(state, symbol, next))
      this.table[row + this.wideColumn] = this.table[next + this.wideColumn] = next;
    if (symbol < this.wideColumn) return (this.table[row + symbol] = next);
    const cells = this.lateCells[this.numberOf(row)];
    for (; cells.length <= symbol - this.wideColumn; this.cacheUsed++) cells.push(UNKNOWN);
    return (cells[symbol - this.wideColumn] = next);
  }

  /** Whether every character beyond ASCII leads to `next` and more of them stay there, so that their bytes can too. */
  private needsNoDecoding(state: State, symbol: number, next: number): boolean {
    const { alphabet } = this;
    const reachesBeyondAscii = symbol === alphabet.byteSymbols[0x80] || alphabet.sampleOf(symbol) >= 0x80;
    if (!reachesBeyondAscii || alphabet.hasWideWords || !this.treatsWideAlike(state)) return false;
    if (next <= this.finalRow) return true;
    const after = this.stateOf(next);
    return !after.matched && this.treatsWideAlike(after) && this.successor(after, symbol) === next;
  }

  private treatsWideAlike({ cohorts, behind }: State): boolean {
    return this.nfa.reach(cohorts.flat(), behind, Side.Other, new Set()).every((id) => {
      const { set } = this.nfa.nodes[id];
      return !set || !isWide(set) || holdsAllFrom(set, 0x80);
    });
  }

  private successor(state: State, symbol: number): number {
    const { nfa, alphabet } = this;
    const ahead = alphabet.sides[symbol];
    const seen = new Set<number>();
    const cohorts: number[][] = [];
    for (const cohort of state.cohorts) {
      const reached = nfa.reach(cohort, state.behind, ahead, seen);
      if (this.takesFirst && seen.has(ACCEPT)) reached.length = reached.indexOf(ACCEPT);
      const threads = symbol === alphabet.edge ? [] : nfa.read(reached, alphabet.sampleOf(symbol));
      if (threads.length > 0) cohorts.push(threads);
      // Matches that began later can no longer be leftmost.
      if (seen.has(ACCEPT)) break;
    }
    const matched = seen.has(ACCEPT);
    const seeking = state.seeking && !matched && symbol !== alphabet.edge;
    if (seeking) cohorts.push([nfa.entry]);
    const anyWillDo = this.goal === 'any' || this.goal === 'anyAnchored';
    if (cohorts.length === 0 || (matched && anyWillDo)) return matched ? this.finalRow : this.deadRow;
    const grouped = anyWillDo ? [cohorts.flat()] : cohorts;
    if (!this.takesFirst) for (const threads of grouped) threads.sort((a, b) => a - b);
    return this.rowOf({ cohorts: grouped, behind: ahead, seeking, matched });
  }

  private rowOf(state: State): number {
    const key = `${state.behind} ${state.seeking} ${state.matched} ${state.cohorts.join(' ')}`;
    let row = this.rows.get(key);
    if (row !== undefined) return row;
    row = (FIXED_ROWS + this.states.push(state) - 1) * this.rowLength + Number(state.matched);
    this.lateCells.push([]);
    this.rows.set(key, row);
    this.cacheUsed += this.rowLength + key.length;
    if (row + this.rowLength > this.table.length) {
      const table = new Int32Array(2 * row);
      table.set(this.table);
      this.table = table;
    }
    return row;
  }

  private forget(): void {
    const { rowLength, deadRow, finalRow } = this;
    this.table = new Int32Array(16 * rowLength);
    for (const row of [deadRow, finalRow]) this.table.fill(row, row, row + rowLength - 1);
    this.states = [];
    this.lateCells = [];
    this.rows.clear();
    this.firstRows.fill(UNKNOWN);
    this.cacheUsed = 0;
  }
}
