/**
 * A shape is the keys of a row, in their order. Rows of one shape share those keys and their index, and whatever depends
 * only on the keys is worked out once for the shape. Shapes form a tree, in which each has one key more than its parent.
 */
import { detach } from '../text/bytes';
import type { Layout } from './layout';
import { type Schema, Table } from './table';
import type { Value } from './values';

/** A tree stops growing when it weighs this much, since keys that are data would grow it without end. */
const MOST_WEIGHT = 1 << 20;
const KEY_WEIGHT = 256;
const FEW_NAMES = 6;
const NEEDS_ESCAPE = /["\\\0-\x1f]/;
/** Is in no text, since it is no byte. */
const UNWRITTEN = '\u0100';

interface Tree {
  weight: number;
  readonly schema: Schema | undefined;
}

let plain: Shape | undefined;

export class Shape {
  /** A few of the shapes that have followed this one. Records repeat their keys, so these are tried first. */
  readonly usual: Shape[] = [];
  /** Those of a record that has it, by whether that is a row. */
  readonly layouts: (Layout | undefined)[] = [undefined, undefined];
  /** For the writers of JSON: each key in quotes. It is null if one is not UTF-8. */
  quoted: readonly string[] | null | undefined = undefined;
  /** `written`, four bytes to an element. */
  private words: Int32Array | undefined = undefined;
  readonly size: number;
  private children: Map<string, Shape> | undefined = undefined;
  private knownKeys: readonly string[] | undefined = undefined;
  private knownTemplate: Table | undefined = undefined;
  private readonly asked: { readonly name: string; readonly position: number }[] = [];

  /** `written` is the last key as JSON has it, with its quotes. */
  private constructor(
    private readonly tree: Tree,
    private readonly parent: Shape | undefined,
    private readonly added: readonly string[],
    readonly written: string,
  ) {
    this.size = (parent?.size ?? 0) + added.length;
  }

  static empty(): Shape {
    if (plain === undefined || plain.tree.weight >= MOST_WEIGHT) plain = Shape.rootedIn([]);
    return plain;
  }

  /** One that starts a tree of its own. */
  static rootedIn(keys: readonly string[], schema?: Schema): Shape {
    return new Shape({ weight: -KEY_WEIGHT * keys.length, schema }, undefined, keys, '');
  }

  get schema(): Schema | undefined {
    return this.tree.schema;
  }

  get keys(): readonly string[] {
    if (this.knownKeys) return this.knownKeys;
    const parts = [this.added];
    for (let shape = this.parent; shape; shape = shape.parent) parts.push(shape.added);
    this.tree.weight += KEY_WEIGHT * this.size;
    return (this.knownKeys = parts.reverse().flat());
  }

  /** A table with its keys. It has no shape if one of them is repeated. */
  get template(): Table {
    if (this.knownTemplate) return this.knownTemplate;
    const template = Table.from(this.keys.map((key) => [key, ''])).withValues([]);
    template.schema = this.schema;
    if (template.size === this.size) template.shape = this;
    return (this.knownTemplate = template);
  }

  /** The shape with one more key, or undefined if the tree is full. */
  with(key: string, written = NEEDS_ESCAPE.test(key) ? UNWRITTEN + key : `"${key}"`): Shape | undefined {
    let child = this.children?.get(written);
    if (child === undefined) {
      if (this.tree.weight >= MOST_WEIGHT) return undefined;
      this.tree.weight += KEY_WEIGHT + written.length;
      child = new Shape(this.tree, this, [detach(key)], detach(written));
      (this.children ??= new Map()).set(child.written, child);
    }
    this.usual[Math.min(this.usual.length, FEW_NAMES)] = child;
    return child;
  }

  /** Counts something that is to be kept for it, unless the tree is full. */
  hasRoomForMore(): boolean {
    return (this.tree.weight += KEY_WEIGHT + this.size) < MOST_WEIGHT;
  }

  /** Whether `written` is just what lies there. It may read three bytes more. */
  isWrittenAt(view: DataView, at: number, length: number): boolean {
    if (length !== this.written.length) return false;
    const words = this.words ?? this.makeWords();
    const last = length >> 2;
    for (let word = 0; word < last; word++) if (view.getInt32(at + 4 * word, true) !== words[word]) return false;
    return (view.getInt32(at + 4 * last, true) & ((1 << (8 * (length & 3))) - 1)) === words[last];
  }

  /** As `with`, for a key that code sets in row after row. */
  extendedBy(key: string): Shape | undefined {
    const { usual } = this;
    for (let at = 0; at < usual.length; at++) if (usual[at].added[0] === key) return usual[at];
    return this.with(key);
  }

  /** From 0, or -1 if it has no such key. Code asks for the same few names, and comparing those is quicker than hashing. */
  positionOf(name: string): number {
    const { asked } = this;
    for (let at = 0; at < asked.length; at++) if (asked[at].name === name) return asked[at].position;
    const position = this.template.positionOf(name);
    if (asked.length < FEW_NAMES) asked.push({ name: detach(name), position });
    return position;
  }

  /** Takes over the array, which has a value for each key. Of a repeated key, the last value counts. */
  table(values: Value[], isRow = false): Table {
    const { template } = this;
    const table = template.shape
      ? template.withValues(values)
      : Table.from(this.keys.map((key, at) => [key, values[at]]));
    table.isRow = isRow;
    return table;
  }

  private makeWords(): Int32Array {
    const words = (this.words = new Int32Array((this.written.length >> 2) + 1));
    for (let at = 0; at < this.written.length; at++) words[at >> 2] |= this.written.charCodeAt(at) << (8 * (at & 3));
    return words;
  }
}
