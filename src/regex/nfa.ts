// A Thompson automaton. The DFA is built from it, and so are the proofs that admit V8's engine.

import { type Alphabet, Side } from './alphabet';
import { type CharacterSet, contains } from './character-set';
import { type Assertion, canBeEmpty, childrenOf, type Repeat, type Tree } from './tree';

/** A node reads a character of `set`, or checks `assertion`, or does neither; then it goes on to each of `next` in turn. */
export interface NfaNode {
  readonly set: CharacterSet | undefined;
  readonly assertion: Assertion | undefined;
  /** Where in the spans of a match to note this place, if it is the start or end of a group. */
  readonly slot: number | undefined;
  readonly next: number[];
}

/** The node that a match ends on. */
export const ACCEPT = 0;

export function holds(assertion: Assertion, left: Side, right: Side): boolean {
  switch (assertion) {
    case 'start':
      return left === Side.Edge;
    case 'end':
      return right === Side.Edge;
    case 'wordStart':
      return left !== Side.Word && right === Side.Word;
    case 'wordEnd':
      return left === Side.Word && right !== Side.Word;
    case 'lastLineEnd':
      return right === Side.Edge || right === Side.LastNewline;
    case 'lineStart':
      // As in Perl, no line starts after a final newline.
      return left === Side.Edge || (left === Side.Newline && right !== Side.Edge);
    case 'lineEnd':
      return right === Side.Edge || right === Side.Newline || right === Side.LastNewline;
    case 'boundary':
      return (left === Side.Word) !== (right === Side.Word);
    case 'notBoundary':
      return (left === Side.Word) === (right === Side.Word);
  }
}

export function holdsAt(
  assertion: Assertion,
  alphabet: Alphabet,
  bytes: Uint8Array,
  start: number,
  end: number,
  at: number,
): boolean {
  const { sides } = alphabet;
  return holds(assertion, sides[alphabet.symbolBefore(bytes, start, at)], sides[alphabet.symbolAfter(bytes, end, at)]);
}

export class Nfa {
  readonly nodes: NfaNode[] = [];
  readonly entry: number;
  private readonly groupNumbers = new Map<Tree, number>();

  constructor(
    tree: Tree,
    private readonly direction: 'forward' | 'backward',
    private readonly marksGroups = false,
  ) {
    if (marksGroups) this.numberGroups(tree);
    this.entry = this.build(tree, this.add([]));
  }

  /**
   * The reading nodes, and ACCEPT, that `threads` reach without reading, in order of preference. `behind` is the side
   * last read. Nodes in `seen` are left out, and those visited are added to it.
   */
  reach(threads: readonly number[], behind: Side, ahead: Side, seen: Set<number>): number[] {
    const left = this.direction === 'forward' ? behind : ahead;
    const right = this.direction === 'forward' ? ahead : behind;
    const reached: number[] = [];
    const pending = threads.toReversed();
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (seen.has(id)) continue;
      seen.add(id);
      const { set, assertion, next } = this.nodes[id];
      if (set || id === ACCEPT) reached.push(id);
      else if (!assertion || holds(assertion, left, right)) {
        for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]);
      }
    }
    return reached;
  }

  /** Where those of the `reached` nodes that can read `character` go on to. */
  read(reached: readonly number[], character: number): number[] {
    const threads: number[] = [];
    for (let index = 0; index < reached.length; index++) {
      const { set, next } = this.nodes[reached[index]];
      if (set && contains(set, character)) threads.push(next[0]);
    }
    return threads;
  }

  private add(next: number[], set?: CharacterSet, assertion?: Assertion, slot?: number): number {
    return this.nodes.push({ set, assertion, slot, next }) - 1;
  }

  private numberGroups(tree: Tree): void {
    if (tree.kind === 'group') this.groupNumbers.set(tree, this.groupNumbers.size + 1);
    for (const child of childrenOf(tree)) this.numberGroups(child);
  }

  private buildGroup(body: Tree, number: number, next: number): number {
    const mark = (slot: number, then: number): number => this.add([then], undefined, undefined, slot);
    return mark(2 * number, this.build(body, mark(2 * number + 1, next)));
  }

  private build(tree: Tree, next: number): number {
    switch (tree.kind) {
      case 'set':
        return this.add([next], tree.set);
      case 'assertion':
        return this.add([next], undefined, tree.assertion);
      case 'group':
        return this.marksGroups
          ? this.buildGroup(tree.body, this.groupNumbers.get(tree)!, next)
          : this.build(tree.body, next);
      case 'choice':
        return this.add(tree.parts.map((part) => this.build(part, next)));
      case 'sequence': {
        const lastFirst = this.direction === 'forward' ? tree.parts.toReversed() : tree.parts;
        return lastFirst.reduce((rest, part) => this.build(part, rest), next);
      }
      case 'repeat':
        return this.buildRepeat(tree, next);
    }
  }

  private buildRepeat({ body, min, max, lazy }: Repeat, next: number): number {
    const ways = (turn: number): number[] => (lazy ? [next, turn] : [turn, next]);
    let entry = next;
    let required = min;
    if (max === Infinity) {
      const loop = this.add([]);
      const again = this.build(body, loop);
      this.nodes[loop].next.push(...ways(again));
      // With a choice of its own before it, a first turn that reads nothing still sets its groups, and keeps its preference.
      entry = min > 0 ? again : canBeEmpty(body) ? this.add(ways(again)) : loop;
      required--;
    } else {
      for (let count = min; count < max; count++) entry = this.add(ways(this.build(body, entry)));
    }
    for (; required > 0; required--) entry = this.build(body, entry);
    return entry;
  }
}
