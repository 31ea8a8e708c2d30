/** Values as data that JSON can hold, to go from one process to another. Containers that are shared, or hold themselves, stay so. */
import { Fault } from '../os/fault';
import { isList, toArray, toList } from './lists';
import { RecordValue } from './record';
import { Stack } from './stack';
import { Sum } from './sums';
import { Table } from './table';
import { type Atom, HugeInteger, intern, isInterned, type Opaque, Real, Sym, type Value, WrittenReal } from './values';

/** Strings and small fixnums are themselves. All else is an array that starts with its kind. */
export type Packed = string | number | Packed[];

function packAtom(value: Value): Packed | undefined {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value === 'bigint') return ['big', `${value}`];
  if (value instanceof WrittenReal) return [value instanceof HugeInteger ? 'huge' : 'written', value.text];
  if (value instanceof Sum && value.vast === undefined) return ['sum', Number(value.isWhole), ...value.parts];
  if (value instanceof Real) return ['real', Object.is(value.value, -0) ? '-0' : value.value, value.places];
  return value instanceof Sym ? ['symbol', value.name] : value === null ? ['list'] : undefined;
}

function unpackAtom(packed: Packed): Value | undefined {
  if (typeof packed !== 'object') return packed;
  const [kind, first, second] = packed;
  if (kind === 'real') return new Real(Number(first), second as number);
  if (kind === 'big') return BigInt(first as string);
  if (kind === 'huge' || kind === 'written')
    return new (kind === 'huge' ? HugeInteger : WrittenReal)(Number(first), first as string);
  if (kind === 'sum') return new Sum(packed.slice(2) as number[], !!first);
  return kind === 'symbol' ? intern(first as string) : kind === 'list' && packed.length === 1 ? null : undefined;
}

/** Undefined if the program could tell one of them from its copy, as it can a list by `eq`. */
export function packAtoms(values: readonly Value[]): Packed[] | undefined {
  const isUnique = (value: Value): boolean =>
    value instanceof Sym ? !isInterned(value) : value instanceof Sum && value.vast !== undefined;
  const packed = values.map((value) => (typeof value === 'object' && isUnique(value) ? undefined : packAtom(value)));
  return packed.includes(undefined) ? undefined : (packed as Packed[]);
}

export function unpackAtoms(packed: readonly Packed[]): Value[] {
  return packed.map((each) => unpackAtom(each)!);
}

/** For values that are mostly atoms, and whose copies are only to be shown. */
export function packEach(values: readonly Value[]): Packed[] {
  return values.map((value) => packAtom(value) ?? pack(value));
}

export function unpackEach(packed: readonly Packed[]): Value[] {
  return packed.map((each) => unpackAtom(each) ?? unpack(each));
}

export function pack(whole: Value): Packed {
  const numbers = new Map<Value, number>();
  const tagged = (kind: string, parts: readonly Value[]): Packed => [kind, ...parts.map(convert)];
  function convert(value: Value): Packed {
    const atom = packAtom(value);
    if (atom !== undefined) return atom;
    if (isList(value)) return tagged('list', toArray(value));
    if (numbers.has(value)) return ['again', numbers.get(value)!];
    numbers.set(value, numbers.size);
    if (value instanceof Table) return tagged('table', [...value.keys(), ...value.values()]);
    if (value instanceof Stack) return tagged('stack', value.toArray());
    if (value instanceof RecordValue) return tagged('record', value.fields);
    throw new Fault(`a ${(value as Opaque).kind.toLowerCase()} cannot be sent to another process`);
  }
  return convert(whole);
}

export function unpack(whole: Packed): Value {
  const containers: Value[] = [];
  function convert(packed: Packed): Value {
    const atom = unpackAtom(packed);
    if (atom !== undefined) return atom;
    const [kind, ...parts] = packed as Packed[];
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
  return convert(whole);
}
