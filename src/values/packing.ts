/** Values as text, to go from one process to another. Containers that are shared, or hold themselves, stay so. */
import { Fault } from '../os/fault';
import { isList, toArray, toList } from './lists';
import { RecordValue } from './record';
import { Stack } from './stack';
import { Table } from './table';
import { type Atom, HugeInteger, intern, Real, Sym, type Value, WrittenReal } from './values';

/** Strings and small fixnums are themselves. All else is an array that starts with its kind. */
type Packed = string | number | Packed[];

export function pack(whole: Value): string {
  const numbers = new Map<Value, number>();
  const tagged = (kind: string, parts: readonly Value[]): Packed => [kind, ...parts.map(convert)];
  function convert(value: Value): Packed {
    if (typeof value === 'string' || typeof value === 'number') return value;
    if (typeof value === 'bigint') return ['big', `${value}`];
    if (value instanceof WrittenReal) return [value instanceof HugeInteger ? 'huge' : 'written', value.text];
    if (value instanceof Real) return ['real', Object.is(value.value, -0) ? '-0' : `${value.value}`];
    if (value instanceof Sym) return ['symbol', value.name];
    if (isList(value)) return tagged('list', toArray(value));
    if (numbers.has(value)) return ['again', numbers.get(value)!];
    numbers.set(value, numbers.size);
    if (value instanceof Table) return tagged('table', [...value.keys(), ...value.values()]);
    if (value instanceof Stack) return tagged('stack', value.toArray());
    if (value instanceof RecordValue) return tagged('record', value.fields);
    throw new Fault(`a ${value.kind.toLowerCase()} cannot be sent to another process`);
  }
  return JSON.stringify(convert(whole));
}

export function unpack(text: string): Value {
  const containers: Value[] = [];
  function convert(packed: Packed): Value {
    if (typeof packed !== 'object') return packed;
    const [kind, ...parts] = packed;
    if (kind === 'big') return BigInt(parts[0] as string);
    if (kind === 'huge' || kind === 'written')
      return new (kind === 'huge' ? HugeInteger : WrittenReal)(Number(parts[0]), parts[0] as string);
    if (kind === 'real') return new Real(Number(parts[0]));
    if (kind === 'symbol') return intern(parts[0] as string);
    if (kind === 'list') return toList(parts.map(convert));
    if (kind === 'again') return containers[parts[0] as number];
    const container = kind === 'table' ? new Table() : kind === 'stack' ? new Stack() : new RecordValue([]);
    containers.push(container);
    const values = parts.map(convert);
    const half = values.length / 2;
    if (container instanceof Table)
      for (let index = 0; index < half; index++) container.set(values[index] as Atom, values[half + index]);
    else for (const value of values) (container instanceof Stack ? container : container.fields).push(value);
    return container;
  }
  return convert(JSON.parse(text));
}
