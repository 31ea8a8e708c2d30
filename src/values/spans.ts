/** Turns what a line loop holds into ordinary values, at the moment when they escape from it. */
import { arena, bounds, found } from '../text/spans/arena';
import type { Shape } from './shape';
import { type List, Pair, type Value } from './values';

/**
 * A value; or true for a span, or false for a list of pieces, whose start and end are held beside it; or for a record, or
 * a container inside one, the index that it is in, with its node as the start.
 */
export type Held = Value | boolean | RecordIndex;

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

  abstract isRow(node: number): boolean;

  /** Whether a name that it lacks is a mistake, since all rows have the same. */
  abstract isFixed(node: number): boolean;

  /** Nothing in it has been changed, or made into a value. */
  abstract isAsRead(node: number): boolean;

  abstract size(node: number): number | undefined;

  abstract member(node: number, name: string): Held | undefined;

  /** By position from 0, or from the end if that is negative. */
  abstract element(node: number, index: number): Held | undefined;

  /** The shape of a table. It leaves in `found.start` what `copyCells` takes. */
  abstract open(node: number): Shape | undefined;

  /** Puts some of the cells of an open table at an index of `bounds`, as a draft has them. */
  abstract copyCells(opened: number, position: number, count: number, to: number): void;

  /** A draft with a table's cells, or -1. If it `isForChanges`, that stands for the table from now on. */
  abstract draftFor(node: number, isForChanges?: boolean): number;

  /** What a cell that names one of its nodes holds, and the value of that. */
  part(node: number): Held {
    found.start = node;
    return this;
  }

  valueOfPart(node: number): Value {
    return this.valueAt(node);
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
