/**
 * A draft is a row that a line loop has changed, cut down or built, and still holds. It is a shape and a cell for each key.
 * A cell is a span, a part of a record in the block, or a value. Drafts lie in the arena's `bounds`, and go with the block.
 */
import { detach } from '../text/bytes';
import { arena, bounds, found, span } from '../text/spans/arena';
import { toList } from './lists';
import type { Shape } from './shape';
import { type Held, RecordIndex, valueOf, valueOfAny } from './spans';
import type { Value } from './values';

/** A cell is one of these, and two numbers. */
export const enum Cell {
  /** Its node, and the slot of its `RecordIndex`. */
  Part,
  Integer,
  /** Its slot. */
  Value,
  /** Its start and end. So it is with any greater number, which is the mark of a format that has read it as good UTF-8. */
  Span,
}

export const CELL_SIZE = 3;

/** What a draft's node starts with. One that has no shape is a list. */
const enum Head {
  ShapeSlot,
  Cells,
  Size,
  Room,
  IsRow,
  /** The slot of its value, once that has been made. */
  Made,
  Length,
}

const NONE = -1;
/** A row that gets one new cell often gets another. */
const SPARE_CELLS = 2;

export function slotOf(object: { slot: number }): number {
  const { kept } = arena;
  return object.slot < kept.length && kept[object.slot] === object
    ? object.slot
    : (object.slot = kept.push(object) - 1);
}

export function putPart(at: number, slot: number, node: number): void {
  bounds[at] = Cell.Part;
  bounds[at + 1] = node;
  bounds[at + 2] = slot;
}

export function putHeld(at: number, held: Held, start: number, end: number): void {
  if (held === true) {
    bounds[at] = Cell.Span;
    bounds[at + 1] = start;
    bounds[at + 2] = end;
  } else if (typeof held === 'number' && held === (held | 0)) {
    bounds[at] = Cell.Integer;
    bounds[at + 1] = held;
  } else if (held instanceof RecordIndex) putPart(at, slotOf(held), start);
  else {
    bounds[at] = Cell.Value;
    bounds[at + 1] = arena.kept.push(valueOf(held, start, end)) - 1;
  }
}

export const isSpan = (at: number): boolean => bounds[at] >= Cell.Span;

export const recordsOfPart = (at: number): RecordIndex => arena.kept[bounds[at + 2]] as RecordIndex;

export function heldIn(at: number): Held {
  const first = bounds[at + 1];
  if (isSpan(at)) return span(first, bounds[at + 2]);
  if (bounds[at] === Cell.Part) return recordsOfPart(at).part(first);
  return bounds[at] === Cell.Integer ? first : (arena.kept[first] as Value);
}

function valueIn(at: number): Value {
  if (bounds[at] === Cell.Part) return recordsOfPart(at).valueOfPart(bounds[at + 1]);
  return valueOfAny(heldIn(at), found.start, found.end);
}

/** Room for so many numbers, or NONE. Unless a stream is in the block, nothing would ever free it. */
function allocate(length: number): number {
  const at = arena.boundsUsed;
  if (arena.reader === undefined || at + length > bounds.length) return NONE;
  arena.boundsUsed = at + length;
  return at;
}

class Drafts extends RecordIndex {
  /** A new one, whose cells are yet to be put in, or -1 if there is no room. */
  begin(shape: Shape | undefined, size: number, isRow: boolean, room = size): number {
    const node = allocate(Head.Length + CELL_SIZE * room);
    if (node === NONE) return NONE;
    bounds[node + Head.ShapeSlot] = shape ? slotOf(shape) : NONE;
    bounds[node + Head.Cells] = node + Head.Length;
    bounds[node + Head.Size] = size;
    bounds[node + Head.Room] = room;
    bounds[node + Head.IsRow] = Number(isRow);
    bounds[node + Head.Made] = NONE;
    return node;
  }

  /** One with the same cells as a table in the block, or -1. */
  copyOf(records: RecordIndex, node: number): number {
    const shape = records.open(node);
    const opened = found.start;
    const copy = shape ? this.begin(shape, shape.size, records.isRow(node), shape.size + SPARE_CELLS) : NONE;
    if (copy !== NONE) records.copyCells(opened, 0, shape!.size, copy + Head.Length);
    return copy;
  }

