/**
 * Picks the loops that keep the globals which they assign in JavaScript locals, where V8 holds them in registers. They
 * are stored back before anything that could look at them, and when the loop ends, however it does. That pays for a loop
 * that runs nothing else, and for one that reads lines, since only a local can hold a span.
 */
import { Cell } from '../../runtime/globals';
import { Holds, REVEALS_GLOBALS } from '../../runtime/traits';
import type { Node } from '../tree/node';
import { bindingOf, eachNode, effectsIn, isLoop, readsLine, someNode } from '../tree/queries';
import { skipQuietLines } from './quiet-lines';
import { findRepeatedFields } from './repeated-fields';
import { findSpans } from './spans';

/** Span forms make code several times as long, and V8 does not optimise a very long function. */
const MOST_NODES = 1500;
const MOST_CELLS = 32;

function countNodes(node: Node): number {
  return node.parts.reduce((count, part) => count + countNodes(part), 1);
}

function cellsToKeep(loop: Node): Map<Cell, Holds> {
  const assigned = new Set<Cell>();
  const unfit = new Set<Cell>();
  eachNode(loop, (node) => {
    if (node.kind === 'dynamicLet') unfit.add(node.cell);
    if (node.kind !== 'read' && node.kind !== 'assign' && node.kind !== 'bound') return;
    const binding = bindingOf(node.symbol, node.at);
    if (binding === undefined || node.kind === 'bound') unfit.add(node.at.globals.cell(node.symbol));
    else if (binding instanceof Cell && node.kind === 'assign') assigned.add(binding);
  });
  const kept = [...assigned].filter((cell) => !unfit.has(cell)).slice(0, MOST_CELLS);
  return new Map(kept.map((cell) => [cell, Holds.Value]));
}

export function markRegions(node: Node, owner: object): Node {
  const readsLines = isLoop(node) && someNode(node, readsLine) && countNodes(node) <= MOST_NODES;
  if (!readsLines && (!isLoop(node) || effectsIn(node) & REVEALS_GLOBALS)) {
    node.parts = node.parts.map((part) => markRegions(part, owner));
    return node;
  }
  const region: Node = { kind: 'region', at: node.at, parts: [node], cells: cellsToKeep(node), readsLines };
  if (readsLines) {
    skipQuietLines(node);
    findSpans(region, owner);
    region.repeated = findRepeatedFields(node);
  }
  return readsLines || region.cells.size > 0 ? region : node;
}
