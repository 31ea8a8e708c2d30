// The limits on a pattern. They bound the recursion and the memory of every stage after parsing, so none checks again.

import { Fault } from '../os/fault';
import { childrenOf, type Tree } from './tree';

/** Bytes in a pattern. */
export const MAX_PATTERN_LENGTH = 65_536;
/** Groups and repeats inside one another. */
export const MAX_NESTING = 200;
/** A count in braces, and the product of counts that are nested. */
export const MAX_REPEAT = 1000;
/** Elements in a pattern once its counted repeats are written out. */
export const MAX_EXPANDED_SIZE = 100_000;

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new Fault(`pattern nests groups and repeats more than ${MAX_NESTING} deep`);
}

export function checkSize(tree: Tree): void {
  if (expandedSize(tree, 0, 1) > MAX_EXPANDED_SIZE) {
    throw new Fault(`pattern is too large: its repeats expand to more than ${MAX_EXPANDED_SIZE} elements`);
  }
}

function expandedSize(tree: Tree, depth: number, copies: number): number {
  if (tree.kind === 'repeat') copies *= Math.max(1, tree.max === Infinity ? tree.min : tree.max);
  if (copies > MAX_REPEAT) throw new Fault(`pattern is too large: nested counts multiply to more than ${MAX_REPEAT}`);
  if ('body' in tree) checkNesting(++depth);
  return childrenOf(tree).reduce((size, child) => size + expandedSize(child, depth, copies), copies);
}
