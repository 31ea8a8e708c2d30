/**
 * The JSON records that lie in the arena's block, as the kernel `index_json` has validated and listed them.
 *
 * Each value has a node of four numbers in the tape, and a container's members or elements follow it. They are the key's
 * offset and length, the value's start and end without any quotes, and its kind with the node after all that it holds. A
 * record has no key, and in that place the number of line ends from the start of the index to the record's end.
 */
import { kernels } from '../../os/kernels';
import { arena, bounds, bytes, found, SCRATCH_END, SLACK, span, view } from '../../text/spans/arena';
import { finishCut } from '../../text/spans/cutting';
import { hasTextAt } from '../../text/spans/reading';
import { beginText, keepText } from '../../text/spans/scratch';
import { Layout } from '../../values/layout';
import { Shape } from '../../values/shape';
import type { Held } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { FALSE, type List, NULL, Pair, TRUE, type Value } from '../../values/values';
import { CellKind, type Columns } from '../cells';
import { IndexedRecords } from '../indexed-records';
import { decodeJson, ESCAPES, numberWritten } from './decode';
import { encodeJson } from './encode';

const enum Kind {
  Text,
  EscapedText,
  Integer,
  Number,
  True,
  False,
  Null,
  Object,
  Array,
}

const KIND_MASK = 15;
const HAS_BLANKS = 16;
const HAS_ODD_ESCAPES = 32;
const NEXT_SHIFT = 6;
const KEY_SHIFT = 12;
const KEY_MASK = (1 << KEY_SHIFT) - 1;

const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;
const BACKSLASH = 92;
const CELL_KINDS = Uint8Array.of(
  ...[CellKind.Text, CellKind.Text, CellKind.Number, CellKind.Number, CellKind.True, CellKind.False, CellKind.Null],
  ...[CellKind.Nested, CellKind.Nested],
);
/** The byte that each letter stands for after a backslash. */
const ESCAPED = new Uint8Array(128);
for (const [letter, text] of Object.entries(ESCAPES)) ESCAPED[letter.charCodeAt(0)] = text!.charCodeAt(0);
const MOST_PATHS = 20_000;

/** A key, or a row of keys inside one another, and the column that it leads to. */
class Path {
  /** The keys that it had last time, by position, and all that it has had. */
  readonly recent: Path[] = [];
  readonly all = new Map<string, Path>();

  private readonly words: Int32Array;

  constructor(
    private readonly key: string,
    readonly name: string,
    readonly column: number | undefined,
  ) {
    this.words = new Int32Array((key.length >> 2) + 1);
    Buffer.from(this.words.buffer).write(key, 'latin1');
  }

  /** Compares a word at a time. */
  hasKeyAt(at: number, length: number): boolean {
    if (length !== this.key.length) return false;
    const { words } = this;
    const last = length >> 2;
    for (let word = 0; word < last; word++) if (view.getInt32(at + 4 * word, true) !== words[word]) return false;
    return (view.getInt32(at + 4 * last, true) & ((1 << (8 * (length & 3))) - 1)) === words[last];
  }
}

export class JsonTape extends IndexedRecords {
  count = 0;
  private tape = new Int32Array(0);
  /** The record that holds the node which was built last. */
  private lastRecord = 0;
  /** What `partAt` was last asked, and what it gave. */
  private lastContainer = -1;
  private lastPosition = 0;
  private lastPart = 0;
  private target: { readonly columns: Columns; readonly size: number; readonly root: Path; paths: number } | undefined;

  /** Indexes the block from an offset on. Returns whether it got to the end. */
  load(from: number, hasCommas: boolean): boolean {
    const room = 4 * ((arena.filled >> 1) + SLACK);
    if (this.tape.length < room) this.tape = new Int32Array(room);
    const count = kernels().index_json(bytes, from, arena.filled, Number(hasCommas), this.tape);
    this.count = count >= 0 ? count : ~count;
    this.lastRecord = 0;
    this.lastContainer = -1;
    this.forgetMarks();
    return count >= 0;
  }

  linesThrough(record: number): number {
    return this.tape[4 * record];
  }

  startOf(node: number): number {
    return this.tape[4 * node + 1];
  }

  endOf(node: number): number {
    return this.tape[4 * node + 2];
  }

  after(node: number): number {
    return this.tape[4 * node + 3] >> NEXT_SHIFT;
  }

  hasBlanks(node: number): boolean {
    return (this.tape[4 * node + 3] & HAS_BLANKS) !== 0;
  }

  isTable(node: number): boolean {
    return this.kindOf(node) === Kind.Object;
  }

  isFixed(): boolean {
    return false;
  }

  override isSpreadQuickly(node: number): boolean {
    return this.isAsRead(node);
  }

