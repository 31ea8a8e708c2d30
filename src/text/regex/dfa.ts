// Finds leftmost-longest spans in linear time: a forward scan finds where the match ends, and a backward scan from there
// finds where it starts. States are made as the subject calls for them, and all are dropped when they fill the cache.

import { type Alphabet, type Side } from './alphabet';
import { characterAt, characterBefore, widthOf } from './characters';
import { ACCEPT, type Nfa } from './nfa';

/** The most table cells and remembered threads that one DFA holds. */
const CACHE_SIZE = 1 << 19;

// A state is known by the offset of its row in the table. A cell holds twice the next state, plus one if a match ends
// just before the symbol: assertions need to see that symbol first.
const UNKNOWN = -1;
const DEAD = 0;

interface State {
  /** Threads grouped by where their match began, earliest first. */
  readonly cohorts: readonly (readonly number[])[];
  readonly behind: Side;
  /** Whether a match may still begin further on. */
  readonly seeking: boolean;
}

export class Dfa {
  private readonly rowLength: number;
  private table = new Int32Array(0);
  private states: State[] = [];
  private readonly rows = new Map<string, number>();
  private firstRows = [DEAD, DEAD, DEAD];
  private cacheUsed = 0;

  constructor(
    private readonly nfa: Nfa,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
    private readonly anchored: boolean,
  ) {
    this.rowLength = alphabet.edge + 1;
  }

  /** The end of the leftmost-longest match, or with `anyWillDo` of the match that ends first; -1 if there is none. */
  findEnd(subject: string, from: number, anyWillDo: boolean): number {
    const { alphabet, utf8 } = this;
    const { byteSymbols } = alphabet;
    let row = this.firstRow(alphabet.symbolAt(subject, from - 1));
    let table = this.table;
    let end = -1;
    for (let index = from; index < subject.length;) {
      const here = index;
      const byte = subject.charCodeAt(index++);
      let symbol = byteSymbols[byte];
      if (byte >= 0x80 && utf8) {
        const character = characterAt(subject, here);
        symbol = alphabet.symbolOf(character);
        index = here + widthOf(character);
      }
      let cell = table[row + symbol];
      if (cell === UNKNOWN) {
        cell = this.learn(row, symbol);
        table = this.table;
      }
      if (cell & 1) {
        if (anyWillDo) return here;
        end = here;
      }
      row = cell >> 1;
      if (row === DEAD) return end;
    }
    return this.cell(row, alphabet.edge) & 1 ? subject.length : end;
  }

  /** For a backward automaton: the earliest start, not before `floor`, of a match known to stop at `end`. */
  findStart(subject: string, end: number, floor: number): number {
    const { alphabet, utf8 } = this;
    let row = this.firstRow(alphabet.symbolAt(subject, end));
    let start = end;
    for (let index = end; index > floor;) {
      const character = utf8 ? characterBefore(subject, index, floor) : subject.charCodeAt(index - 1);
      const cell = this.cell(row, alphabet.symbolOf(character));
      if (cell & 1) start = index;
      row = cell >> 1;
      if (row === DEAD) return start;
      index -= utf8 ? widthOf(character) : 1;
    }
    return this.cell(row, alphabet.symbolAt(subject, floor - 1)) & 1 ? floor : start;
  }

  private firstRow(symbolBehind: number): number {
    const behind = this.alphabet.sides[symbolBehind];
    return (this.firstRows[behind] ||= this.rowOf({ cohorts: [[this.nfa.entry]], behind, seeking: !this.anchored }));
  }

  private cell(row: number, symbol: number): number {
    const cell = this.table[row + symbol];
    return cell === UNKNOWN ? this.learn(row, symbol) : cell;
  }

  private learn(row: number, symbol: number): number {
    const { nfa, alphabet } = this;
    const state = this.states[row / this.rowLength - 1];
    if (this.cacheUsed > CACHE_SIZE) {
      this.forget();
      row = this.rowOf(state);
    }
    const ahead = alphabet.sides[symbol];
    const seen = new Set<number>();
    const cohorts: number[][] = [];
    for (const cohort of state.cohorts) {
      const reached = nfa.reach(cohort, state.behind, ahead, seen);
      const threads = symbol === alphabet.edge ? [] : nfa.read(reached, alphabet.samples[symbol]);
      if (threads.length > 0) cohorts.push(threads.sort((a, b) => a - b));
      // Matches that began later can no longer be leftmost.
      if (seen.has(ACCEPT)) break;
    }
    const matched = seen.has(ACCEPT);
    const seeking = state.seeking && !matched;
    if (seeking) cohorts.push([nfa.entry]);
    const next = cohorts.length === 0 ? DEAD : this.rowOf({ cohorts, behind: ahead, seeking });
    return (this.table[row + symbol] = next * 2 + Number(matched));
  }

  private rowOf(state: State): number {
    const key = `${state.behind} ${state.seeking} ${state.cohorts.join(' ')}`;
    let row = this.rows.get(key);
    if (row !== undefined) return row;
    row = this.states.push(state) * this.rowLength;
    this.rows.set(key, row);
    this.cacheUsed += this.rowLength + key.length;
    if (row + this.rowLength > this.table.length) {
      const table = new Int32Array(row * 2).fill(UNKNOWN);
      table.set(this.table);
      this.table = table;
    }
    return row;
  }

  private forget(): void {
    this.table.fill(UNKNOWN);
    this.states = [];
    this.rows.clear();
    this.firstRows.fill(DEAD);
    this.cacheUsed = 0;
  }
}
