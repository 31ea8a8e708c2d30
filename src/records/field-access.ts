/** Reads and sets the fields that `$3` and `$name` stand for. */
import type { Header } from '../formats/csv/header';
import { Fault } from '../os/fault';
import type { FieldPath } from '../runtime/field-paths';
import type { Interpreter } from '../runtime/interpreter';
import { display, excerpt } from '../syntax/printer';
import { FOREIGN_FIELDS, type Key, spellField } from '../syntax/shorthand';
import { found } from '../text/spans/arena';
import { drafts, NO_DRAFT, setInHeld } from '../values/drafts';
import { type Held, RecordIndex } from '../values/spans';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { intern, NULL, type Value } from '../values/values';
import type { RecordContexts } from './contexts';
import { fieldOfRow, noColumn } from './loop-record';

const advice = (): typeof import('../syntax/advice') => require('../syntax/advice');

function stepInto(value: Value | undefined, key: Key): Value | undefined {
  if (value instanceof Table) return value.get(String(key));
  if (!(value instanceof Stack) || typeof key !== 'number') return undefined;
  const index = key < 0 ? key + value.size : key;
  return index >= 0 && index < value.size ? value.get(index) : undefined;
}

function heldStep(records: RecordIndex, node: number, key: Key): Held | undefined {
  if (records.isTable(node)) return records.member(node, typeof key === 'string' ? key : String(key));
  return typeof key === 'number' ? records.element(node, key) : null;
}

/** For a row that is still in the block. Undefined leaves it to `readField`. */
export function heldAt(records: RecordIndex, node: number, path: FieldPath): Held | undefined {
  const { keys, dotted } = path;
  const first = keys[0];
  found.start = node;
  let held =
    typeof first === 'string'
      ? records.member(node, first)
      : first === 0
        ? records
        : records.element(node, first > 0 ? first - 1 : first);
  for (let step = 1; step < keys.length && held !== undefined; step++)
    held = held instanceof RecordIndex ? heldStep(held, found.start, keys[step]) : null;
  if (held === null && dotted !== undefined) held = records.member(node, dotted);
  if (held === null)
    return path.absence !== undefined && !path.position && records.isTable(node) && !records.isFixed(node)
      ? NULL
      : undefined;
  path.isSeen ||= held !== undefined;
  return held;
}

/** Likewise removes a key of it, or of a table inside it. */
export function unsetHeld(records: RecordIndex, node: number, path: FieldPath): boolean {
  const { keys } = path;
  let inner: Held | undefined = records;
  found.start = node;
  for (let step = 0; step < keys.length - 1; step++)
    inner = inner instanceof RecordIndex ? heldStep(inner, found.start, keys[step]) : undefined;
  const key = keys.at(-1);
  if (path.isMany || typeof key !== 'string' || !(inner instanceof RecordIndex) || !inner.isTable(found.start))
    return false;
  const draft = inner.draftFor(found.start);
  return draft !== NO_DRAFT && drafts.remove(draft, key) && (path.isSeen = true);
}

/** Sets a field of a row that is still in the block. False leaves it to `setField`. */
export function setHeld(
  records: RecordIndex,
  node: number,
  path: FieldPath,
  held: Held,
  start: number,
  end: number,
): boolean {
  const { keys, dotted } = path;
  const first = keys[0];
  if (!records.isTable(node) || first === 0) return false;
  if (typeof first === 'number') {
    const key = keys.length === 1 ? records.open(node)?.shape!.keys.at(first > 0 ? first - 1 : first) : undefined;
    return key !== undefined && setInHeld(records, node, key, held, start, end);
  }
  if (dotted === undefined || records.isFixed(node) || records.member(node, dotted) !== null)
    return setInHeld(records, node, dotted ?? first, held, start, end);
  let inner: Held | undefined = records.member(node, first);
  for (let step = 1; step < keys.length - 1; step++)
    inner = inner instanceof RecordIndex ? heldStep(inner, found.start, keys[step]) : undefined;
  return inner instanceof RecordIndex && setInHeld(inner, found.start, String(keys.at(-1)), held, start, end);
}

/** Undefined if the record is a line. */
export function rowFor(vm: Interpreter, { current, loop }: RecordContexts, path: FieldPath): Value | undefined {
  const row = current.hasRows ? current.row : undefined;
  if (current.hasRows ? row === undefined : typeof loop.line.value !== 'string') {
    const fix = vm.globals.loop ? 'none has been read' : 'add -n or -p, or use it in foreach_row';
    throw new Fault(`${path.name}: there is no current record; ${fix}`);
  }
  if (current.hasRows || path.position !== undefined) return row;
  if (path.isOfValue) throw notInValue(loop.line.get(), path);
  throw new Fault(
    `${path.name}: the fields of a line have only numbers${fixFor(vm, path) ?? '; try --csv or --jsonl'}`,
  );
}

