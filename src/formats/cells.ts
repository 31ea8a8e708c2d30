/** Records as rows of cells, which is how every format of tables and `--sql` see them. */
import { Fault } from '../os/fault';
import { display, excerpt } from '../syntax/printer';
import { found } from '../text/spans/arena';
import { toArray } from '../values/lists';
import { RecordValue } from '../values/record';
import type { Shape } from '../values/shape';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { FALSE, NULL, Pair, Real, TRUE, type Value, WrittenReal } from '../values/values';
import { encodeJson } from './json/encode';
import { MAX_DEPTH } from './json/model';

export enum CellKind {
  Absent,
  /** From CSV, where text that is written as a number counts as one. */
  Untyped,
  Text,
  Number,
  True,
  False,
  Null,
  /** An array, or an empty object, as JSON. */
  Nested,
}

const MOST_SHAPES = 1000;

/** For each key of a shape: its column or -1, and the prefix for the keys of a table that it holds. */
interface Places {
  readonly prefix: string;
  readonly numbers: readonly number[];
  readonly prefixes: readonly string[];
}

/** Names in order, and room for a span and a kind under each. */
export class Columns {
  readonly names: string[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly kinds: CellKind[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly places = new Map<Shape, Places>();

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  numberOf(name: string): number | undefined {
    return this.numbers.get(name);
  }

  /** Returns its number, which it may have had already. */
  add(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    this.numbers.set(name, this.names.length);
    this.starts.push(0);
    this.ends.push(0);
    this.kinds.push(CellKind.Absent);
    this.places.clear();
    return this.names.push(name) - 1;
  }

  /** Makes the span that has just been found a column's cell. */
  put(column: number, kind: CellKind): void {
    this.starts[column] = found.start;
    this.ends[column] = found.end;
    this.kinds[column] = kind;
  }

  /** For a table whose keys get a prefix. */
  placesOf(shape: Shape, prefix: string): Places {
    const known = this.places.get(shape);
    if (known?.prefix === prefix) return known;
    if (this.places.size === MOST_SHAPES) this.places.clear();
    const names = shape.keys.map((key) => prefix + key);
    const places = {
      prefix,
      numbers: names.map((name) => this.numberOf(name) ?? -1),
      prefixes: names.map((name) => `${name}.`),
    };
    this.places.set(shape, places);
    return places;
  }
}

/** Each name, with `_2` or a later number after one that is taken. Names are the same if `fold` makes them so. */
export function distinctNames(names: readonly string[], fold = (name: string): string => name): string[] {
  const given = new Set(names.map(fold));
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(fold(name)) ?? 0) + 1;
    while (count > 1 && given.has(fold(`${name}_${count}`))) count++;
    counts.set(fold(name), count);
    return count === 1 ? name : `${name}_${count}`;
  });
}

/** Calls `take` for each value that is not itself a table with keys. The keys on the way to it are joined with dots. */
export function eachLeaf(row: Table, take: (name: string, value: Value) => void): void {
  const seen = new Set<string>();
  const visit = (table: Table, prefix: string, depth: number): void => {
    if (depth === MAX_DEPTH) throw new Fault(`the value is nested more than ${MAX_DEPTH} deep, or contains itself`);
    const values = table.values();
    table.keys().forEach((key, index) => {
      const [name, value] = [prefix + display(key), values[index]];
      if (value instanceof Table && value.size > 0) return visit(value, `${name}.`, depth + 1);
      if (seen.size === seen.add(name).size) throw new Fault(`two keys would both be the column ${excerpt(name)}`);
      take(name, value);
    });
  };
  visit(row, '', 0);
}

/** The cells of a record that has no names for them. */
export function cellsOf(record: Value): Value[] {
  if (record instanceof RecordValue) return record.fields;
  return record instanceof Pair ? toArray(record) : record instanceof Stack ? record.toArray() : [record];
}

/** For a value that was read from JSON. */
export function kindOf(value: Value): CellKind {
  if (typeof value === 'string') return CellKind.Text;
  if (typeof value !== 'object' || value instanceof Real) return CellKind.Number;
  if (value === TRUE || value === FALSE) return value === TRUE ? CellKind.True : CellKind.False;
  return value === NULL ? CellKind.Null : CellKind.Nested;
}

export function cellText(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null || value === NULL) return '';
  if (value instanceof WrittenReal) return value.text;
  const isNested = value instanceof Table || value instanceof Stack || value instanceof RecordValue;
  return isNested ? encodeJson(value) : display(value);
}