  /** The node of a member or an element. It is quickest just after the one before. */
  partAt(node: number, position: number): number {
    const isAhead = node === this.lastContainer && position >= this.lastPosition;
    let part = isAhead ? this.lastPart : node + 1;
    for (let left = isAhead ? position - this.lastPosition : position; left > 0; left--) part = this.after(part);
    this.lastContainer = node;
    this.lastPosition = position;
    return (this.lastPart = part);
  }

  cellAt(node: number, position: number): Held {
    return this.held(this.partAt(node, position));
  }

  held(node: number): Held {
    const kind = this.kindOf(node);
    if (kind === Kind.Text) return span(this.startOf(node), this.endOf(node));
    if (kind < Kind.Object) return this.scalar(node);
    found.start = node;
    return this;
  }

  override elements(node: number): List | false | undefined {
    if (this.isTable(node) || this.markOf(node) !== 0) return undefined;
    const end = this.after(node);
    let part = node + 1;
    let used = arena.boundsUsed;
    while (part < end && this.kindOf(part) === Kind.Text) part++;
    if (part === end && arena.hasBoundsFor(end - node)) {
      for (part = node + 1; part < end; part++) {
        bounds[used++] = this.startOf(part);
        bounds[used++] = this.endOf(part);
      }
      return finishCut(used);
    }
    const head = new Pair(null, null);
    let last = head;
    for (part = node + 1; part < end; part = this.after(part)) last = last.cdr = new Pair(this.valueOfPart(part), null);
    return head.cdr;
  }

  /** The value as it stands, if encoding it would give just that. Only if `isCompact` can that be so for a container. */
  asWritten(node: number, container: number, isCompact: boolean): true | undefined {
    const info = this.tape[4 * node + 3];
    const kind = info & KIND_MASK;
    if (kind === Kind.EscapedText && this.tape[4 * container + 3] & HAS_ODD_ESCAPES) return undefined;
    if (kind <= Kind.EscapedText) return span(this.startOf(node) - 1, this.endOf(node) + 1);
    const isSame = kind < Kind.Object || (isCompact && this.isAsRead(node) && !(info & (HAS_BLANKS | HAS_ODD_ESCAPES)));
    return isSame ? span(this.startOf(node), this.endOf(node)) : undefined;
  }

  override compact(node: number): true | undefined {
    const info = this.tape[4 * node + 3];
    if (info & HAS_ODD_ESCAPES || !this.isAsRead(node)) return undefined;
    const start = this.startOf(node);
    const end = this.endOf(node);
    if (!(info & HAS_BLANKS)) return span(start, end);
    let to = beginText();
    if (to + end - start > SCRATCH_END) return undefined;
    for (let at = start, isInText = false; at < end; at++) {
      const byte = bytes[at];
      if (isInText || byte > SPACE) bytes[to++] = byte;
      if (byte === QUOTE) isInText = !isInText;
      else if (byte === BACKSLASH) bytes[to++] = bytes[++at];
    }
    return keepText(to);
  }

  spread(node: number, columns: Columns): boolean {
    if (!this.isTable(node) || !this.isAsRead(node)) return false;
    const { target } = this;
    if (target?.columns !== columns || target.size !== columns.names.length || target.paths > MOST_PATHS)
      this.target = { columns, size: columns.names.length, root: new Path('', '', undefined), paths: 0 };
    const { kinds } = columns;
    for (let column = 0; column < kinds.length; column++) kinds[column] = CellKind.Absent;
    return this.spreadMembers(node, this.target!.root, columns);
  }

