/** Lists. They never change once built, so a result may share its tail with an argument. */
import { Fault } from '../os/fault';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import { excerpt } from '../syntax/printer';
import { downcase } from '../text/ascii';
import { reverseBytes } from '../text/strings';
import { isEqual, toArray, toList } from '../values/lists';
import { isNumeric } from '../values/numbers';
import { RecordValue } from '../values/record';
import { sortedByKeys, sortedWith } from '../values/sorting';
import { Stack } from '../values/stack';
import { Table } from '../values/table';
import { call, type List, Pair, Real, type Value } from '../values/values';

function drop(items: List, count: number): List {
  for (; count > 0 && items !== null; count--) items = items.cdr;
  return items;
}

function lengthOf(value: Value): number {
  if (typeof value === 'string') return value.length;
  if (value === null || value instanceof Pair) {
    let count = 0;
    for (let rest = value; rest !== null; rest = rest.cdr) count++;
    return count;
  }
  if (value instanceof Table || value instanceof Stack) return value.size;
  if (value instanceof RecordValue) return value.fields.length;
  throw wrongArgument(1, 'a list, string, table, stack or record', value);
}

/** Sorts items by their keys, which must be all strings or all numbers. `reject` makes the error for one that is not. */
function sortByKeys(
  items: Value[],
  keys: Value[],
  reject: (index: number, wanted: string) => Error,
  collate: (key: string) => string = downcase,
): List {
  const textual = typeof keys[0] === 'string';
  const comparable = keys.map((key, index) => {
    if (textual && typeof key === 'string') return collate(key);
    if (!textual && isNumeric(key)) return key instanceof Real ? key.value : key;
    throw reject(index, index === 0 ? 'a number or a string' : textual ? 'a string' : 'a number');
  });
  return sortedByKeys(items, comparable);
}

export const listTopic: Topic = {
  title: 'Lists',
  builtins: [
    builtin(
      'cons item:any items:list',
      'Returns a list of item followed by the elements of items.',
      (_, item, items) => new Pair(item, items),
    ),
    builtin(
      'car items:list',
      'Returns the first element of items, or () if there is none.',
      (_, items) => items && items.car,
    ),
    builtin(
      'cdr items:list',
      'Returns items without its first element. The cdr of () is ().',
      (_, items) => items && items.cdr,
    ),
    builtin('list item:any...', 'Returns a list of its arguments.', (_, items) => toList(items)),
    builtin(
      'length value:any -> int',
      'Returns the number of bytes in a string, of keys in a table, or of elements in a list, stack or record.',
      (_, value) => lengthOf(value),
    ),
    builtin('append items:list...', 'Returns one list of the elements of all its arguments, in order.', (_, lists) =>
      lists.reduceRight((tail, items) => (tail === null ? items : toList(toArray(items), tail)), null),
    ),
    builtin(
      'nth items:list position:count',
      'Returns the element of items at position, counting from 0, or () if the list is too short.',
      (_, items, position) => {
        const rest = drop(items, position);
        return rest && rest.car;
      },
    ),
    builtin(
      'nthcdr items:list count:count',
      'Returns items without its first count elements, or () if the list is too short.',
      (_, items, count) => drop(items, count),
    ),
    builtin(
      'sort item:any...',
      'Returns a list of its arguments in ascending order. They must be all numbers or all strings. Strings are compared byte by byte, with ASCII letters in lower case. Items that compare equal keep their order.',
      (_, items) => sortByKeys(items, items, (index, wanted) => wrongArgument(index + 1, wanted, items[index])),
    ),
    builtin(
      'sortlist items:list',
      'Returns the elements of items, all numbers or all strings, as a list in the order that sort gives.',
      (_, items) => {
        const elements = toArray(items);
        return sortByKeys(elements, elements, (index, wanted) =>
          wrongArgument(1, `a list whose element ${index} is ${wanted}`, elements[index]),
        );
      },
    ),
    builtin(
      'sortcar rows:list',
      'Returns rows, a list of lists, ordered by the first element of each as sort would order them. Rows whose first elements compare equal keep their order.',
      (_, rows) => {
        const elements = toArray(rows);
        const keys = elements.map((row) => (row instanceof Pair ? row.car : null));
        return sortByKeys(elements, keys, (index, wanted) =>
          wrongArgument(1, `a list whose element ${index} is a list that starts with ${wanted}`, elements[index]),
        );
      },
    ),
    builtin(
      'sort_by key_of:function items:list',
      'Returns items in the ascending order of their keys. The function key_of is called once with each element, and must return all numbers or all strings. Strings are compared by bytes, so case matters. Elements with equal keys keep their order.',
      (_, keyOf, items) => {
        const elements = toArray(items);
        const keys = elements.map((element) => call(keyOf, element));
        return sortByKeys(
          elements,
          keys,
          (index, wanted) => new Fault(`the key of element ${index} must be ${wanted}, got ${excerpt(keys[index])}`),
          (key) => key,
        );
      },
    ),
    builtin(
      'sort_with less:function items:list',
      'Returns items in the order that less gives. It is called with two elements, and returns true if the first belongs before the second. Elements of which neither belongs first keep their order.',
      (_, less, items) => toList(sortedWith(toArray(items), (a, b) => call(less, a, b))),
    ),

    primitive('head_of pair:pair', 'car, for what is known to be a pair.', (_, pair) => pair.car),
    primitive('tail_of pair:pair', 'cdr, for what is known to be a pair.', (_, pair) => pair.cdr),
    primitive('reverse_list items:list', 'Returns the elements of items, last first.', (_, items) => {
      let reversed: List = null;
      for (let rest = items; rest !== null; rest = rest.cdr) reversed = new Pair(rest.car, reversed);
      return reversed;
    }),
    primitive(
      'list_has items:list item:any -> bool',
      'Tests whether an element of items is equal to item.',
      (_, items, item) => {
        for (let rest = items; rest !== null; rest = rest.cdr) if (isEqual(rest.car, item)) return true;
        return false;
      },
    ),
    primitive(
      'list_without items:list item:any',
      'Returns the elements of items that are not equal to item.',
      (_, items, item) => toList(toArray(items).filter((element) => !isEqual(element, item))),
    ),
    primitive('reverse_text text:string -> string', 'Returns the bytes of text, last first.', (_, text) =>
      reverseBytes(text),
    ),
  ],
};
