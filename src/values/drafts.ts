/**
 * A draft is a row that a line loop has changed, cut down or built, and still holds. It is a layout, a base and its own
 * cells, each of which is a span, a container in the block, or a value. Drafts lie in the arena's `bounds`, and go with the block.
 */
import { detach } from '../text/bytes';
import { arena, bounds, found, span } from '../text/spans/arena';
import type { Layout } from './layout';
import { toList } from './lists';
import { type Base, type Held, opened, RecordIndex, valueOf, valueOfAny } from './spans';
import type { Value } from './values';

/** An own cell is one of these, and two numbers. */
const enum Cell {
  /** Its start and end. */
  Span,
  /** Its node, and the slot of its `RecordIndex`. */
  Container,
  Integer,
  /** Its slot. */
  Value,
}

const CELL_SIZE = 3;

/** What a draft's node starts with. */
const enum Head {
  LayoutSlot,
  BaseSlot,
  BaseNode,
  /** Where its own cells are, and how many there is room for. */
  Own,
  Room,
  /** The slot of its value, once that has been made. */
  Made,
  Length,
}

export const NO_DRAFT = -1;
const NO_SLOT = -1;

function slotOf(object: { slot: number }): number {
  const { kept } = arena;
  return object.slot < kept.length && kept[object.slot] === object
    ? object.slot
    : (object.slot = kept.push(object) - 1);
}

/** `own` is where a draft's own cells are. */
export function putOwn(own: number, number: number, held: Held, start: number, end: number): void {
  const at = own + CELL_SIZE * number;
  if (held === true) {
    bounds[at] = Cell.Span;
    bounds[at + 1] = start;
    bounds[at + 2] = end;
  } else if (typeof held === 'number' && held === (held | 0)) {
    bounds[at] = Cell.Integer;
    bounds[at + 1] = held;
  } else if (held instanceof RecordIndex) {
    bounds[at] = Cell.Container;
    bounds[at + 1] = start;
    bounds[at + 2] = slotOf(held);
  } else {
    bounds[at] = Cell.Value;
    bounds[at + 1] = arena.kept.push(valueOf(held, start, end)) - 1;
  }
}

export function ownCell(own: number, number: number): Held {
  const at = own + CELL_SIZE * number;
  const kind = bounds[at];
  const first = bounds[at + 1];
  if (kind === Cell.Span) return span(first, bounds[at + 2]);
  if (kind === Cell.Integer) return first;
  if (kind === Cell.Value) return arena.kept[first] as Value;
  found.start = first;
  return arena.kept[bounds[at + 2]] as RecordIndex;
}

/** A cell of a row, given what opening that has left in `opened`. */
export function cellOf(origin: number, base: Base | undefined, node: number, own: number): Held {
  return origin < 0 ? ownCell(own, ~origin) : base!.cellAt(node, origin);
}

/** Room for so many numbers, or -1. Unless a stream is in the block, nothing would ever free it. */
function allocate(length: number): number {
  const at = arena.boundsUsed;
  if (arena.reader === undefined || at + length > bounds.length) return -1;
  arena.boundsUsed = at + length;
  return at;
}

class Drafts extends RecordIndex {
  /** A new one, whose own cells are yet to be put in. */
  begin(layout: Layout, base: Base | undefined, baseNode: number, room = layout.ownCount): number {
    const node = allocate(Head.Length + CELL_SIZE * room);
    if (node < 0) return NO_DRAFT;
    bounds[node + Head.LayoutSlot] = slotOf(layout);
    bounds[node + Head.BaseSlot] = base ? slotOf(base) : NO_SLOT;
    bounds[node + Head.BaseNode] = baseNode;
    bounds[node + Head.Own] = node + Head.Length;
    bounds[node + Head.Room] = room;
    bounds[node + Head.Made] = NO_SLOT;
    return node;
  }

  ownOf(node: number): number {
    return bounds[node + Head.Own];
  }

  /** Gives it as a result. */
  held(node: number): Held {
    found.start = node;
    return this;
  }

