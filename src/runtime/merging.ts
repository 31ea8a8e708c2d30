/**
 * How an accumulator is put together from what several processes have gathered. Each starts from an empty one, and sends
 * what it has as a row of atoms. Those are merged in the order of the input.
 */
import { Fault } from '../os/fault';
import { isNumeric } from '../values/numbers';
import { Stack } from '../values/stack';
import { accumulate } from '../values/sums';
import { Table } from '../values/table';
import { type Atom, isEq, type Numeric, Opaque, Pair, type Value, WrittenReal } from '../values/values';
import type { Interpreter } from './interpreter';

export interface Merging<Whole = Value> {
  /** What a process starts from, or undefined if the value that the variable has cannot be added to. */
  start(whole: Value): Value | undefined;
  atomsOf(part: Whole): readonly Value[];
  /** False if merging might not give what one process would. */
  fits?(whole: Whole, atoms: readonly Value[], vm: Interpreter): boolean;
  merge(whole: Whole, atoms: readonly Value[], vm: Interpreter): Value;
  /** The value of the call shows what has been gathered so far. */
  readonly reveals?: boolean;
}

export const SUMMING: Merging<Numeric> = {
  reveals: true,
  start: (whole) => (isNumeric(whole) ? 0 : undefined),
  atomsOf: (part) => [part],
  merge: (whole, [part]) => accumulate(whole, part as Numeric),
};

const spellingOf = (value: Value): string | undefined => (value instanceof WrittenReal ? value.text : undefined);

/** For `min` and `max`. Of two that are level, the code may keep either, so those must be the same in every way. */
export function choosingBy(choose: (vm: Interpreter, first: Value, more: Value[]) => Value): Merging {
  return {
    reveals: true,
    start: (whole) => (whole instanceof Opaque || whole instanceof Pair ? undefined : whole),
    atomsOf: (part) => [part],
    fits(whole, [part], vm) {
      try {
        const [one, other] = [choose(vm, whole, [part]), choose(vm, part, [whole])];
        return isEq(one, other) && spellingOf(one) === spellingOf(other);
      } catch (error) {
        if (error instanceof Fault) return false;
        throw error;
      }
    },
    merge: (whole, [part], vm) => choose(vm, whole, [part]),
  };
}

/** A stack goes as the number of its values, those values, and the count and the texts of its run. */
function addStack(atoms: Value[], stack: Stack): Value[] {
  const [values, run] = stack.parts;
  atoms.push(values.length);
  for (const value of values) atoms.push(value);
  atoms.push(run?.count ?? 0, run?.whole ?? '');
  return atoms;
}

/** Returns the index after it. */
function pushAll(whole: Stack, atoms: readonly Value[], at: number): number {
  const end = at + 1 + (atoms[at] as number);
  while (++at < end) whole.push(atoms[at]);
  if (atoms[end] !== 0) whole.pushRun(atoms[end + 1] as string, atoms[end] as number);
  return end + 2;
}

export const PUSHING: Merging<Stack> = {
  start: (whole) => (whole instanceof Stack ? new Stack() : undefined),
  atomsOf: (part) => addStack([], part),
  merge(whole, atoms) {
    pushAll(whole, atoms, 0);
    return whole;
  },
};

function startTable(whole: Value, areFit: (values: Value[]) => boolean): Table | undefined {
  return whole instanceof Table && !whole.schema && areFit(whole.values()) ? new Table() : undefined;
}

function byKey(add: (table: Table, key: Atom, value: Value) => unknown): Pick<Merging<Table>, 'atomsOf' | 'merge'> {
  return {
    atomsOf: (part) => (part.keys() as Value[]).concat(part.values()),
    merge(whole, atoms) {
      const half = atoms.length / 2;
      for (let at = 0; at < half; at++) add(whole, atoms[at] as Atom, atoms[half + at]);
      return whole;
    },
  };
}

export const HASHING: Merging<Table> = {
  start: (whole) => startTable(whole, () => true),
  ...byKey((table, key, value) => table.set(key, value)),
};

export const TALLYING: Merging<Table> = {
  reveals: true,
  start: (whole) => startTable(whole, (values) => values.every(isNumeric)),
  ...byKey((table, key, amount) => table.tally(key, amount as Numeric)),
};

export const COLLECTING: Merging<Table> = {
  start: (whole) => startTable(whole, (values) => values.every((value) => value instanceof Stack)),
  atomsOf(part) {
    const atoms: Value[] = [];
    for (const [key, stack] of part.entries() as [Atom, Stack][]) {
      atoms.push(key);
      addStack(atoms, stack);
    }
    return atoms;
  },
  merge(whole, atoms) {
    for (let at = 0; at < atoms.length;) {
      const key = atoms[at] as Atom;
      if (whole.get(key) === undefined) whole.set(key, new Stack());
      at = pushAll(whole.get(key) as Stack, atoms, at + 1);
    }
    return whole;
  },
};
