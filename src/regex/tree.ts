// The parsed form of a pattern, from which every engine is built, and the facts that can be read straight off it.

import { bytesOfCharacter, isStrayByte } from '../text/characters';
import { type CharacterSet, holdsAllFrom } from './character-set';

/** The first four are POSIX's. `lastLineEnd` is the end or before a final newline. The boundaries know all letters. */
export const ASSERTIONS = [
  'start',
  'end',
  'wordStart',
  'wordEnd',
  'lastLineEnd',
  'lineStart',
  'lineEnd',
  'boundary',
  'notBoundary',
] as const;
export type Assertion = (typeof ASSERTIONS)[number];

export type Tree =
  | { kind: 'set'; set: CharacterSet }
  | { kind: 'assertion'; assertion: Assertion }
  | { kind: 'sequence' | 'choice'; parts: readonly Tree[] }
  | { kind: 'group'; body: Tree }
  | { kind: 'repeat'; body: Tree; min: number; max: number; lazy?: boolean };

export type Repeat = Extract<Tree, { kind: 'repeat' }>;

export function childrenOf(tree: Tree): readonly Tree[] {
  return 'parts' in tree ? tree.parts : 'body' in tree ? [tree.body] : [];
}

export function someInTree(tree: Tree, predicate: (node: Tree) => boolean): boolean {
  return predicate(tree) || childrenOf(tree).some((child) => someInTree(child, predicate));
}

export function canBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'set') return false;
  if (tree.kind === 'choice') return tree.parts.some(canBeEmpty);
  return (tree.kind === 'repeat' && tree.min === 0) || childrenOf(tree).every(canBeEmpty);
}

/** Whether a match, if there is one, starts where the search does: so it is after a leading `^` or `.*`. */
export function startsAtOnce(tree: Tree): boolean {
  switch (tree.kind) {
    case 'set':
      return false;
    case 'assertion':
      return tree.assertion === 'start';
    case 'sequence':
      return tree.parts.length > 0 && startsAtOnce(tree.parts[0]);
    case 'choice':
      return tree.parts.every(startsAtOnce);
    case 'group':
      return startsAtOnce(tree.body);
    case 'repeat':
      return tree.max === Infinity && matchesAnyCharacter(tree.body);
  }
}

/** Whether the pattern opens with `^` or with one particular character, so that an engine passes quickly over the rest. */
export function hasSharpStart(tree: Tree): boolean {
  if (tree.kind === 'assertion') return tree.assertion === 'start';
  if (tree.kind === 'sequence' || tree.kind === 'group') return childrenOf(tree).slice(0, 1).some(hasSharpStart);
  return soleCharacter(tree) !== undefined;
}

/** Whether it has a loop that can take a turn without reading. Engines have different rules for the groups of one. */
export function mayIdle(tree: Tree): boolean {
  return someInTree(tree, (node) => node.kind === 'repeat' && node.max > node.min && canBeEmpty(node.body));
}

function matchesAnyCharacter(tree: Tree): boolean {
  return tree.kind === 'set' && holdsAllFrom(tree.set, 0);
}

export function soleCharacter(tree: Tree): number | undefined {
  return tree.kind === 'set' && tree.set.length === 1 && tree.set[0][0] === tree.set[0][1] ? tree.set[0][0] : undefined;
}

/** Whether the pattern is only a string of bytes to look for. A stray byte is not: it may not match inside a character. */
export function isPlainText(tree: Tree): boolean {
  if (tree.kind === 'sequence') return tree.parts.every(isPlainText);
  const character = soleCharacter(tree);
  return character !== undefined && !isStrayByte(character);
}

/** The longest run of bytes that the pattern spells out and that no match can avoid. */
export function requiredLiteralOf(tree: Tree, utf8: boolean): string {
  let longest = '';
  let run = '';
  const visit = (node: Tree): void => {
    const character = soleCharacter(node);
    if (character !== undefined) {
      run += bytesOfCharacter(character, utf8);
      if (run.length > longest.length) longest = run;
    } else if (node.kind === 'repeat' && node.min > 0) {
      visit(node.body);
      run = '';
    } else if (node.kind === 'sequence' || node.kind === 'group' || node.kind === 'assertion') {
      childrenOf(node).forEach(visit);
    } else {
      run = '';
    }
  };
  visit(tree);
  return longest;
}