  shapeOf(node: number): Shape | undefined {
    const slot = bounds[node + Head.ShapeSlot];
    return slot === NONE ? undefined : (arena.kept[slot] as Shape);
  }

  cellsOf(node: number): number {
    return bounds[node + Head.Cells];
  }

  countOf(node: number): number {
    return bounds[node + Head.Size];
  }

  /** The cell for a key, which it gains if it lacks it. -1 if it cannot. */
  cellFor(node: number, key: string): number {
    const shape = this.shapeOf(node)!;
    const position = shape.positionOf(key);
    if (position >= 0) return this.cellsOf(node) + CELL_SIZE * position;
    const longer = shape.extendedBy(key);
    if (!longer || (shape.size === bounds[node + Head.Room] && !this.grow(node, 2 * longer.size))) return NONE;
    bounds[node + Head.ShapeSlot] = slotOf(longer);
    return this.cellsOf(node) + CELL_SIZE * bounds[node + Head.Size]++;
  }

  valueAt(node: number): Value {
    const made = bounds[node + Head.Made];
    if (made !== NONE) return arena.kept[made] as Value;
    const shape = this.shapeOf(node);
    const values: Value[] = [];
    for (let at = this.cellsOf(node), left = this.countOf(node); left > 0; left--, at += CELL_SIZE) {
      const value = valueIn(at);
      // A row with a schema has most of its text, and so gains little by letting go of the block.
      values.push(typeof value === 'string' && shape && !shape.schema ? detach(value) : value);
    }
    const value = shape ? shape.table(values, this.isRow(node)) : toList(values);
    bounds[node + Head.Made] = arena.kept.push(value) - 1;
    return value;
  }

  isAsRead(): boolean {
    return false;
  }

  isFixed(node: number): boolean {
    return !!this.shapeOf(node)?.schema;
  }

  isTable(node: number): boolean {
    return bounds[node + Head.ShapeSlot] !== NONE;
  }

  isRow(node: number): boolean {
    return bounds[node + Head.IsRow] === 1;
  }

  size(node: number): number | undefined {
    return this.isMade(node) ? undefined : this.countOf(node);
  }

  member(node: number, name: string): Held | undefined {
    if (this.isMade(node)) return undefined;
    const position = this.shapeOf(node)!.positionOf(name);
    return position < 0 ? null : this.present(this.cellsOf(node) + CELL_SIZE * position);
  }

  element(node: number, index: number): Held | undefined {
    if (this.isMade(node)) return undefined;
    const size = this.countOf(node);
    const position = index < 0 ? index + size : index;
    return position < 0 || position >= size ? null : this.present(this.cellsOf(node) + CELL_SIZE * position);
  }

  open(node: number): Shape | undefined {
    found.start = this.cellsOf(node);
    return this.isMade(node) ? undefined : this.shapeOf(node);
  }

  copyCells(opened: number, position: number, count: number, to: number): void {
    for (let from = opened + CELL_SIZE * position, end = from + CELL_SIZE * count; from < end;)
      bounds[to++] = bounds[from++];
  }

  draftFor(node: number): number {
    return this.isMade(node) ? NONE : node;
  }

  private isMade(node: number): boolean {
    return bounds[node + Head.Made] !== NONE;
  }

  /** The empty list would be taken for a cell that is absent. */
  private present(at: number): Held | undefined {
    return heldIn(at) ?? undefined;
  }

  private grow(node: number, room: number): boolean {
    const cells = allocate(CELL_SIZE * room);
    if (cells === NONE) return false;
    this.copyCells(this.cellsOf(node), 0, this.countOf(node), cells);
    bounds[node + Head.Cells] = cells;
    bounds[node + Head.Room] = room;
    return true;
  }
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
  if (!records.isTable(node) || records.draftFor(node, true) === NONE) return false;
  // One that has been changed might lead back to this table, and only values can go round in a circle.
  const value = held instanceof RecordIndex && !held.isAsRead(start) ? held.valueAt(start) : held;
  const draft = records.draftFor(node, true);
  const cell = draft === NONE ? NONE : drafts.cellFor(draft, key);
  if (cell !== NONE) putHeld(cell, value, start, end);
  return cell !== NONE;
}
