/** Lists. They never change once built, so a result may share its tail with an argument. */
import { builtin, primitive, type Topic } from '../../runtime/declare';
import { drafting } from '../../runtime/drafting';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { ELEMENTS_OF_ARRAY, spanForm } from '../../runtime/span-form';
import { Effect, Operand } from '../../runtime/traits';
import { bounds, pieces } from '../../text/spans/arena';
import { pieceAt, reversePieces } from '../../text/spans/cutting';
import { areSame, isText } from '../../text/spans/reading';
import { reverseBytes } from '../../text/strings';
import { countCharacters, reverseCharacters } from '../../text/utf8-strings';
import { isEqual, isList, toArray, toList } from '../../values/lists';
import { isCount } from '../../values/numbers';
import { visit } from '../../values/prefetch';
import { RecordValue } from '../../values/record';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { type List, Pair, type Value } from '../../values/values';
import { areEqualAlike, isSpanAlike } from '../language/predicates/equality';
import { COUNTING_CHARACTERS } from '../text/strings/spans';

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

function reverseItems(items: Value): List {
  if (items instanceof Stack) return toList(items.toArray().reverse());
  if (!isList(items)) throw wrongArgument(1, 'a list or a string', items);
  let reversed: List = null;
  for (let rest = items; rest !== null; rest = rest.cdr) reversed = new Pair(rest.car, reversed);
  return reversed;
}

const COUNTING_PIECES = spanForm('pieces', (_, first, end) => (end - first) >> 1);
const COUNTING_PARTS = spanForm('record', (_, records, node) => records.size(node));
const AS_LIST = [spanForm('pieces -> pieces', (_, first, end) => pieces(first, end)), ELEMENTS_OF_ARRAY];
const AMONG_PIECES = spanForm('held pieces', (_, item, start, end, first, last) => {
  if (item !== true && typeof item !== 'string') return undefined;
  for (let at = first; at < last; at += 2)
    if (item === true ? areSame(bounds[at], bounds[at + 1], start, end) : isText(bounds[at], bounds[at + 1], item))
      return true;
  return false;
});
const REVERSING_PIECES = spanForm('pieces -> pieces', (_, first, end) => reversePieces(first, end));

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

function hasSpanAlike(vm: Interpreter, items: List, start: number, end: number): boolean | undefined {
  for (let rest = items; rest !== null; rest = rest.cdr) {
    const isAlike = isSpanAlike(vm, start, end, rest.car);
    if (isAlike !== false) return isAlike;
  }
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
    builtin('list item:any...', 'Returns a list of its arguments.', (_, items) => toList(items), {
      whenPrinted: { spans: [drafting()] },
    }),
    builtin(
      'length value:any -> int',
      'Returns the number of bytes in a string, of keys in a table, or of elements in a list, stack or record.',
      (_, value) => lengthOf(value),
      {
        spans: [spanForm('span', (_, start, end) => end - start), COUNTING_PIECES, COUNTING_PARTS],
        modern: {
          doc: 'it counts the characters of a string, and byte_length counts its bytes.',
          body: (_, value) => (typeof value === 'string' ? countCharacters(value) : lengthOf(value)),
          spans: [COUNTING_CHARACTERS, COUNTING_PIECES, COUNTING_PARTS],
        },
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
      'reverse sequence:any',
      'Returns the elements of a list, or the bytes of a string, in the opposite order.',
      (_, sequence) => (typeof sequence === 'string' ? reverseBytes(sequence) : reverseItems(sequence)),
      {
        spans: [REVERSING_PIECES],
        modern: {
          doc: 'it reverses the characters of a string.',
          body: (_, sequence) => (typeof sequence === 'string' ? reverseCharacters(sequence) : reverseItems(sequence)),
        },
      },
    ),

    primitive(
      'as_list value:any',
      'The elements of a stack. Any other value stays as it is.',
      (_, value) => (value instanceof Stack ? toList(value.toArray()) : value),
      { spans: AS_LIST },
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
      { spans: AS_LIST },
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
      (_, items) => reverseItems(items),
      {
        spans: [REVERSING_PIECES],
      },
    ),
    builtin(
      'member value:any items:list -> bool',
      'Returns 1 if an element of items is equal to value, else 0.',
      (_, item, items) => {
        for (let rest = items; rest !== null; rest = rest.cdr) if (isEqual(rest.car, item)) return true;
        return false;
      },
      {
        spans: [
          AMONG_PIECES,
          spanForm('span value', (_, start, end, items) =>
            items instanceof Pair ? hasSpan(items, start, end) : undefined,
          ),
        ],
        modern: {
          body: (vm, item, items) => {
            for (let rest = items; rest !== null; rest = rest.cdr) if (areEqualAlike(vm, rest.car, item)) return true;
            return false;
          },
          spans: [
            AMONG_PIECES,
            spanForm('span value', (vm, start, end, items) =>
              items instanceof Pair ? hasSpanAlike(vm, items, start, end) : undefined,
            ),
          ],
        },
      },
    ),
    builtin(
      'remove value:any items:list',
      'Returns items without the elements that are equal to value.',
      (_, item, items) => toList(toArray(items).filter((element) => !isEqual(element, item))),
      {
        modern: {
          body: (vm, item, items) => toList(toArray(items).filter((element) => !areEqualAlike(vm, element, item))),
        },
      },
    ),
  ],
};
