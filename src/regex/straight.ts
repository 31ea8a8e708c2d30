// Most everyday patterns are straight: they have no alternatives, and what follows a repeated set cannot start with a
// member of it. From a given start such a pattern can match in only one way, so it needs no automaton. It becomes a
// JavaScript function that walks the bytes once, and notes the groups as it goes.

import { type CharacterSet, contains } from './character-set';
import { type Tree } from './tree';

/** Returns the end of the match from `at`, having stored its groups in `spans`; or else -1 minus where it failed. */
export type Walk = (bytes: Uint8Array, start: number, end: number, at: number, spans: Int32Array) => number;

type Step =
  | { readonly set: CharacterSet; readonly min: number; readonly max: number }
  | { readonly slot: number }
  | 'start'
  | 'end';

const MOST_STEPS = 100;

function stepsOf(tree: Tree, groups = { count: 0 }): (Step | undefined)[] {
  switch (tree.kind) {
    case 'set':
      return [{ set: tree.set, min: 1, max: 1 }];
    case 'repeat':
      return [tree.body.kind === 'set' ? { set: tree.body.set, min: tree.min, max: tree.max } : undefined];
    case 'assertion':
      return [tree.assertion === 'start' || tree.assertion === 'end' ? tree.assertion : undefined];
    case 'group': {
      const slot = 2 * ++groups.count;
      return [{ slot }, ...stepsOf(tree.body, groups), { slot: slot + 1 }];
    }
    default:
      return tree.kind === 'sequence' ? tree.parts.flatMap((part) => stepsOf(part, groups)) : [undefined];
  }
}

/** Whether a repeated set does best to take all that it can, given the steps after it. */
function takesAll(set: CharacterSet, following: readonly Step[]): boolean {
  for (const next of following) {
    if (next === 'start') return false;
    if (next === 'end' || 'slot' in next) continue;
    if (set.some(([first]) => contains(next.set, first)) || next.set.some(([first]) => contains(set, first)))
      return false;
    if (next.min > 0) break;
  }
  return true;
}

/** Undefined unless the pattern is straight. In UTF-8 mode its sets must be of ASCII, so that a character is a byte. */
export function walkOf(tree: Tree, utf8: boolean): Walk | undefined {
  const steps = stepsOf(tree);
  if (steps.length > MOST_STEPS || !steps.every((step) => step !== undefined)) return undefined;
  const tables = new Uint8Array(256 * steps.length);
  const lines: string[] = [];
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'string') lines.push(`if (at !== ${step}) return ~at;`);
    else if ('slot' in step) lines.push(`spans[${step.slot}] = at;`);
    else {
      const { set, min, max } = step;
      if ((utf8 && set.some(([, last]) => last > 0x7f)) || (max > min && !takesAll(set, steps.slice(index + 1))))
        return undefined;
      for (const [first, last] of set) tables.subarray(256 * index, 256 * (index + 1)).fill(1, first, last + 1);
      const isOneByte = set.length === 1 && set[0][0] === set[0][1];
      const fits = isOneByte ? `bytes[at] === ${set[0][0]}` : `tables[${256 * index} + bytes[at]] === 1`;
      if (min === 1 && max === 1) lines.push(`if (at < end && ${fits}) at++; else return ~at;`);
      else
        lines.push(
          `from = at; while (at < end && ${max < Infinity ? `at - from < ${max} && ` : ''}${fits}) at++;`,
          `if (at - from < ${min}) return ~at;`,
        );
    }
  }
  const body = `let from;\n${lines.join('\n')}\nreturn at;`;
  return new Function('tables', `return (function walk(bytes, start, end, at, spans) {\n${body}\n});`)(tables);
}
