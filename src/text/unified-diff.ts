/** The difference between two texts, as `diff -u` writes it and `patch` takes it. */
import type * as Diff from 'diff';
import { loading } from '../os/packages';

const { diffArrays } = loading('diff', () => require('diff') as typeof Diff);

const CONTEXT = 3;
/** The library's work grows as the square of the changes. */
const MOST_CHANGES = 500;
const DEEPEST = 40;

/** The numbers of some lines of each text. */
type Sides = readonly [old: readonly number[], now: readonly number[]];
type Match = readonly [old: number, now: number];

function countsOf(numbers: readonly number[], lines: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const number of numbers) counts.set(lines[number], (counts.get(lines[number]) ?? 0) + 1);
  return counts;
}

/** Adds the pairs of lines that stay. Where there are too many changes, it cuts the texts at a line that each has once. */
function match(old: readonly string[], now: readonly string[], sides: Sides, depth: number, matches: Match[]): void {
  const [inOld, inNow] = [countsOf(sides[0], old), countsOf(sides[1], now)];
  const [left, right] = [sides[0].filter((at) => inNow.has(old[at])), sides[1].filter((at) => inOld.has(now[at]))];
  const changes = diffArrays(
    left.map((at) => old[at]),
    right.map((at) => now[at]),
    { maxEditLength: MOST_CHANGES },
  );
  let [x, y] = [0, 0];
  for (const { count, added, removed } of changes ?? []) {
    if (!added && !removed) for (let at = 0; at < count; at++) matches.push([left[x + at], right[y + at]]);
    [x, y] = [added ? x : x + count, removed ? y : y + count];
  }
  if (changes || depth === DEEPEST) return;
  const isUnique = (at: number): boolean => inOld.get(old[at]) === 1 && inNow.get(old[at]) === 1;
  x = left.findIndex((at, index) => index >= left.length >> 1 && isUnique(at));
  y = x < 0 ? right.length >> 1 : right.findIndex((at) => now[at] === old[left[x]]);
  if (x < 0) x = left.length >> 1;
  match(old, now, [left.slice(0, x), right.slice(0, y)], depth + 1, matches);
  match(old, now, [left.slice(x), right.slice(y)], depth + 1, matches);
}

function marked(mark: string, lines: readonly string[]): string {
  return lines.map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)).join('');
}

const range = (start: number, end: number): string =>
  end === start + 1 ? `${end}` : `${start + Number(end > start)},${end - start}`;

/** A name that is not plain is written as a string of C. */
function quoted(name: string): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return /[\0- "\\\x7f]/.test(name) ? `"${name.replace(/[\0-\x1f"\\\x7f]/g, octal)}"` : name;
}

/** It writes nothing if they are the same. */
export function writeDiff(name: string, oldText: string, newText: string, write: (text: string) => void): void {
  if (oldText === newText) return;
  const [old, now] = [oldText, newText].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? ([] as string[]));
  const matches: Match[] = [[-1, -1]];
  match(old, now, [[...old.keys()], [...now.keys()]], 0, matches);
  matches.push([old.length, now.length]);
  const changes = matches
    .slice(1)
    .map(([oldEnd, newEnd], at) => ({ oldStart: matches[at][0] + 1, newStart: matches[at][1] + 1, oldEnd, newEnd }))
    .filter(({ oldStart, oldEnd, newStart, newEnd }) => oldStart < oldEnd || newStart < newEnd);
  write(`--- ${quoted(name)}\n+++ ${quoted(name)}\n`);
  for (let first = 0, last = 0; first < changes.length; first = ++last) {
    while (changes[last + 1]?.oldStart - changes[last].oldEnd <= 2 * CONTEXT) last++;
    const [{ oldStart, newStart }, { oldEnd, newEnd }] = [changes[first], changes[last]];
    const [before, after] = [Math.min(CONTEXT, oldStart), Math.min(CONTEXT, old.length - oldEnd)];
    write(`@@ -${range(oldStart - before, oldEnd + after)} +${range(newStart - before, newEnd + after)} @@\n`);
    let done = oldStart - before;
    for (const change of changes.slice(first, last + 1)) {
      write(marked(' ', old.slice(done, change.oldStart)) + marked('-', old.slice(change.oldStart, change.oldEnd)));
      write(marked('+', now.slice(change.newStart, change.newEnd)));
      done = change.oldEnd;
    }
    write(marked(' ', old.slice(done, done + after)));
  }
}