  /** False, with nothing changed, if there is no room. */
  set(node: number, key: string, held: Held, start: number, end: number): boolean {
    const setting = this.layoutOf(node).setting(key);
    if (!setting || (setting.cell === bounds[node + Head.Room] && !this.grow(node))) return false;
    bounds[node + Head.LayoutSlot] = slotOf(setting.layout);
    putOwn(this.ownOf(node), setting.cell, held, start, end);
    return true;
  }

  /** False, with nothing changed, if it has no such key. */
  remove(node: number, key: string): boolean {
    const layout = this.layoutOf(node).without(key);
    if (layout) bounds[node + Head.LayoutSlot] = slotOf(layout);
    return !!layout;
  }

  valueAt(node: number): Value {
    const made = bounds[node + Head.Made];
    if (made !== NO_SLOT) return arena.kept[made] as Value;
    const { shape, origins, isRow } = this.open(node)!;
    const { base, node: baseNode, own } = opened;
    const values = origins.map((origin) => {
      const value = valueOfAny(cellOf(origin, base, baseNode, own), found.start, found.end);
      // A row with a schema has most of its text, and so gains little by letting go of the block.
      return typeof value === 'string' && shape && !shape.schema ? detach(value) : value;
    });
    const value = shape ? shape.table(values, isRow) : toList(values);
    bounds[node + Head.Made] = arena.kept.push(value) - 1;
    arena.rowsMade++;
    return value;
  }

  isTable(node: number): boolean {
    return this.layoutOf(node).shape !== undefined;
  }

  isFixed(node: number): boolean {
    return this.layoutOf(node).shape?.schema !== undefined;
  }

  isAsRead(): boolean {
    return false;
  }

  size(node: number): number | undefined {
    return this.open(node)?.origins.length;
  }

  member(node: number, name: string): Held | undefined {
    const layout = this.open(node);
    return layout?.shape && presentCell(layout, layout.shape.positionOf(name));
  }

  element(node: number, index: number): Held | undefined {
    const layout = this.open(node);
    return layout && presentCell(layout, index < 0 ? index + layout.origins.length : index);
  }

  open(node: number): Layout | undefined {
    if (bounds[node + Head.Made] !== NO_SLOT) return undefined;
    const slot = bounds[node + Head.BaseSlot];
    opened.base = slot === NO_SLOT ? undefined : (arena.kept[slot] as Base);
    opened.node = bounds[node + Head.BaseNode];
    opened.own = this.ownOf(node);
    return this.layoutOf(node);
  }

  draftFor(node: number): number {
    return bounds[node + Head.Made] === NO_SLOT ? node : NO_DRAFT;
  }

  private layoutOf(node: number): Layout {
    return arena.kept[bounds[node + Head.LayoutSlot]] as Layout;
  }

  private grow(node: number): boolean {
    const room = bounds[node + Head.Room];
    const own = allocate(CELL_SIZE * 2 * (room + 1));
    if (own < 0) return false;
    bounds.copyWithin(own, this.ownOf(node), this.ownOf(node) + CELL_SIZE * room);
    bounds[node + Head.Own] = own;
    bounds[node + Head.Room] = 2 * (room + 1);
    return true;
  }
}

/** Of the row that is open. It declines the empty list, which would be taken for a cell that is absent. */
function presentCell({ origins }: Layout, position: number): Held | undefined {
  if (position < 0 || position >= origins.length) return null;
  return cellOf(origins[position], opened.base, opened.node, opened.own) ?? undefined;
}

export const drafts = new Drafts();

/** Sets a key of a table that is held. False, with nothing changed, if it must be made into a value for that. */
export function setInHeld(
  records: RecordIndex,
  node: number,
  key: string,
  held: Held,
  start: number,
  end: number,
): boolean {
  const draft = records.isTable(node) ? records.draftFor(node) : NO_DRAFT;
  if (draft === NO_DRAFT) return false;
  if (!(held instanceof RecordIndex) || held.isAsRead(start)) return drafts.set(draft, key, held, start, end);
  // One that has been changed might lead back to this table, and only values can go round in a circle.
  const value = held.valueAt(start);
  return drafts.draftFor(draft) !== NO_DRAFT && drafts.set(draft, key, value, 0, 0);
}
