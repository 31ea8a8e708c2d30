import { RecordValue } from './record';
import { Stack } from './stack';
import { Table } from './table';
import { isEq, Pair, type Value } from './values';

/** The order of a table's keys does not count. Containers may hold themselves. */
export function isDeeplyEqual(first: Value, second: Value): boolean {
  const waiting: [Value, Value | undefined][] = [[first, second]];
  const compared = new Map<Value, Set<Value>>();
  const compareAll = (these: readonly Value[], those: readonly (Value | undefined)[]): boolean => {
    these.forEach((value, index) => waiting.push([value, those[index]]));
    return these.length === those.length;
  };
  const mayBeEqual = (a: Value, b: Value): boolean => {
    if (a instanceof Pair) return b instanceof Pair && compareAll([a.car, a.cdr], [b.car, b.cdr]);
    if (compared.get(a)?.has(b)) return true;
    compared.set(a, (compared.get(a) ?? new Set<Value>()).add(b));
    if (a instanceof Stack) return b instanceof Stack && compareAll(a.toArray(), b.toArray());
    if (a instanceof RecordValue) return b instanceof RecordValue && compareAll(a.fields, b.fields);
    if (!(a instanceof Table && b instanceof Table) || a.size !== b.size) return false;
    return compareAll(
      a.values(),
      a.keys().map((key) => b.get(key)),
    );
  };
  for (let next; (next = waiting.pop());) {
    const [a, b] = next;
    if (b === undefined || !(isEq(a, b) || mayBeEqual(a, b))) return false;
  }
  return true;
}
