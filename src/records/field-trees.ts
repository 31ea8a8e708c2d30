/** Fields with a wildcard, which stand for many values, and the removal of fields. */
import { MAX_DEPTH } from '../formats/json/model';
import { Fault } from '../os/fault';
import type { FieldPath } from '../runtime/field-paths';
import type { Interpreter } from '../runtime/interpreter';
import { EVERY, EVERY_DEPTH, type Key } from '../syntax/shorthand';
import { toList } from '../values/lists';
import { nested } from '../values/nesting';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import type { Atom, List, Value } from '../values/values';
import type { RecordContexts } from './contexts';
import { absent, rowFor } from './field-access';

type Container = Table | Stack;
type Visit = (container: Container, key: Atom, value: Value) => void;

const isContainer = (value: Value): value is Container => value instanceof Table || value instanceof Stack;

function entriesOf(container: Container): [Atom, Value][] {
  return container instanceof Table ? container.entries() : container.toArray().map((value, index) => [index, value]);
}

/** The key as the container has it. */
function ownKey(container: Container, key: Key): Atom | undefined {
  if (container instanceof Table)
    return container.get(String(key)) === undefined ? undefined : container.spellingOf(String(key));
  const index = typeof key === 'number' ? (key < 0 ? key + container.size : key) : -1;
  return index >= 0 && index < container.size ? index : undefined;
}

/** Visits what the keys from `step` on lead to. What a container has itself comes before what lies deeper. */
function walk(container: Value, keys: readonly Key[], step: number, depth: number, visit: Visit): void {
  if (!isContainer(container)) return;
  if (depth > MAX_DEPTH) throw new Fault(`the record is nested more than ${MAX_DEPTH} deep, or contains itself`);
  const key = keys[step];
  const follow = (own: Atom, value: Value): void =>
    step + 1 === keys.length ? visit(container, own, value) : walk(value, keys, step + 1, depth + 1, visit);
  if (key === EVERY) for (const [own, value] of entriesOf(container)) follow(own, value);
  else if (key === EVERY_DEPTH) {
    if (step + 1 < keys.length) walk(container, keys, step + 1, depth, visit);
    for (const [own, value] of entriesOf(container))
      if (isContainer(value)) walk(value, keys, step, depth + 1, visit);
      else if (step + 1 === keys.length) visit(container, own, value);
  } else {
    const own = ownKey(container, key);
    if (own !== undefined) follow(own, container instanceof Table ? container.get(own)! : container.get(own as number));
  }
}

/** In CSV, the dots in the names of columns stand for the nesting. */
export function readFields(vm: Interpreter, contexts: RecordContexts, path: FieldPath): List {
  const row = rowFor(vm, contexts, path)!;
  const values: Value[] = [];
  walk(row instanceof Table && row.schema ? nested(row) : row, path.keys, 0, 0, (_, __, value) => values.push(value));
  noteFinding(vm, row, path, values.length > 0);
  return toList(values);
}

function noteFinding(vm: Interpreter, row: Value, path: FieldPath, isFound: boolean): void {
  if (isFound) path.isSeen = true;
  else if (!path.isSeen || (row instanceof Table && row.schema)) absent(vm, row, path);
}

/** Returns what `line` is to be. */
export function unsetField(vm: Interpreter, contexts: RecordContexts, path: FieldPath): Value {
  const { loop } = contexts;
  const { keys, position, dotted } = path;
  const row = rowFor(vm, contexts, path);
  if (row === undefined) return loop.edit(loop.lineFields().without(position!));
  const places: [Container, Atom][] = [];
  const note: Visit = (container, key) => places.push([container, key]);
  if (row instanceof Table && row.schema && path.isMany) {
    const names = row.withValues(row.keys());
    walk(nested(names), keys, 0, 0, (_, __, name) => leavesOf(name).forEach((each) => note(row, each, null)));
  } else if (position !== undefined && isContainer(row)) {
    const [key] = entriesOf(row).at(position > 0 ? position - 1 : position) ?? [];
    if (key !== undefined) note(row, key, null);
  } else {
    walk(row, keys, 0, 0, note);
    if (places.length === 0 && dotted) walk(row, [dotted], 0, 0, note);
  }
  noteFinding(vm, row, path, places.length > 0);
  for (const [container, key] of places.reverse())
    if (container instanceof Table) container.delete(key);
    else container.remove(key as number);
  return loop.line.value ?? '';
}

const leavesOf = (value: Value): Atom[] =>
  value instanceof Table ? value.values().flatMap(leavesOf) : [value as Atom];
