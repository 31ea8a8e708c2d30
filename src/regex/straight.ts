// Most everyday patterns are straight: they have no alternatives, and what follows a repeated set cannot start with a
// member of it. From a given start such a pattern can match in only one way, so it needs no automaton. It becomes a
// JavaScript function that walks the bytes once, and notes the groups as it goes. Without it, capturing
// `user=([a-z]+) ` in a log takes 1.5 times as long.

import {
  asciiPartOf,
  type CharacterSet,
  complementOf,
  contains,
  holdsAllFrom,
  isWide,
  joined,
  mayOverlap,
} from './character-set';
import { type Assertion, type Tree } from './tree';

/**
 * Returns the end of the match from `at`, having stored its groups in `spans`; or else -1 minus where it failed; or
 * UNSURE if it met a character that would have to be decoded.
 */
export type Walk = (bytes: Uint8Array, start: number, end: number, at: number, spans: Int32Array) => number;

export const UNSURE = -(2 ** 30);

interface SetStep {
  readonly set: CharacterSet;
  readonly min: number;
  readonly max: number;
  readonly lazy?: boolean;
}

type Step = SetStep | { readonly slot: number } | Assertion;

const MOST_STEPS = 100;
const NEWLINE = 10;
const FAILURES: Partial<Record<Assertion, string>> = {
  start: 'at !== start',
  end: 'at !== end',
  lastLineEnd: `at !== end && (at !== end - 1 || bytes[at] !== ${NEWLINE})`,
};

function stepsOf(tree: Tree, groups = { count: 0 }): (Step | undefined)[] {
  switch (tree.kind) {
    case 'set':
      return [{ set: tree.set, min: 1, max: 1 }];
    case 'repeat':
      return [
        tree.body.kind === 'set' ? { set: tree.body.set, min: tree.min, max: tree.max, lazy: tree.lazy } : undefined,
      ];
    case 'assertion':
      return [tree.assertion in FAILURES ? tree.assertion : undefined];
    case 'group': {
      const slot = 2 * ++groups.count;
      return [{ slot }, ...stepsOf(tree.body, groups), { slot: slot + 1 }];
    }
    default:
      return tree.kind === 'sequence' ? tree.parts.flatMap((part) => stepsOf(part, groups)) : [undefined];
  }
}

function isReading(step: Step): step is SetStep {
  return typeof step !== 'string' && 'set' in step;
}

function cannotFail(step: Step): boolean {
  return typeof step !== 'string' && (!isReading(step) || step.min === 0);
}

/** Where it is plain where a lazy repeat stops, gives greedy steps that stop there too: `.*?>` is `[^>\n]*>`. */
function withoutLaziness(step: Step, index: number, steps: readonly Step[]): Step[] {
  if (!isReading(step) || !step.lazy) return [step];
  const { set, min, max } = step;
  const least = min > 0 ? [{ set, min, max: min }] : [];
  const following = steps.slice(index + 1).filter((next) => typeof next === 'string' || isReading(next));
  if (following.every(cannotFail)) return least;
  const [next, ...rest] = following;
  if (!isReading(next) || next.min !== 1 || !rest.every(cannotFail)) return [step];
  return [...least, { set: complementOf(joined([complementOf(set), next.set])), min: 0, max: max - min }];
}

/** Whether a repeated set does best to take all that it can, given the steps after it. */
function takesAll({ set, min, max, lazy }: SetStep, following: readonly Step[]): boolean {
  if (min === max) return true;
  for (const next of following) {
    if (next === 'start' || (next === 'lastLineEnd' && lazy && contains(set, NEWLINE))) return false;
    if (!isReading(next)) continue;
    if (mayOverlap(set, next.set)) return false;
    if (next.min > 0) break;
  }
  return true;
}

/** In UTF-8 mode a step can take bytes for characters if it reads only ASCII, or runs over all else without counting. */
function isBytewise(step: SetStep, following: readonly Step[]): boolean {
  const { set, min, max } = step;
  return !isWide(set) || (holdsAllFrom(set, 0x80) && min <= 1 && max === Infinity && takesAll(step, following));
}

function codeOf({ set, min, max }: SetStep, table: number, mayBeUnsure: boolean): string {
  const isOneByte = set.length === 1 && set[0][0] === set[0][1];
  const fits = isOneByte ? `bytes[at] === ${set[0][0]}` : `tables[${table} + bytes[at]] === 1`;
  const stopped = mayBeUnsure ? `if (at < end && bytes[at] > 127) return ${UNSURE};` : '';
  if (min === 1 && max === 1) return `if (at < end && ${fits}) at++; else { ${stopped} return ~at; }`;
  return `from = at; while (at < end && ${max < Infinity ? `at - from < ${max} && ` : ''}${fits}) at++;
${stopped} if (at - from < ${min}) return ~at;`;
}

/** Undefined unless the pattern is straight, at least on ASCII. */
export function walkOf(tree: Tree, utf8: boolean): Walk | undefined {
  const written = stepsOf(tree);
  if (written.length > MOST_STEPS || !written.every((step) => step !== undefined)) return undefined;
  const steps = written.flatMap(withoutLaziness);
  const tables = new Uint8Array(256 * steps.length);
  const lines: string[] = [];
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'string') lines.push(`if (${FAILURES[step]}) return ~at;`);
    else if (!isReading(step)) lines.push(`spans[${step.slot}] = at;`);
    else {
      const following = steps.slice(index + 1);
      const mayBeUnsure = utf8 && !isBytewise(step, following);
      const reading = mayBeUnsure ? { ...step, set: asciiPartOf(step.set) } : step;
      if (!takesAll(reading, following)) return undefined;
      for (const [first, last] of reading.set) tables.subarray(256 * index, 256 * (index + 1)).fill(1, first, last + 1);
      lines.push(codeOf(reading, 256 * index, mayBeUnsure));
    }
  }
  const body = `let from;\n${lines.join('\n')}\nreturn at;`;
  return new Function('tables', `return (function walk(bytes, start, end, at, spans) {\n${body}\n});`)(tables);
}
