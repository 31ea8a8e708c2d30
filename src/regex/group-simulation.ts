// Finds the groups of a match whose span is known, in linear time, by following every path through the automaton at
// once (Pike's method). The answers are those of RE2.

import { characterIn, widthOf } from '../text/characters';
import { type Alphabet } from './alphabet';
import { contains } from './character-set';
import { ACCEPT, holdsAt, Nfa, type NfaNode } from './nfa';
import type { Tree } from './tree';

/** The places that a path has noted, the latest first. Paths share what they have in common. */
interface Trail {
  readonly slot: number;
  readonly at: number;
  readonly before: Trail | undefined;
  readonly length: number;
}

/** Drops the notes that later ones have replaced, so that a long match takes little memory. */
function shorten(trail: Trail): Trail {
  const seen = new Set<number>();
  let short: Trail | undefined;
  for (let note: Trail | undefined = trail; note; note = note.before)
    if (!seen.has(note.slot)) short = { slot: note.slot, at: note.at, before: short, length: seen.add(note.slot).size };
  return short!;
}

export class GroupSimulation {
  private readonly nodes: readonly NfaNode[];
  private readonly entry: number;
  /** For each node, the last step at which a path reached it. A later path is less preferred, and ends there. */
  private readonly reachedAt: Float64Array;
  private step = 0;

  constructor(
    tree: Tree,
    private readonly alphabet: Alphabet,
    private readonly utf8: boolean,
  ) {
    ({ nodes: this.nodes, entry: this.entry } = new Nfa(tree, 'forward', true));
    this.reachedAt = new Float64Array(this.nodes.length);
  }

  /** Stores the start and end of each group from `spans[2]` on, given those of the match. An unused group gets -1. */
  find(bytes: Uint8Array, start: number, end: number, spans: Int32Array): void {
    const { nodes, reachedAt, alphabet, utf8 } = this;
    const longestTrail = 2 * spans.length + 256;
    // Two stacks of paths, with the most preferred on top: those at this character, and those that have read it.
    const [ids, trails]: [number[], (Trail | undefined)[]] = [[this.entry], [undefined]];
    const [nextIds, nextTrails]: [number[], (Trail | undefined)[]] = [[], []];
    spans.fill(-1, 2);
    for (let at = spans[0]; ids.length > 0;) {
      const step = ++this.step;
      const character = at === spans[1] ? -1 : utf8 ? characterIn(bytes, at, end) : bytes[at];
      while (ids.length > 0) {
        const id = ids.pop()!;
        let trail = trails.pop();
        if (reachedAt[id] === step) continue;
        reachedAt[id] = step;
        const { set, assertion, slot, next } = nodes[id];
        if (id === ACCEPT && character < 0) {
          for (; trail; trail = trail.before) if (spans[trail.slot] < 0) spans[trail.slot] = trail.at;
          return;
        }
        if (set) {
          if (!contains(set, character)) continue;
          nextIds.push(next[0]);
          nextTrails.push(trail && trail.length > longestTrail ? shorten(trail) : trail);
        } else if (!assertion || holdsAt(assertion, alphabet, bytes, start, end, at)) {
          if (slot !== undefined) trail = { slot, at, before: trail, length: (trail?.length ?? 0) + 1 };
          for (let index = next.length - 1; index >= 0; index--) {
            ids.push(next[index]);
            trails.push(trail);
          }
        }
      }
      while (nextIds.length > 0) {
        ids.push(nextIds.pop()!);
        trails.push(nextTrails.pop());
      }
      at += utf8 ? widthOf(character) : 1;
    }
  }
}
