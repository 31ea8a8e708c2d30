/**
 * The JSON records that lie in the arena's block, as the kernel `index_json` has validated and listed them.
 *
 * Each value has a node of four numbers in the tape, and a container's members or elements follow it. They are the key's
 * offset and length, the value's start and end without any quotes, and its kind with the node after all that it holds. A
 * record has no key, and in that place the number of line ends from the start of the index to the record's end.
 */
import { kernels } from '../../os/kernels';
import { arena, bytes, found, SCRATCH_END, SLACK, span, view } from '../../text/spans/arena';
import { hasTextAt, isText } from '../../text/spans/reading';
import { beginText, keepText } from '../../text/spans/scratch';
import type { Held } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { FALSE, NULL, TRUE, type Value } from '../../values/values';
import { CellKind, type Columns, IndexedRecords } from '../cells';
import { decodeJson, ESCAPES, numberWritten } from './decode';
import { encodeJson } from './encode';
import { Shape } from './shape';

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
  private target: { readonly columns: Columns; readonly size: number; readonly root: Path; paths: number } | undefined;

  /** Indexes the block from an offset on. Returns whether it got to the end. */
  load(from: number, hasCommas: boolean): boolean {
    const room = 4 * ((arena.filled >> 1) + SLACK);
    if (this.tape.length < room) this.tape = new Int32Array(room);
    const count = kernels().index_json(bytes, from, arena.filled, Number(hasCommas), this.tape);
    this.count = count >= 0 ? count : ~count;
    this.lastRecord = 0;
    this.forgetValues();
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

  size(node: number): number | undefined {
    let size = 0;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part)) size++;
    return this.isMade(node) ? undefined : size;
  }

  member(node: number, name: string): Held | undefined {
    if (this.isMade(node) || !this.isTable(node)) return undefined;
    const { tape } = this;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part)) {
      const key = tape[4 * part];
      if ((key & KEY_MASK) === name.length && hasTextAt(key >> KEY_SHIFT, name)) return this.held(part);
    }
    return null;
  }

  element(node: number, index: number): Held | undefined {
    if (this.isMade(node)) return undefined;
    let left = index < 0 ? index + this.size(node)! : index;
    for (let part = node + 1, end = this.after(node); part < end; part = this.after(part))
      if (left-- === 0) return this.held(part);
    return null;
  }

  /** The container as a span, just as encoding its value would write it. */
  compact(node: number): true | undefined {
    const info = this.tape[4 * node + 3];
    if (info & HAS_ODD_ESCAPES || this.hasMadeFrom(node)) return undefined;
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
    if (!this.isTable(node) || this.hasMadeFrom(node)) return false;
    const { target } = this;
    if (target?.columns !== columns || target.size !== columns.names.length || target.paths > MOST_PATHS)
      this.target = { columns, size: columns.names.length, root: new Path('', '', undefined), paths: 0 };
    const { kinds } = columns;
    for (let column = 0; column < kinds.length; column++) kinds[column] = CellKind.Absent;
    return this.spreadMembers(node, this.target!.root, columns);
  }

  protected build(node: number): Value {
    const value = this.buildContainer(node);
    if (value instanceof Table) value.isRow = this.isRecord(node);
    return value;
  }

  private isRecord(node: number): boolean {
    if (node < this.lastRecord) this.lastRecord = 0;
    while (this.after(this.lastRecord) <= node) this.lastRecord = this.after(this.lastRecord);
    return node === this.lastRecord;
  }

  private buildContainer(node: number): Value {
    const values: Value[] = [];
    const end = this.after(node);
    for (let part = node + 1; part < end; part = this.after(part))
      values.push(this.kindOf(part) >= Kind.Object ? this.valueAt(part) : this.scalar(part));
    if (!this.isTable(node)) return new Stack(values);
    let shape: Shape | undefined = Shape.empty();
    for (let part = node + 1; part < end && shape; part = this.after(part)) {
      const key = this.tape[4 * part];
      const likely: Shape | undefined = shape.likely;
      const start = (key >> KEY_SHIFT) - 1;
      const stop = start + (key & KEY_MASK) + 2;
      const isLikely: boolean = likely !== undefined && isText(start, stop, likely.written);
      shape = isLikely ? likely : shape.with(this.keyOf(part), arena.textOf(start, stop));
    }
    if (shape) return shape.table(values);
    const table = new Table();
    for (let part = node + 1; part < end; part = this.after(part)) table.set(this.keyOf(part), values[table.size]);
    return table;
  }

  private kindOf(node: number): Kind {
    return this.tape[4 * node + 3] & KIND_MASK;
  }

  private keyOf(node: number): string {
    const key = this.tape[4 * node];
    return bytes.latin1Slice(key >> KEY_SHIFT, (key >> KEY_SHIFT) + (key & KEY_MASK));
  }

  private held(node: number): Held {
    const kind = this.kindOf(node);
    if (kind === Kind.Text) return span(this.startOf(node), this.endOf(node));
    if (kind < Kind.Object) return this.scalar(node);
    found.start = node;
    return this;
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
    const { starts, ends, kinds } = columns;
    for (let part = node + 1, end = this.after(node), position = 0; part < end; part = this.after(part), position++) {
      const path = this.pathOf(part, parent, position);
      const kind = this.kindOf(part);
      if (kind === Kind.Object && this.after(part) > part + 1) {
        if (this.spreadMembers(part, path, columns)) continue;
        return false;
      }
      const { column } = path;
      if (column === undefined || kinds[column] !== CellKind.Absent) return false;
      if (kind !== Kind.EscapedText && kind < Kind.Object) span(this.startOf(part), this.endOf(part));
      else if (!this.cellOf(part)) return false;
      starts[column] = found.start;
      ends[column] = found.end;
      kinds[column] = CELL_KINDS[kind];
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
