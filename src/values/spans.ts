/** Turns what a line loop holds into ordinary values, at the moment when they escape from it. */
import { arena, bounds } from '../text/spans/arena';
import type { Layout } from './layout';
import { type List, Pair, type Value } from './values';

/**
 * A value; or true for a span, or false for a list of pieces, whose start and end are held beside it; or for a record, or
 * a container inside one, the index that it is in, with its node as the start.
 */
export type Held = Value | boolean | RecordIndex;

/** The records that drafts take cells from. */
export interface Base {
  slot: number;
  /** By position, as the record was read. */
  cellAt(node: number, position: number): Held;
}

export const opened = { base: undefined as Base | undefined, node: 0, own: 0 };

/**
 * Records in the arena. Once a node has been made into a value the program may change that, so the methods that read the
 * arena give undefined for it. They give null for a part that is absent.
 */
export abstract class RecordIndex {
  /** Where the arena keeps it, if it does. */
  slot = 0;

  /** It is made only once, so that it stays `eq` to itself. */
  abstract valueAt(node: number): Value;

  /** Whether its value is a table. Otherwise that is a stack. */
  abstract isTable(node: number): boolean;

  /** Whether a name that it lacks is a mistake, since all rows have the same. */
  abstract isFixed(node: number): boolean;

  /** Nothing in it has been changed, or made into a value. */
  abstract isAsRead(node: number): boolean;

  abstract size(node: number): number | undefined;

  abstract member(node: number, name: string): Held | undefined;

  /** By position from 0, or from the end if that is negative. */
  abstract element(node: number, index: number): Held | undefined;

  /** The layout of a table, or of a list that is a draft. It leaves in `opened` where the cells are. */
  abstract open(node: number): Layout | undefined;

  /** The draft that stands for a table from now on, so that it can be changed, or NO_DRAFT. */
  abstract draftFor(node: number): number;

  /** Whether a writer of columns does better to spread it than to open it. */
  isSpreadQuickly(_node: number): boolean {
    return false;
  }

  /** The elements of an array as a list, or as pieces. */
  elements(_node: number): List | false | undefined {
    return undefined;
  }

  /** A span with just what encoding its value as JSON would give. */
  compact(_node: number): true | undefined {
    return undefined;
  }
}

interface MadeList {
  first: number;
  list: List;
}

/** A list is made only once, so that it and its tails stay `eq` to themselves. */
function listOf(first: number, end: number): List {
  const lists = (arena.lists ??= new Map()) as Map<number, MadeList>;
  let made = lists.get(end);
  if (made === undefined) lists.set(end, (made = { first: end, list: null }));
  for (; made.first > first; made.first -= 2)
    made.list = new Pair(arena.textOf(bounds[made.first - 2], bounds[made.first - 1]), made.list);
  let { list } = made;
  for (let at = made.first; at < first; at += 2) list = list!.cdr;
  return list;
}

/** For what cannot be a record. */
export function valueOf(held: Value | boolean, start: number, end: number): Value {
  return held === true ? arena.textOf(start, end) : held === false ? listOf(start, end) : held;
}

export function valueOfAny(held: Held, start: number, end: number): Value {
  return held instanceof RecordIndex ? held.valueAt(start) : valueOf(held, start, end);
}
