// A landmark is a short, fixed run of bytes that every match contains, or a choice of such runs. A kernel finds them in
// a whole block at once, and the automaton need only look around those places. Without them, replacing `took=[0-9]+` in a log
// takes 1.5 times as long.

import { bytesOfCharacter, isStrayByte } from '../text/characters';
import { CASE_BIT, type Letter, LONGEST_LITERAL, MOST_LITERALS, packLiterals } from '../text/spans/literals';
import { type CharacterSet, isWide } from './character-set';
import { childrenOf, soleCharacter, type Tree } from './tree';

/** From this length on, a run is seldom found by chance. */
const DISTINCTIVE = 5;
export const UNBOUNDED = 2 ** 29;

type Letters = readonly Letter[];

interface Candidate {
  readonly runs: readonly Letters[];
  readonly lead: number;
}

export interface Landmark {
  /** The runs, as `find_literals` takes them. */
  readonly literals: Uint8Array;
  /** The most bytes that a match has before its run, or UNBOUNDED. */
  readonly lead: number;
}

/** In UTF-8 mode a character beyond ASCII is not a byte. */
function letterOf(set: CharacterSet, utf8: boolean): Letter | undefined {
  if (set.length === 0 || set.some(([first, last]) => first !== last || last > (utf8 ? 0x7f : 0xff))) return undefined;
  const [first] = set[0];
  if (set.length === 1) return [first, 0];
  const isPair = set.length === 2 && first >= 0x41 && first <= 0x5a && set[1][0] === first + CASE_BIT;
  return isPair ? [first + CASE_BIT, CASE_BIT] : undefined;
}

/** The bytes that a node stands for, if it is one character. */
function lettersOf(node: Tree, utf8: boolean): Letters | undefined {
  const letter = node.kind === 'set' ? letterOf(node.set, utf8) : undefined;
  if (letter) return [letter];
  const character = soleCharacter(node);
  if (character === undefined || isStrayByte(character)) return undefined;
  return Array.from(bytesOfCharacter(character, utf8), (byte) => [byte.charCodeAt(0), 0]);
}

function longestMatch(tree: Tree, utf8: boolean): number {
  if (tree.kind === 'set') return utf8 && isWide(tree.set) ? UNBOUNDED : 1;
  const lengths = childrenOf(tree).map((child) => longestMatch(child, utf8));
  if (tree.kind === 'choice') return lengths.reduce((a, b) => Math.max(a, b), 0);
  const sum = lengths.reduce((a, b) => a + b, 0);
  return Math.min(tree.kind === 'repeat' && sum > 0 ? sum * tree.max : sum, UNBOUNDED);
}

/** A blank or a lower-case letter alone is in nearly every line. */
function worthOfRun(run: Letters): number {
  const isCommon = run.length === 1 && /[ a-z]/.test(String.fromCharCode(run[0][0]));
  return isCommon ? 0 : Math.min(run.length, DISTINCTIVE + run.length / LONGEST_LITERAL);
}

/** The weakest choice counts. Each further choice costs a little, and knowing where the match starts gains some. */
function worth({ runs, lead }: Candidate): number {
  const weakest = runs.length === 0 || runs.length > MOST_LITERALS ? 0 : Math.min(...runs.map(worthOfRun));
  return weakest && weakest * (lead < UNBOUNDED ? 1.5 : 1) - runs.length / (2 * MOST_LITERALS);
}

function bestIn(tree: Tree, utf8: boolean): Candidate {
  let best: Candidate = { runs: [], lead: 0 };
  let run: Letter[] = [];
  let lead = 0;
  const consider = (candidate: Candidate): void => {
    if (worth(candidate) > worth(best)) best = candidate;
  };
  const visit = (node: Tree): void => {
    if (node.kind === 'sequence' || node.kind === 'group' || node.kind === 'assertion')
      return childrenOf(node).forEach(visit);
    const letters = lettersOf(node, utf8);
    for (const letter of letters ?? []) {
      if (run.length === LONGEST_LITERAL) run = [];
      consider({ runs: [[...run, letter]], lead: lead < UNBOUNDED ? lead - run.length : lead });
      run.push(letter);
      lead = Math.min(lead + 1, UNBOUNDED);
    }
    if (letters) return;
    const required = node.kind === 'choice' || (node.kind === 'repeat' && node.min > 0);
    const branches = required ? childrenOf(node).map((child) => bestIn(child, utf8)) : [];
    if (branches.every(({ runs }) => runs.length > 0)) {
      const within = branches.reduce((most, branch) => Math.max(most, branch.lead), 0);
      consider({ runs: branches.flatMap(({ runs }) => runs), lead: Math.min(lead + within, UNBOUNDED) });
    }
    run = [];
    lead = Math.min(lead + longestMatch(node, utf8), UNBOUNDED);
  };
  visit(tree);
  return best;
}

/** Undefined if the pattern has none worth looking for. */
export function landmarkOf(tree: Tree, utf8: boolean): Landmark | undefined {
  const { runs, lead } = bestIn(tree, utf8);
  return runs.length === 0 ? undefined : { literals: packLiterals(runs), lead };
}
