// Bounds the work of a backtracking engine, to find how long a subject it may be given.
//
// A place is the entry of the automaton or the point after a reading node. It is sure if a match can end there
// whatever follows: the engine never backs out of a sure place, so it passes at most one for each byte. The work per
// byte is therefore at most what can be wasted from the entry or from one sure place. With n bytes left, that waste is
// the cost of trying each way on, plus the waste, with n - 1 left, of the unsure places that the worst character leads to.

import { contains } from './character-set';
import { ACCEPT, type Nfa } from './nfa';

/** The worst case allowed. Real text stays far below it, as it takes a subject made for the pattern to get there. */
const MAX_STEPS_PER_BYTE = 10_000;
/** The longest subject for a pattern whose waste keeps growing with the subject. */
const SHORT_SUBJECT = 512;
/** The most steps from one place to its reading nodes. */
const MAX_FAN_OUT = 256;

interface NfaPlace {
  readonly cost: number;
  readonly sure: boolean;
  /** For each kind of character, the places that it leads to, once for each way of getting there. */
  readonly outcomes: readonly (readonly number[])[];
}

export class StepBound {
  private readonly places: NfaPlace[] = [];
  private waste: number[];
  private provenLength = 0;
  private finished = false;

  /** `samples` has a character of each kind. An `anchored` search tries the entry once, not once for each byte. */
  constructor(
    nfa: Nfa,
    samples: readonly number[],
    private readonly anchored: boolean,
  ) {
    const ids = [nfa.entry];
    const placeOf = (id: number): number => (ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1);
    for (const id of ids) this.places.push(explore(nfa, samples, id, placeOf));
    this.waste = this.places.map((place) => place.cost);
    if (this.waste.includes(Infinity)) {
      this.provenLength = -1;
      this.finished = true;
    } else if (anchored && this.places.every((place) => place.outcomes.every((targets) => targets.length === 1))) {
      // One start, and one way to read each character: there is only one path to walk.
      this.provenLength = Infinity;
      this.finished = true;
    }
  }

  /** The longest subject now known to be safe, having tried to prove as much as `wanted`. */
  safeLength(wanted: number): number {
    while (!this.finished && this.provenLength < wanted) this.proveOneMore();
    return this.provenLength;
  }

  private proveOneMore(): void {
    const { places, waste } = this;
    const grown: number[] = [];
    let settled = true;
    let worst = 0;
    for (let index = 0; index < places.length; index++) {
      const steps = this.wasteFrom(places[index]);
      grown.push(steps);
      settled &&= steps === waste[index];
      if (places[index].sure) worst = Math.max(worst, steps);
    }
    this.waste = grown;
    worst = Math.max(worst, this.anchored ? grown[0] / (this.provenLength + 1) : grown[0]);
    if (worst <= MAX_STEPS_PER_BYTE) this.provenLength = settled ? Infinity : this.provenLength + 1;
    this.finished = worst > MAX_STEPS_PER_BYTE || this.provenLength >= SHORT_SUBJECT;
  }

  private wasteFrom({ cost, outcomes }: NfaPlace): number {
    let worst = 0;
    for (let kind = 0; kind < outcomes.length; kind++) {
      const targets = outcomes[kind];
      let sum = 0;
      for (let way = 0; way < targets.length; way++)
        if (!this.places[targets[way]].sure) sum += this.waste[targets[way]];
      if (sum > worst) worst = sum;
    }
    return cost + worst;
  }
}

/** Follows every path from a place to a reading node, supposing that assertions hold but not counting on it. */
function explore(nfa: Nfa, samples: readonly number[], from: number, placeOf: (id: number) => number): NfaPlace {
  const ways = samples.map((): number[] => []);
  let cost = 0;
  let sure = false;
  const visit = (id: number, certain: boolean): void => {
    if (++cost > MAX_FAN_OUT) return;
    const { set, assertion, next } = nfa.nodes[id];
    if (id === ACCEPT) sure ||= certain;
    else if (!set) next.forEach((target) => visit(target, certain && !assertion));
    else samples.forEach((sample, symbol) => contains(set, sample) && ways[symbol].push(placeOf(next[0])));
  };
  visit(from, true);
  const distinct = new Map(ways.filter((targets) => targets.length > 0).map((targets) => [targets.join(), targets]));
  return { cost: cost > MAX_FAN_OUT ? Infinity : cost, sure, outcomes: [...distinct.values()] };
}