export function readField(vm: Interpreter, contexts: RecordContexts, path: FieldPath): Value {
  const row = rowFor(vm, contexts, path);
  if (row === undefined && path.isOfValue && !path.isSeen) {
    if (contexts.loop.lineFields().count < Math.abs(path.position!)) return absent(vm, '', path);
    path.isSeen = true;
  }
  if (row === undefined) return contexts.loop.numbered(path.position!);
  const { keys } = path;
  const first = keys[0];
  if (typeof row === 'string' && path.position && contexts.current.fieldsOf)
    return contexts.current.fieldsOf(row).get(path.position);
  let value = typeof first === 'number' ? fieldOfRow(row, first) : stepInto(row, first);
  for (let step = 1; step < keys.length; step++) value = stepInto(value, keys[step]);
  if (value === undefined && path.dotted) value = stepInto(row, path.dotted);
  if (value === undefined) return absent(vm, row, path);
  path.isSeen = true;
  return value;
}

/** Returns what `line` is to be. */
export function setField(vm: Interpreter, contexts: RecordContexts, path: FieldPath, value: Value): Value {
  const { loop, current } = contexts;
  const row = rowFor(vm, contexts, path);
  if (row === undefined) {
    const text = value === NULL ? '' : loop.textOf(value);
    return loop.edit(path.position === 0 ? loop.splitter.of(text) : loop.lineFields().with(path.position!, text));
  }
  if (path.position === 0) current.row = value;
  else setIn(row, path, value);
  return loop.line.value ?? '';
}

export function absent(vm: Interpreter, row: Value, path: FieldPath): Value {
  const { position, keys, dotted } = path;
  if (position !== undefined) {
    if (path.isOfValue) path.absence ??= `after -p the record is the code's value, and none had ${path.name}`;
    if (stepInto(row, String(position)) === undefined) return '';
    throw new Fault(`there is no field ${position}; the column of that name is ${spellField([String(position)])}`);
  }
  if (path.isOfValue && typeof keys[0] === 'string' && !path.isMany && !(row instanceof Table) && row !== NULL)
    throw notInValue(row, path);
  if (row instanceof Table && row.schema)
    throw new Fault(noColumn(row, dotted ?? String(keys[0])) + (fixFor(vm, path) ?? ''));
  path.absence ??= `no record had ${path.name}${fixFor(vm, path) ?? nearMiss(row, path)}`;
  return NULL;
}

/** Case is ignored where no column has the exact name, so `(setq $ID $id)` would make no new one. */
export function checkSpellings(header: Header, paths: readonly FieldPath[]): void {
  const keyOf = ({ keys, dotted }: FieldPath): string => dotted ?? String(keys[0]);
  for (const set of paths.filter(({ isAssigned }) => isAssigned)) {
    const column = header.columns[header.numberOf(keyOf(set))];
    const exact = column !== keyOf(set) && paths.find((path) => keyOf(path) === column);
    if (exact)
      throw new Fault(
        `${set.name} is no new column but ${exact.name} itself, since case is ignored; choose another name, or use rename_key`,
      );
  }
}

function notInValue(value: Value, { name }: FieldPath): Fault {
  return new Fault(
    `after -p the record is the code's value, and ${excerpt(value)} has no ${name}; use a number, as in $1, or use -n and println`,
  );
}

function fixFor(vm: Interpreter, { name, keys }: FieldPath): string | undefined {
  const variable = vm.globals.cell(intern(name.slice(1))).value;
  const isVariable = typeof variable === 'number' || typeof variable === 'string';
  const fix =
    FOREIGN_FIELDS.get(keys.join('.')) ??
    (isVariable ? `(field ${name.slice(1)}), or ${name.slice(1)} alone` : undefined);
  return fix && `; write ${fix}`;
}

function nearMiss(row: Value, path: FieldPath): string {
  const { keys } = path;
  if (path.isMany) return '';
  let depth = 0;
  for (let next; (next = stepInto(row, keys[depth])) !== undefined; depth++) row = next;
  if (row instanceof Stack && depth === 0) return '; the record is an array, and --json makes records of its elements';
  const names = row instanceof Table ? row.keys().map(display) : [];
  const near = advice().nearest(String(keys[depth]), names);
  path.isNearMiss = !!near;
  if (near) return `; did you mean ${spellField(keys.with(depth, near))}?`;
  return names.length > 0
    ? `; the first has ${names
        .slice(0, 8)
        .map((each) => excerpt(each))
        .join(', ')}${names.length > 8 ? ', ...' : ''}`
    : '';
}

function setIn(row: Value, { keys, dotted, name }: FieldPath, value: Value): void {
  const first = keys[0];
  if (keys.length === 1 && typeof first === 'string' && row instanceof Table) return row.set(first, value);
  const isFlat = dotted && row instanceof Table && (row.schema || row.get(dotted) !== undefined);
  if (isFlat) return row.set(dotted, value);
  const position = typeof first === 'number' && first > 0 ? first - 1 : first;
  const start = typeof position === 'number' && row instanceof Table ? (row.keys().at(position) as Key) : position;
  if (start === undefined) throw new Fault(`the record has no field ${first}; a new column needs a name, as in $total`);
  const steps = keys.with(0, start);
  steps.reduce((container, key, depth): Value => {
    const old = stepInto(container, key);
    const part = depth === steps.length - 1 ? value : old === undefined || old === NULL ? new Table() : old;
    if (container instanceof Table) container.set(String(key), part);
    else if (container instanceof Stack && old !== undefined)
      container.set((key as number) < 0 ? (key as number) + container.size : (key as number), part);
    else throw new Fault(`${name} has no place in ${excerpt(container)}`);
    return part;
  }, row);
}