  protected sizeAsRead(node: number): number {
    let size = 0;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part)) size++;
    return size;
  }

  protected memberAsRead(node: number, name: string): Held | undefined {
    if (!this.isTable(node)) return undefined;
    const { tape } = this;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part)) {
      const key = tape[4 * part];
      if ((key & KEY_MASK) === name.length && hasTextAt(key >> KEY_SHIFT, name)) return this.held(part);
    }
    return null;
  }

  protected elementAsRead(node: number, index: number): Held | undefined {
    let left = index < 0 ? index + this.sizeAsRead(node) : index;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part))
      if (left-- === 0) return this.held(part);
    return null;
  }

  protected layoutAsRead(node: number): Layout | undefined {
    const shape = this.shapeOf(node);
    return shape && Layout.of(shape, this.isRow(node));
  }

  protected build(node: number): Value {
    const values: Value[] = [];
    const end = this.after(node);
    for (let part = node + 1; part < end; part = this.after(part)) values.push(this.valueOfPart(part));
    if (!this.isTable(node)) return new Stack(values);
    const table = this.shapeOf(node)?.table(values) ?? new Table();
    for (let part = node + 1; table.size < values.length; part = this.after(part))
      table.set(this.keyOf(part), values[table.size]);
    table.isRow = this.isRow(node);
    return table;
  }

  private isRow(node: number): boolean {
    if (node < this.lastRecord) this.lastRecord = 0;
    while (this.after(this.lastRecord) <= node) this.lastRecord = this.after(this.lastRecord);
    return node === this.lastRecord;
  }

  private valueOfPart(node: number): Value {
    return this.kindOf(node) >= Kind.Object ? this.valueAt(node) : this.scalar(node);
  }

  private shapeOf(node: number): Shape | undefined {
    let shape = this.isTable(node) ? Shape.empty() : undefined;
    for (let part = node + 1, end = this.after(node); part < end && shape; part = this.after(part))
      shape = this.shapeAfter(shape, part);
    return shape;
  }

  private shapeAfter(shape: Shape, member: number): Shape | undefined {
    const key = this.tape[4 * member];
    const start = (key >> KEY_SHIFT) - 1;
    const end = start + (key & KEY_MASK) + 2;
    const { usual } = shape;
    for (let at = 0; at < usual.length; at++) if (usual[at].isWrittenAt(view, start, end - start)) return usual[at];
    return shape.with(this.keyOf(member), arena.textOf(start, end));
  }

  private kindOf(node: number): Kind {
    return this.tape[4 * node + 3] & KIND_MASK;
  }

  private keyOf(node: number): string {
    const key = this.tape[4 * node];
    return bytes.latin1Slice(key >> KEY_SHIFT, (key >> KEY_SHIFT) + (key & KEY_MASK));
  }

  private scalar(node: number): Value {
    const start = this.startOf(node);
    const end = this.endOf(node);
    switch (this.kindOf(node)) {
      case Kind.Integer:
        return integerAt(start, end);
      case Kind.Text:
        return arena.textOf(start, end);
      case Kind.EscapedText:
        return decodeJson(arena.textOf(start - 1, end + 1));
      case Kind.Number:
        return numberWritten(arena.textOf(start, end));
      case Kind.True:
        return TRUE;
      case Kind.False:
        return FALSE;
      default:
        return NULL;
    }
  }

  private spreadMembers(node: number, parent: Path, columns: Columns): boolean {
    for (let part = node + 1, end = this.after(node), position = 0; part < end; part = this.after(part), position++) {
      const path = this.pathOf(part, parent, position);
      const kind = this.kindOf(part);
      if (kind === Kind.Object && this.after(part) > part + 1) {
        if (this.spreadMembers(part, path, columns)) continue;
        return false;
      }
      const { column } = path;
      if (column === undefined || columns.kinds[column] !== CellKind.Absent) return false;
      if (kind !== Kind.EscapedText && kind < Kind.Object) span(this.startOf(part), this.endOf(part));
      else if (!this.cellOf(part)) return false;
      columns.put(column, CELL_KINDS[kind]);
    }
    return true;
  }

  /** For a value whose cell is not just its own bytes. */
  private cellOf(node: number): true | undefined {
    const isContainer = this.kindOf(node) >= Kind.Object;
    if (isContainer ? this.compact(node) : unescaped(this.startOf(node), this.endOf(node))) return true;
    const written = (): string => arena.textOf(this.startOf(node), this.endOf(node));
    const text = isContainer ? encodeJson(decodeJson(written())) : (this.scalar(node) as string);
    const at = beginText();
    arena.mayWiden(at);
    return at + text.length > SCRATCH_END ? undefined : keepText(at + bytes.latin1Write(text, at, text.length));
  }

  private pathOf(node: number, parent: Path, position: number): Path {
    const key = this.tape[4 * node];
    const recent = position < parent.recent.length ? parent.recent[position] : undefined;
    if (recent?.hasKeyAt(key >> KEY_SHIFT, key & KEY_MASK)) return recent;
    return (parent.recent[position] = this.findPath(parent, this.keyOf(node)));
  }

  private findPath(parent: Path, key: string): Path {
    const target = this.target!;
    let path = parent.all.get(key);
    if (path) return path;
    const name = parent === target.root ? key : `${parent.name}.${key}`;
    parent.all.set(key, (path = new Path(key, name, target.columns.numberOf(name))));
    target.paths++;
    return path;
  }
}

/** Validated text as a span. It declines at a `\u`. */
function unescaped(start: number, end: number): true | undefined {
  let to = beginText();
  if (to + end - start > SCRATCH_END) return undefined;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] === BACKSLASH ? ESCAPED[bytes[++at]] : bytes[at];
    if (byte === 0) return undefined;
    bytes[to++] = byte;
  }
  return keepText(to);
}

export function integerAt(start: number, end: number): number {
  let value = 0;
  for (let at = bytes[start] === MINUS ? start + 1 : start; at < end; at++) value = 10 * value + bytes[at] - ZERO;
  return bytes[start] === MINUS ? 0 - value : value;
}
