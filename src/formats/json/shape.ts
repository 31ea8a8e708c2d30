/**
 * The key sequences of decoded objects, as a tree. Records tend to repeat their keys, so the decoder checks for the key
 * that came next last time before it reads one, and objects of one shape share one set of keys.
 */
import { detach } from '../../text/bytes';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';

/** The tree is dropped when it weighs this much, since keys that are data would grow it without end. */
const MOST_WEIGHT = 1 << 20;
const NODE_WEIGHT = 256;

let root: Shape | undefined;
let weight = 0;

export class Shape {
  /** The shape that last followed this one. */
  likely: Shape | undefined = undefined;
  private children: Map<string, Shape> | undefined = undefined;
  private template: Table | undefined = undefined;

  /** `written` is the last key as the text has it, with its quotes. */
  constructor(
    private readonly parent: Shape | undefined,
    private readonly key: string,
    readonly written: string,
  ) {}

  static empty(): Shape {
    if (root !== undefined && weight < MOST_WEIGHT) return root;
    weight = 0;
    return (root = new Shape(undefined, '', ''));
  }

  /** The shape with one more key, or undefined if the tree is full. */
  with(key: string, written: string): Shape | undefined {
    let child = this.children?.get(written);
    if (child === undefined) {
      if (weight >= MOST_WEIGHT) return undefined;
      weight += NODE_WEIGHT + written.length;
      child = new Shape(this, detach(key), detach(written));
      (this.children ??= new Map()).set(child.written, child);
    }
    return (this.likely = child);
  }

  /** Takes over the array, which has a value for each key. Of a repeated key, the last value counts. */
  table(values: Value[]): Table {
    if (this.template !== undefined) return this.template.withValues(values);
    const keys = this.keys();
    const template = Table.from(keys.map((key) => [key, null]));
    if (template.size < keys.length) return Table.from(keys.map((key, index) => [key, values[index]]));
    weight += NODE_WEIGHT * keys.length;
    return (this.template = template).withValues(values);
  }

  private keys(): string[] {
    if (this.parent === undefined) return [];
    const keys = [this.key];
    for (let shape = this.parent; shape.parent !== undefined; shape = shape.parent) keys.push(shape.key);
    return keys.reverse();
  }
}
