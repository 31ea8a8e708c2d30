/** Turns what a line loop holds into ordinary values, at the moment when they escape from it. */
import { arena, bounds } from '../text/spans/arena';
import { type List, Pair, type Value } from './values';

/**
 * A value; or true for a span, or false for a list of pieces, whose start and end are held beside it; or for a record, or
 * a container inside one, the index that it is in, with its node as the start.
 */
export type Held = Value | boolean | RecordIndex;

/**
 * The records in the arena's block. Once a node has been made into a value the program may change that, so the methods
 * that read the block give undefined for it. They give null for a part that is absent.
 */
export abstract class RecordIndex {
  /** Whether a name that one record lacks is a mistake, since all have the same. */
  readonly hasFixedColumns: boolean = false;
  /** By node. Each is made only once, so that it stays `eq` to itself. */
  private readonly made = new Map<number, Value>();
  private lastMade = -1;

  valueAt(node: number): Value {
    if (node > this.lastMade) this.lastMade = node;
    let value = this.made.get(node);
    if (value === undefined) this.made.set(node, (value = this.build(node)));
    return value;
  }

  /** Whether its value is a table. Otherwise that is a stack. */
  abstract isTable(node: number): boolean;

  abstract size(node: number): number | undefined;

  abstract member(node: number, name: string): Held | undefined;

  /** By position from 0, or from the end if that is negative. */
  abstract element(node: number, index: number): Held | undefined;

  protected abstract build(node: number): Value;

  protected isMade(node: number): boolean {
    return node <= this.lastMade && this.made.has(node);
  }

  /** False if neither the node nor anything inside it has been made. */
  protected hasMadeFrom(node: number): boolean {
    return node <= this.lastMade;
  }

  protected forgetValues(): void {
    this.made.clear();
    this.lastMade = -1;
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
