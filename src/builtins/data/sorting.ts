/** Sorting, which is always stable. */
import { Fault } from '../../os/fault';
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { numeralIn } from '../../runtime/modern/numerals';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { downcase } from '../../text/ascii';
import { changeCase } from '../../text/utf8-strings';
import { toArray, toList } from '../../values/lists';
import { isNumeric, unboxed } from '../../values/numbers';
import { sortedByKeyLists, sortedByKeys, sortedWith, type SortKey } from '../../values/sorting';
import { itemsOf, Stack } from '../../values/stack';
import { call, isTrue, type List, NULL, Pair, type Procedure, Sym, type Value } from '../../values/values';

/** The error for the key at an index. */
type Rejection = (index: number, wanted: string) => Error;

/** What the two sets of rules differ in: how the values that stand in one place of the keys become `Key`s. */
type Keying = (vm: Interpreter, ignoresCase: boolean, reject: Rejection) => (value: Value, index: number) => SortKey;

/** They must be all strings or all numbers. */
const byManual: Keying = (_, ignoresCase, reject) => {
  let areText: boolean | undefined;
  return (value, index) => {
    const isFirst = areText === undefined;
    areText ??= typeof value === 'string';
    if (areText && typeof value === 'string') return ignoresCase ? downcase(value) : value;
    if (!areText && isNumeric(value)) return unboxed(value);
    throw reject(index, isFirst ? 'a number or a string' : areText ? 'a string' : 'a number');
  };
};

const byModernRules: Keying = (vm, ignoresCase, reject) => (value, index) => {
  const number = typeof value === 'string' ? numeralIn(vm, value) : isNumeric(value) ? value : undefined;
  if (number !== undefined) return unboxed(number);
  const text = value === null || value === NULL ? '' : value instanceof Sym ? value.name : value;
  if (typeof text !== 'string') throw reject(index, 'a number or a string');
  return ignoresCase ? changeCase(text, false) : text;
};

function sortArguments(vm: Interpreter, items: Value[], keying: Keying): List {
  const reject: Rejection = (index, wanted) => wrongArgument(index + 1, wanted, items[index], 'sort key');
  return sortedByKeys(items, items.map(keying(vm, true, reject)));
}

function sortList(vm: Interpreter, items: Value[], keying: Keying): List {
  const reject: Rejection = (index, wanted) =>
    wrongArgument(1, `a list whose element ${index} is ${wanted}`, items[index]);
  return sortedByKeys(items, items.map(keying(vm, true, reject)));
}

function sortRows(vm: Interpreter, rows: Value[], keying: Keying): List {
  const reject: Rejection = (index, wanted) =>
    wrongArgument(1, `a list whose element ${index} is a list that starts with ${wanted}`, rows[index]);
  const keyOf = keying(vm, true, reject);
  const keys = rows.map((row, index) => {
    if (row instanceof Pair) return keyOf(row.car, index);
    if (row instanceof Stack && row.size > 0) return keyOf(row.get(0), index);
    throw reject(index, 'a number or a string');
  });
  return sortedByKeys(rows, keys);
}

function sortBy(vm: Interpreter, keyOf: Procedure, items: Value[], keying: Keying): List {
  const keys = items.map((item) => call(keyOf, item));
  const reject: Rejection = (index, wanted) =>
    new Fault(`the key of element ${index} must be ${wanted}, got ${excerpt(keys[index])}`);
  // Under modern rules, () among other keys is what a lookup has not found.
  const sample = keying === byManual ? keys[0] : keys.find((key) => key !== null);
  if (sample === undefined || !itemsOf(sample)) return sortedByKeys(items, keys.map(keying(vm, false, reject)));
  const columns: ReturnType<Keying>[] = [];
  const columnAt = (at: number): ReturnType<Keying> =>
    (columns[at] ??= keying(vm, false, (index, wanted) => reject(index, `a list whose element ${at} is ${wanted}`)));
  const lists = keys.map((key, index) => {
    const parts = itemsOf(key);
    if (!parts) throw reject(index, 'a list');
    return parts.map((part, at) => columnAt(at)(part, index));
  });
  return sortedByKeyLists(items, lists);
}

export const sortingTopic: Topic = {
  title: 'Sorting',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'sort item:any...',
      'Returns a list of its arguments in ascending order. They must be all numbers or all strings. Strings are compared byte by byte, with ASCII letters in lower case. Items that compare equal keep their order. To sort a list, use sortlist.',
      (vm, items) => sortArguments(vm, items, byManual),
      {
        modern: {
          doc: 'numbers and numerals come first, in the order of their numbers, and then other text. So it is with sortlist, sortcar and sort_by. If its only argument is a list or stack, sort sorts the elements.',
          body: (vm, items) => {
            const elements = items.length === 1 && itemsOf(items[0]);
            return elements ? sortList(vm, elements, byModernRules) : sortArguments(vm, items, byModernRules);
          },
        },
      },
    ),
    builtin(
      'sortlist items:list',
      'Returns the elements of items, all numbers or all strings, as a list in the order that sort gives.',
      (vm, items) => sortList(vm, toArray(items), byManual),
      { modern: { body: (vm, items) => sortList(vm, toArray(items), byModernRules) } },
    ),
    builtin(
      'sortcar rows:list',
      'Returns rows, a list of lists, ordered by the first element of each as sort would order them. Rows whose first elements compare equal keep their order.',
      (vm, rows) => sortRows(vm, toArray(rows), byManual),
      { modern: { body: (vm, rows) => sortRows(vm, toArray(rows), byModernRules) } },
    ),
    builtin(
      'sort_by key_of:function items:list',
      'Returns items in the ascending order of their keys. The function key_of is called once with each element, and must return all numbers, all strings, or all lists of those, which are compared element by element. Strings are compared by bytes, so case matters. Elements with equal keys keep their order.',
      (vm, keyOf, items) => sortBy(vm, keyOf, toArray(items), byManual),
      {
        modern: { body: (vm, keyOf, items) => sortBy(vm, keyOf, toArray(items), byModernRules) },
      },
    ),
    builtin(
      'sort_with less:function items:list',
      'Returns items in the order that less gives. It is called with two elements, and returns true if the first belongs before the second. Elements of which neither belongs first keep their order.',
      (_, less, items) => toList(sortedWith(toArray(items), (a, b) => isTrue(call(less, a, b)))),
    ),
  ],
};
