/** `pick`, `omit` and `rename_key` under modern rules, where a key may be a dotted path or be written in another case. */
import { Fault } from '../../../os/fault';
import { noColumn } from '../../../records/loop-record';
import { FieldPath } from '../../../runtime/field-paths';
import { advice } from '../../../runtime/notes';
import { display, excerpt } from '../../../syntax/printer';
import { changeCase } from '../../../text/utf8-strings';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import { type Atom, isEq, type Value } from '../../../values/values';

/** The keys and indexes that lead to a value, as the containers have them. */
type Route = readonly Atom[];

function ownKeys(container: Value, key: Atom): Atom[] {
  if (container instanceof Stack)
    return /^\d+$/.test(display(key)) && Number(key) < container.size ? [Number(key)] : [];
  if (!(container instanceof Table)) return [];
  if (container.get(key) !== undefined) return [container.spellingOf(key)];
  if (typeof key !== 'string') return [container.keyAlike(key) ?? []].flat();
  const folded = changeCase(key, false);
  return container
    .keys()
    .filter((each) => typeof each === 'string' && each.length === key.length && changeCase(each, false) === folded);
}

function partOf(container: Value, key: Atom): Value {
  return container instanceof Stack ? container.get(key as number) : (container as Table).get(key)!;
}

function routesTo(container: Value, key: Atom): Route[] {
  const routes: Route[] = ownKeys(container, key).map((own) => [own]);
  if (routes.length > 0 || typeof key !== 'string') return routes;
  for (let dot = key.indexOf('.'); dot >= 0; dot = key.indexOf('.', dot + 1))
    for (const outer of ownKeys(container, key.slice(0, dot)))
      for (const rest of routesTo(partOf(container, outer), key.slice(dot + 1))) routes.push([outer, ...rest]);
  return routes;
}

/** Why a key that a row lacks looks like a mistake, if it does. */
function suspicion(row: Value, key: string): string | undefined {
  if (row instanceof Stack) return 'it leads into an array, whose elements have numbers from 0';
  if (!(row instanceof Table)) return undefined;
  const [outer, ...rest] = key.split('.');
  const [own] = rest.length > 0 ? ownKeys(row, outer) : [];
  if (own !== undefined) return suspicion(partOf(row, own), rest.join('.'));
  const near = advice().nearest(outer, row.keys().map(display));
  return near && `did you mean ${excerpt(near)}?`;
}

/** A key that is written in the call comes as a path, which notes whether any record has had it. */
function find(row: Table, given: Atom, isNeeded: boolean): Route[] {
  const path = given instanceof FieldPath ? given : undefined;
  const key = path ? path.keys[0] : given;
  const routes = routesTo(row, key);
  // Every row of a CSV file has the same columns, so one that is missing has been misspelt.
  if (routes.length === 0 && row.schema) throw new Fault(noColumn(row, key));
  if (!path || !row.isRow) return routes;
  path.isSeen ||= routes.length > 0;
  if (path.isSeen || path.absence !== undefined) return routes;
  const reason = suspicion(row, key as string);
  path.absence = reason || isNeeded ? `no record had the key ${excerpt(key)}${reason ? `; ${reason}` : ''}` : '';
  return routes;
}

/** A field that stands for a key, as in `(omit row $name)`, is far more often meant as its name than as its value. */
export function keyInField(row: Table, key: Atom): Atom {
  if (routesTo(row, key).length > 0) return key;
  throw new Fault(
    `the row has no key ${excerpt(key)}, which is a field's value; to name a key, write it in double quotes`,
  );
}

function madeFrom(row: Table, made: Table): Table {
  made.isRow = row.isRow;
  return made;
}

/** A copy in which the entry at the end of each route has a new key, or is left out. All else is shared. */
function rebuilt(container: Value, routes: readonly Route[], depth: number, newKey?: Atom): Value {
  const table = new Table();
  const values = container instanceof Stack ? container.toArray() : (container as Table).values();
  const keys = container instanceof Stack ? values.map((_, index) => index) : (container as Table).keys();
  const isRenamedHere = newKey !== undefined && routes[0].length === depth + 1;
  keys.forEach((key, index) => {
    const below = routes.filter((route) => isEq(route[depth], key));
    if (below.some((route) => route.length === depth + 1)) {
      if (newKey !== undefined) table.set(newKey, values[index]);
    } else if (!isRenamedHere || !isEq(key, newKey))
      table.set(key, below.length > 0 ? rebuilt(values[index], below, depth + 1, newKey) : values[index]);
  });
  return container instanceof Stack ? new Stack(table.values()) : table;
}

export function picked(row: Table, keys: readonly Atom[]): Table {
  const result = new Table();
  for (const key of keys) {
    const [route] = find(row, key, true);
    let [from, to]: [Value, Value] = [row, result];
    // A container that has been picked whole has this part already.
    for (let depth = 0; route && depth < route.length && from !== to; depth++) {
      const step = route[depth];
      const name: Atom = from instanceof Stack ? `${step}` : step;
      from = partOf(from, step);
      const part: Value = depth === route.length - 1 ? from : ((to as Table).get(name) ?? new Table());
      (to as Table).set(name, part);
      to = part;
    }
  }
  return madeFrom(row, result);
}

export function omitted(row: Table, keys: readonly Atom[]): Table {
  const routes = keys.flatMap((key) => find(row, key, false));
  return madeFrom(row, rebuilt(row, routes, 0) as Table);
}

/** The key stays in the table that it is in. The new name may repeat the path to that. */
export function renamed(row: Table, old: Atom, name: Atom): Table {
  const [route] = find(row, old, false);
  if (!route) return madeFrom(row, Table.from(row.entries()));
  const within = route
    .slice(0, -1)
    .map((step) => `${display(step)}.`)
    .join('');
  const own = typeof name === 'string' && name.startsWith(within) ? name.slice(within.length) : name;
  return madeFrom(row, rebuilt(row, [route], 0, own) as Table);
}
