/** Stable sorting: by keys, or by a comparison. */
import { type Fixnum, type List, Pair, type Value } from './values';

/** Numbers come before strings, and strings compare by bytes. */
export type SortKey = string | Fixnum;

const DIGIT_BITS = 11;
const FEWEST_FOR_RADIX = 500;

/** Sorts small whole numbers without comparing them. Undefined if the keys are not that. */
function radixOrder(keys: readonly SortKey[]): Uint32Array | undefined {
  let least = Infinity;
  let most = -Infinity;
  for (const key of keys) {
    if (typeof key !== 'number' || !Number.isSafeInteger(key)) return undefined;
    least = Math.min(least, key);
    most = Math.max(most, key);
  }
  if (keys.length < FEWEST_FOR_RADIX || most - least >= 2 ** 32) return undefined;
  // Pairs of a key and its index, so that a pass reads memory in order.
  let from = new Uint32Array(2 * keys.length);
  let to = new Uint32Array(from.length);
  for (let index = 0; index < keys.length; index++) {
    from[2 * index] = (keys[index] as number) - least;
    from[2 * index + 1] = index;
  }
  const mask = (1 << DIGIT_BITS) - 1;
  for (let shift = 0; most - least >= 2 ** shift; shift += DIGIT_BITS, [from, to] = [to, from]) {
    const starts = new Uint32Array(mask + 2);
    for (let at = 0; at < from.length; at += 2) starts[((from[at] >>> shift) & mask) + 1] += 2;
    for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < from.length; at += 2) {
      const place = (starts[(from[at] >>> shift) & mask] += 2) - 2;
      to[place] = from[at];
      to[place + 1] = from[at + 1];
    }
  }
  for (let index = 0; index < keys.length; index++) to[index] = from[2 * index + 1];
  return to.subarray(0, keys.length);
}

function compareKeys(a: SortKey, b: SortKey): number {
  const isText = typeof a === 'string';
  return isText !== (typeof b === 'string') ? (isText ? 1 : -1) : a < b ? -1 : a > b ? 1 : 0;
}

function compareKeyLists(a: readonly SortKey[], b: readonly SortKey[]): number {
  for (let at = 0, order; at < a.length && at < b.length; at++) if ((order = compareKeys(a[at], b[at]))) return order;
  return a.length - b.length;
}

export function sortedByKeys(items: readonly Value[], keys: readonly SortKey[]): List {
  return inOrder(
    items,
    radixOrder(keys) ?? keys.map((_, index) => index).sort((a, b) => compareKeys(keys[a], keys[b])),
  );
}

/** The lists are compared element by element, and one that ends first comes first. */
export function sortedByKeyLists(items: readonly Value[], lists: readonly (readonly SortKey[])[]): List {
  return inOrder(
    items,
    lists.map((_, index) => index).sort((a, b) => compareKeyLists(lists[a], lists[b])),
  );
}

function inOrder(items: readonly Value[], order: ArrayLike<number>): List {
  let sorted: List = null;
  for (let at = order.length - 1; at >= 0; at--) sorted = new Pair(items[order[at]], sorted);
  return sorted;
}

/** A merge sort, which asks one question per comparison where `Array.sort` would need two. Overwrites `items`. */
export function sortedWith(items: Value[], isLess: (a: Value, b: Value) => boolean): Value[] {
  let from = items;
  let to = items.slice();
  for (let run = 1; run < items.length; run *= 2, [from, to] = [to, from]) {
    for (let start = 0; start < items.length; start += 2 * run) {
      const middle = Math.min(start + run, items.length);
      const end = Math.min(middle + run, items.length);
      for (let at = start, left = start, right = middle; at < end; at++)
        to[at] = left === middle || (right < end && isLess(from[right], from[left])) ? from[right++] : from[left++];
    }
  }
  return from;
}
