/** Lists for TypeScript code. Nothing here recurses on a list's length. */
import { isEq, type List, Pair, Sym, type Value } from './values';

export function isList(value: Value): value is List {
  return value === null || value instanceof Pair;
}

export function toList(items: readonly Value[], tail: List = null): List {
  let result = tail;
  for (let index = items.length - 1; index >= 0; index--) result = new Pair(items[index], result);
  return result;
}

export function list(...items: Value[]): List {
  return toList(items);
}

export function toArray(items: List): Value[] {
  const result: Value[] = [];
  for (let rest = items; rest !== null; rest = rest.cdr) result.push(rest.car);
  return result;
}

/** Every symbol in a form, at any depth. */
export function symbolsIn(form: Value, found: Sym[] = []): Sym[] {
  if (form instanceof Sym) found.push(form);
  for (let rest = form; rest instanceof Pair; rest = rest.cdr) symbolsIn(rest.car, found);
  return found;
}

/** `areSame` compares what is not a pair of lists. */
export function isEqual(a: Value, b: Value, areSame: (a: Value, b: Value) => boolean = isEq): boolean {
  while (a !== b) {
    if (!(a instanceof Pair && b instanceof Pair)) return areSame(a, b);
    if (!isEqual(a.car, b.car, areSame)) return false;
    a = a.cdr;
    b = b.cdr;
  }
  return true;
}
