// V8's own engine: the fastest we have, but it backtracks and takes the first match, not POSIX's longest. This module
// translates a pattern for it and says what it can be trusted with.
//
// On the lines of a log as strings, a run that has only the searcher takes 2.5 times as long to test for alternatives, 2.2
// times to capture a Perl group, and 1.5 times for POSIX groups, which need the proof in same-span.ts. Replacing or listing
// every match gains under a tenth, so that is left to the searcher.

import { type Alphabet } from './alphabet';
import { hostSource } from './host-syntax';
import { type Nfa } from './nfa';
import { firstMatchIsLongest } from './same-span';
import { StepBound } from './step-bound';
import { childrenOf, mayIdle, someInTree, startsAtOnce, type Tree } from './tree';

/** Beyond this the proofs cost too much, and the DFA is faster anyway. */
const MAX_NODES = 500;
/** The longest subject for a loop that takes room on V8's backtracking stack at each turn. */
const STACK_SAFE_LENGTH = 16_384;

export class Backtracker {
  /** Both search from `lastIndex`; the first does not record groups. */
  readonly finder: RegExp;
  readonly capturer: RegExp;
  /** V8 clears groups at each turn of a loop, where we keep them from an earlier turn. */
  readonly groupsAreRight: boolean;
  private readonly bound: StepBound;
  private readonly stackLimit: number;
  private longest: boolean | undefined;

  static of(tree: Tree, nfa: Nfa, alphabet: Alphabet, utf8 = false, takesFirst = false): Backtracker | undefined {
    // V8 has a rule of its own for a turn of a loop that reads nothing, which the proofs do not model.
    return mayIdle(tree) || nfa.nodes.length > MAX_NODES
      ? undefined
      : new Backtracker(tree, nfa, alphabet, utf8, takesFirst);
  }

  private constructor(
    tree: Tree,
    private readonly nfa: Nfa,
    private readonly alphabet: Alphabet,
    utf8: boolean,
    private readonly takesFirst: boolean,
  ) {
    const anchored = startsAtOnce(tree);
    const compile = (openGroup: '(' | '(?:'): RegExp => new RegExp(hostSource(tree, openGroup), anchored ? 'gy' : 'g');
    this.finder = compile('(?:');
    this.capturer = compile('(');
    this.groupsAreRight = !someInTree(
      tree,
      (node) => node.kind === 'repeat' && node.max > 1 && maySkipGroup(node.body),
    );
    // A pattern of UTF-8 characters is given only ASCII subjects.
    const samples = utf8 ? alphabet.samples.filter((sample) => sample < 0x80) : alphabet.samples;
    this.bound = new StepBound(nfa, samples, anchored);
    this.stackLimit = someInTree(tree, loopsOnStack) ? STACK_SAFE_LENGTH : Infinity;
  }

  get spansAreRight(): boolean {
    return this.takesFirst || (this.longest ??= firstMatchIsLongest(this.nfa, this.alphabet));
  }

  /** The longest subject known to be safe, having tried to prove as much as `wanted`. */
  safeLength(wanted: number): number {
    return Math.min(this.bound.safeLength(wanted), this.stackLimit);
  }
}

function maySkipGroup(tree: Tree): boolean {
  const optional = tree.kind === 'choice' || (tree.kind === 'repeat' && tree.min === 0);
  return optional ? someInTree(tree, (node) => node.kind === 'group') : childrenOf(tree).some(maySkipGroup);
}

function loopsOnStack(tree: Tree): boolean {
  return tree.kind === 'repeat' && tree.max === Infinity && tree.body.kind !== 'set';
}
