/** Turns keys with dots back into tables inside tables. */
import { Fault } from '../os/fault';
import { Table } from './table';
import { NULL, type Value } from './values';

/** A table whose keys were columns of a row, and so have those columns' types in JSON. */
export class NestedColumns extends Table {
  /** What the names of those columns start with. */
  constructor(readonly prefix: string) {
    super();
  }
}

const isEmpty = (value: Value | undefined): boolean => value === undefined || value === '' || value === NULL;

const clash = (outer: string): Fault =>
  new Fault(`the key "${outer}" has a value, so it cannot also hold the keys that start with "${outer}."`);

/** Flattening gives a column both to a key that is null in some records and to its keys in the others, so that is no clash. */
export function nested(row: Table): Table {
  const whole = new Table();
  whole.isRow = row.isRow;
  for (const [name, value] of row.entries()) {
    const steps = typeof name === 'string' && !/^\.|\.\.|\.$/.test(name) ? name.split('.') : [name];
    const last = steps.pop()!;
    let [table, prefix] = [whole, ''];
    for (const step of steps) {
      let inner = table.get(step);
      prefix += `${step as string}.`;
      if (!(inner instanceof NestedColumns)) {
        if (!isEmpty(inner) && !isEmpty(value)) throw clash(prefix.slice(0, -1));
        if (isEmpty(inner)) table.set(step, (inner = new NestedColumns(prefix)));
        else inner = new Table();
      }
      table = inner as Table;
    }
    const earlier = table.get(last);
    if (earlier !== undefined && isEmpty(value)) continue;
    if (earlier !== undefined && hasValues(earlier)) throw clash(name as string);
    table.set(last, value);
  }
  return whole;
}

const hasValues = (value: Value): boolean =>
  value instanceof NestedColumns ? value.values().some(hasValues) : !isEmpty(value);
