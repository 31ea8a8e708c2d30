// Makes the alternatives of a long choice share the characters that they start with: `cat|cow|dog` becomes `c(at|ow)|dog`. Each
// step of an automaton then has a few threads to follow, and not one for every word. The order of preference stays, but not the groups.

import { mayOverlap } from './character-set';
import type { Tree } from './tree';

const FEW_ALTERNATIVES = 8;
const DEEPEST = 64;

type Direction = 'forward' | 'backward';

/** Alternatives that start alike, without that start. One that cannot be shared has no `first`. */
interface Branch {
  readonly first: Tree | undefined;
  readonly key: string;
  readonly rests: Tree[][];
}

/** The first to be read comes last. */
function stepsOf(tree: Tree, direction: Direction): Tree[] {
  if (tree.kind === 'group') return stepsOf(tree.body, direction);
  if (tree.kind !== 'sequence') return [factored(tree, direction)];
  return (direction === 'forward' ? tree.parts.toReversed() : tree.parts).flatMap((part) => stepsOf(part, direction));
}

function sequenceOf(steps: readonly Tree[], direction: Direction): Tree {
  return { kind: 'sequence', parts: direction === 'forward' ? steps.toReversed() : steps };
}

/** An alternative may move up to its like only past those that cannot match where it does. */
function likeOf(branches: readonly Branch[], first: Tree, key: string): Branch | undefined {
  for (let at = branches.length - 1; at >= 0; at--) {
    const other = branches[at].first;
    if (branches[at].key === key) return branches[at];
    if (first.kind !== 'set' || other?.kind !== 'set' || mayOverlap(first.set, other.set)) break;
  }
  return undefined;
}

function choiceOf(alternatives: readonly Tree[][], direction: Direction, depth: number): Tree {
  if (alternatives.length === 1) return sequenceOf(alternatives[0], direction);
  const branches: Branch[] = [];
  for (const steps of alternatives) {
    const next = depth < DEEPEST ? steps.at(-1) : undefined;
    const key = next?.kind === 'set' ? `${next.set}` : next?.kind === 'assertion' ? next.assertion : '';
    const first = key === '' ? undefined : steps.pop();
    const like = first && likeOf(branches, first, key);
    if (like) like.rests.push(steps);
    else branches.push({ first, key, rests: [steps] });
  }
  const parts = branches.map(({ first, rests }) =>
    sequenceOf([choiceOf(rests, direction, depth + 1), ...(first ? [first] : [])], direction),
  );
  return { kind: 'choice', parts };
}

export function factored(tree: Tree, direction: Direction): Tree {
  if (tree.kind === 'choice' && tree.parts.length > FEW_ALTERNATIVES)
    return choiceOf(
      tree.parts.map((part) => stepsOf(part, direction)),
      direction,
      0,
    );
  if ('parts' in tree) return { ...tree, parts: tree.parts.map((part) => factored(part, direction)) };
  return 'body' in tree ? { ...tree, body: factored(tree.body, direction) } : tree;
}
