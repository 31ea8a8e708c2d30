// A landmark is a short, fixed run of characters that every match contains, or a choice of such runs. V8 skips through
// text for one at several bytes a step, so a whole chunk of input can be searched in place of each of its lines.

import { type CharacterSet } from './character-set';
import { childrenOf, type Tree } from './tree';

type Run = readonly CharacterSet[];

const NEWLINE = 10;
const SHORTEST_RUN = 2;
const LONGEST_RUN = 16;
const MOST_CHOICES = 16;

/** One character, or a letter in both cases. Beyond ASCII a character may not be a byte, and a run must lie in one line. */
function isNarrow(set: CharacterSet, utf8: boolean): boolean {
  return (
    set.length <= 2 && set.every(([first, last]) => first === last && last !== NEWLINE && last <= (utf8 ? 0x7f : 0xff))
  );
}

/** The weakest choice counts, and each further choice costs a little. */
function worth(runs: readonly Run[]): number {
  return runs.length === 0 || runs.length > MOST_CHOICES
    ? 0
    : Math.min(...runs.map((run) => run.length)) - (runs.length - 1) / MOST_CHOICES;
}

function bestRuns(tree: Tree, utf8: boolean): readonly Run[] {
  let best: readonly Run[] = [];
  let run: CharacterSet[] = [];
  const consider = (runs: readonly Run[]): void => {
    if (worth(runs) > worth(best)) best = runs;
  };
  const visit = (node: Tree): void => {
    if (node.kind === 'set' && isNarrow(node.set, utf8)) {
      if (run.length < LONGEST_RUN) consider([(run = [...run, node.set])]);
    } else if (node.kind === 'sequence' || node.kind === 'group' || node.kind === 'assertion') {
      childrenOf(node).forEach(visit);
    } else {
      const required = node.kind === 'choice' || (node.kind === 'repeat' && node.min > 0);
      const branches = required ? childrenOf(node).map((child) => bestRuns(child, utf8)) : [];
      if (branches.every((runs) => runs.length > 0)) consider(branches.flat());
      run = [];
    }
  };
  visit(tree);
  return best;
}

/** A global RegExp for the pattern's landmark, or null if it has none worth looking for. */
export function landmarkOf(tree: Tree, utf8: boolean): RegExp | null {
  const runs = bestRuns(tree, utf8);
  if (runs.length === 0 || runs.some((run) => run.length < SHORTEST_RUN)) return null;
  // Classes, even of one byte, since for a plain string V8 uses a slower search.
  const classOf = (set: CharacterSet): string =>
    `[${set.map(([byte]) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')}]`;
  return new RegExp(runs.map((run) => run.map(classOf).join('')).join('|'), 'g');
}
