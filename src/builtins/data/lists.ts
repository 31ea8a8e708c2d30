/** Lists. They never change once built, so a result may share its tail with an argument. */
import { Fault } from '../../os/fault';
import { builtin, primitive, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import { spanForm } from '../../runtime/span-form';
import { Effect, Operand } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { downcase } from '../../text/ascii';
import { pieces } from '../../text/spans/arena';
import { pieceAt, reversePieces } from '../../text/spans/cutting';
import { isText } from '../../text/spans/reading';
import { reverseBytes } from '../../text/strings';
import { isEqual, isList, toArray, toList } from '../../values/lists';
import { isCount, isNumeric } from '../../values/numbers';
import { visit } from '../../values/prefetch';
import { RecordValue } from '../../values/record';
import { sortedByKeys, sortedWith } from '../../values/sorting';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { call, type Fixnum, isTrue, type List, Pair, Real, type Value } from '../../values/values';

function drop(items: List, count: number): List {
  for (; count > 0 && items !== null; count--) items = items.cdr;
  return items;
}

function elementOf(items: List | Stack, position: number): Value {
  if (items instanceof Stack) return position < items.size ? items.get(position) : null;
  const rest = drop(items, position);
  return rest && rest.car;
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

type Comparable = string | Fixnum;

/** For keys that are lists or stacks. They are compared element by element, and one that ends first comes first. */
function sortByListKeys(items: Value[], keys: Value[]): List {
  const areText: boolean[] = [];
  const rows = keys.map((key, index) => {
    const reject = (wanted: string): Fault =>
      new Fault(`the key of element ${index} must be ${wanted}, got ${excerpt(key)}`);
    if (!isList(key) && !(key instanceof Stack)) throw reject('a list');
    return (isList(key) ? toArray(key) : key.toArray()).map((part, at): Comparable => {
      areText[at] ??= typeof part === 'string';
      if (areText[at] ? typeof part !== 'string' : !isNumeric(part))
        throw reject(`a list whose element ${at} is ${areText[at] ? 'a string' : 'a number'}`);
      return part instanceof Real ? part.value : (part as Comparable);
    });
  });
  const compare = (a: readonly Comparable[], b: readonly Comparable[]): number => {
    for (let at = 0; at < a.length && at < b.length; at++)
      if (a[at] < b[at] || a[at] > b[at]) return a[at] < b[at] ? -1 : 1;
    return a.length - b.length;
  };
  const order = items.map((_, index) => index).sort((a, b) => compare(rows[a], rows[b]));
  return toList(order.map((index) => items[index]));
}

/** The last list's tail is shared, so that putting a few elements before a long list takes no time. */
function append(lists: readonly List[]): List {
  const joined = lists.reduceRight((tail, items) => (tail === null ? items : toList(toArray(items), tail)), null);
  return joined && new Pair(joined.car, joined.cdr);
}

function hasSpan(items: List, start: number, end: number): boolean {
  for (let rest = items; rest !== null; rest = rest.cdr)
    if (typeof rest.car === 'string' && isText(start, end, rest.car)) return true;
  return false;
}

/** Longer chains of `cdr` are left to a loop. */
const LONGEST_CHAIN = 8;

function inlineTail(items: Operand, { constant }: Operand, then: string): Operand | undefined {
  const index = constant as number;
  return index > LONGEST_CHAIN ? undefined : { js: `${items.js}${'.cdr'.repeat(index)}${then}` };
}

function inlineLengthTest([{ js }, { constant }, orMore]: readonly Operand[]): Operand | undefined {
  const count = constant as number;
  if (count === 0 || count > LONGEST_CHAIN) return undefined;
  const tests = Array.from({ length: count - 1 }, () => '(r = r.cdr) !== null');
  return {
    js: [`(r = ${js}) instanceof Pair`, ...tests, ...(orMore.constant ? [] : ['r.cdr === null'])].join(' && '),
    type: 'bool',
  };
}

export const listTopic: Topic = {
  title: 'Lists',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'cons item:any items:list',
      'Returns a list of item followed by the elements of items.',
      (_, item, items) => new Pair(item, items),
    ),
    builtin(
      'car items:sequence',
      'Returns the first element of items, or () if there is none.',
      (_, items) => (items instanceof Pair ? items.car : elementOf(items, 0)),
      { spans: [spanForm('pieces -> span', (_, first, end) => pieceAt(first, end))] },
    ),
    builtin(
      'cdr items:list',
      'Returns items without its first element. The cdr of () is ().',
      (_, items) => items && items.cdr,
      { spans: [spanForm('pieces -> pieces', (_, first, end) => pieces(first + 2, end))] },
    ),
    builtin('list item:any...', 'Returns a list of its arguments.', (_, items) => toList(items), { gathers: true }),
    builtin(
      'length value:any -> int',
      'Returns the number of bytes in a string, of keys in a table, or of elements in a list, stack or record.',
      (_, value) => lengthOf(value),
      {
        spans: [
          spanForm('span', (_, start, end) => end - start),
          spanForm('pieces', (_, first, end) => (end - first) >> 1),
        ],
      },
    ),
    builtin('append items:list...', 'Returns a new list of the elements of all its arguments, in order.', (_, lists) =>
      append(lists),
    ),
    builtin(
      'nth items:sequence position:count',
      'Returns the element of items at position, counting from 0, or () if the list is too short.',
      (_, items, position) => elementOf(items, position),
      {
        spans: [
          spanForm('pieces value -> span', (_, first, end, position) =>
            isCount(position) ? pieceAt(first + 2 * position, end) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'nthcdr items:list count:count',
      'Returns items without its first count elements, or () if the list is too short.',
      (_, items, count) => drop(items, count),
      {
        spans: [
          spanForm('pieces value -> pieces', (_, first, end, count) =>
            isCount(count) ? pieces(Math.min(first + 2 * count, end), end) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'sort item:any...',
      'Returns a list of its arguments in ascending order. They must be all numbers or all strings. Strings are compared byte by byte, with ASCII letters in lower case. Items that compare equal keep their order. To sort a list, use sortlist.',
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
        const keys = elements.map((row) => (row instanceof Pair || row instanceof Stack ? elementOf(row, 0) : null));
        return sortByKeys(elements, keys, (index, wanted) =>
          wrongArgument(1, `a list whose element ${index} is a list that starts with ${wanted}`, elements[index]),
        );
      },
    ),
    builtin(
      'sort_by key_of:function items:list',
      'Returns items in the ascending order of their keys. The function key_of is called once with each element, and must return all numbers, all strings, or all lists of those, which are compared element by element. Strings are compared by bytes, so case matters. Elements with equal keys keep their order.',
      (_, keyOf, items) => {
        const elements = toArray(items);
        const keys = elements.map((element) => call(keyOf, element));
        if (isList(keys[0] ?? null) || keys[0] instanceof Stack) return sortByListKeys(elements, keys);
        return sortByKeys(
          elements,
          keys,
          (index, wanted) => new Fault(`the key of element ${index} must be ${wanted}, got ${excerpt(keys[index])}`),
          (key) => key,
        );
      },
      { added: '1.0', sortsByKey: true },
    ),
    builtin(
      'sort_with less:function items:list',
      'Returns items in the order that less gives. It is called with two elements, and returns true if the first belongs before the second. Elements of which neither belongs first keep their order.',
      (_, less, items) => toList(sortedWith(toArray(items), (a, b) => isTrue(call(less, a, b)))),
      { added: '1.0' },
    ),

    primitive(
      'as_list value:any',
      'The elements of a stack. Any other value stays as it is.',
      (_, value) => (value instanceof Stack ? toList(value.toArray()) : value),
      { spans: [spanForm('pieces -> pieces', (_, first, end) => pieces(first, end))] },
    ),
    primitive(
      'items_in value:any',
      'What each loops over.',
      (_, value) => {
        if (value instanceof Table) return toList(value.entries().map((entry) => toList(entry)));
        if (value instanceof Stack) return toList(value.toArray());
        if (isList(value)) return value;
        throw wrongArgument(2, 'a list, a stack or a table', value);
      },
      { spans: [spanForm('pieces -> pieces', (_, first, end) => pieces(first, end))] },
    ),
    primitive(
      'visit_first items:pair steps:int',
      'car, for a loop that has taken so many steps and will go on to the other elements.',
      (_, items, steps) => visit(items, steps),
      {
        spans: [spanForm('pieces value -> span', (_, first, end) => pieceAt(first, end))],
      },
    ),
    primitive(
      'has_length value:any count:int or_more:int -> bool',
      'Tests whether value is a list of count elements, or of at least so many. The numbers are constants.',
      (_, value, count, orMore) =>
        isList(value) && (count === 0 || drop(value, count - 1) !== null) && (!!orMore || drop(value, count) === null),
      {
        inline: inlineLengthTest,
        spans: [
          spanForm('pieces value value', (_, first, end, count, orMore) =>
            orMore ? end - first >= 2 * (count as number) : end - first === 2 * (count as number),
          ),
        ],
      },
    ),
    primitive(
      'element_at items:pair index:int',
      'nth, for a list that is known to be long enough.',
      (_, items, index) => drop(items, index)!.car,
      {
        inline: ([items, index]) => inlineTail(items, index, '.car'),
        spans: [
          spanForm('pieces value -> span', (_, first, end, index) => pieceAt(first + 2 * (index as number), end)),
        ],
      },
    ),
    primitive('tail_at items:list index:int', 'nthcdr, likewise.', (_, items, index) => drop(items, index), {
      inline: ([items, index]) => inlineTail(items, index, ''),
      spans: [spanForm('pieces value -> pieces', (_, first, end, index) => pieces(first + 2 * (index as number), end))],
    }),
    primitive(
      'reverse_list items:list',
      'Returns the elements of items, last first.',
      (_, items) => {
        let reversed: List = null;
        for (let rest = items; rest !== null; rest = rest.cdr) reversed = new Pair(rest.car, reversed);
        return reversed;
      },
      { spans: [spanForm('pieces -> pieces', (_, first, end) => reversePieces(first, end))] },
    ),
    builtin(
      'member value:any items:list -> bool',
      'Returns 1 if an element of items is equal to value, else 0.',
      (_, item, items) => {
        for (let rest = items; rest !== null; rest = rest.cdr) if (isEqual(rest.car, item)) return true;
        return false;
      },
      {
        compares: true,
        spans: [
          spanForm('span value', (_, start, end, items) =>
            items instanceof Pair ? hasSpan(items, start, end) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'remove value:any items:list',
      'Returns items without the elements that are equal to value.',
      (_, item, items) => toList(toArray(items).filter((element) => !isEqual(element, item))),
    ),
    primitive('reverse_text text:string -> string', 'Returns the bytes of text, last first.', (_, text) =>
      reverseBytes(text),
    ),
  ],
};
