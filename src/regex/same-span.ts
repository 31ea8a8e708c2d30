// Proves that a backtracking engine, which takes the first match in order of preference, always takes the longest.
// It walks every state of the automaton, keeping apart the threads that such an engine would abandon on finding a match.
// The two can differ only if an abandoned thread matches where no preferred one does.

import { type Alphabet, Side } from './alphabet';
import { ACCEPT, type Nfa } from './nfa';

/** The proof is given up after this many states. */
const MAX_STATES = 400;
const NEWLINE = 10;

interface State {
  readonly preferred: readonly number[];
  readonly abandoned: readonly number[];
  readonly behind: Side;
}

export function firstMatchIsLongest(nfa: Nfa, alphabet: Alphabet): boolean {
  const sides = new Set(alphabet.sides);
  const states = new Map<string, State>();
  const note = (preferred: number[], abandoned: number[], behind: Side): void => {
    if (preferred.length + abandoned.length === 0) return;
    states.set(`${behind} ${preferred} ${abandoned.sort()}`, { preferred, abandoned, behind });
  };
  for (const side of sides) note([nfa.entry], [], side);

  for (const state of states.values()) {
    if (states.size > MAX_STATES) return false;
    for (const ahead of sides) {
      const seen = new Set<number>();
      const preferred = nfa.reach(state.preferred, state.behind, ahead, seen);
      const abandoned = nfa.reach(state.abandoned, state.behind, ahead, seen);
      if (abandoned.includes(ACCEPT)) return false;
      if (seen.has(ACCEPT)) abandoned.push(...preferred.splice(preferred.indexOf(ACCEPT)));
      if (ahead === Side.LastNewline) note(nfa.read(preferred, NEWLINE), nfa.read(abandoned, NEWLINE), ahead);
      alphabet.samples.forEach((sample, symbol) => {
        if (alphabet.sides[symbol] === ahead) note(nfa.read(preferred, sample), nfa.read(abandoned, sample), ahead);
      });
    }
  }
  return true;
}
