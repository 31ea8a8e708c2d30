/** Tables, which map atoms to values. */
import { Fault } from '../../os/fault';
import { builtin, type Builtin, type Topic, type Written } from '../../runtime/declare';
import { drafting } from '../../runtime/drafting';
import { wrongArgument } from '../../runtime/errors';
import { COLLECTING, HASHING, TALLYING } from '../../runtime/merging';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { excerpt } from '../../syntax/printer';
import { detach } from '../../text/bytes';
import { span } from '../../text/spans/arena';
import { setInHeld } from '../../values/drafts';
import { isList, list, toList } from '../../values/lists';
import { isNumeric } from '../../values/numbers';
import { Shape } from '../../values/shape';
import { type Held, valueOfAny } from '../../values/spans';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import type { Atom, Value } from '../../values/values';

function takesSpan(table: Value | undefined, start: number, end: number): table is Table {
  return table instanceof Table && table.takesSpan(start, end);
}

function getAlike(table: Table, key: Atom): Value | undefined {
  const value = table.get(key);
  const other = value === undefined ? table.keyAlike(key) : undefined;
  return other === undefined ? value : table.get(other);
}

const MEMBER_OF_RECORD = spanForm('record value -> span record', (_, records, node, key) =>
  typeof key === 'string' ? records.member(node, key) : undefined,
);

const RECORD_HAS_KEY = spanForm('record value', (_, records, node, key) => {
  const member = typeof key === 'string' ? records.member(node, key) : undefined;
  return member === undefined ? undefined : member !== null;
});

function tableOf(entries: readonly Value[]): Table {
  const table = new Table();
  for (let at = 0; at < entries.length; at += 2) {
    const key = entries[at];
    if (isList(key)) throw wrongArgument(at + 1, 'an atom', key, 'atom');
    if (at + 1 === entries.length) throw new Fault(`the key ${excerpt(key)} has no value`);
    table.set(key, entries[at + 1]);
  }
  return table;
}

/** With keys that are constant texts, every table that a call makes has one shape. */
function withShape(args: readonly Written[]): Partial<Builtin> | false {
  const keys = args.filter((_, at) => at % 2 === 0).map(({ constant }) => constant);
  const areNames = keys.every((key) => typeof key === 'string') && new Set(keys).size === keys.length;
  if (!areNames || keys.length === 0 || args.length % 2 === 1) return false;
  const shape = Shape.rootedIn(keys);
  const kept = (value: Value): Value => (typeof value === 'string' ? detach(value) : value);
  return {
    body: (_, entries: Value[]) => shape.table(keys.map((_, at) => kept(entries[2 * at + 1]))),
    spans: [drafting(shape)],
  };
}

/** Gives what is held as the result of a span form. */
function same(held: Held, start: number, end: number): Held {
  span(start, end);
  return held;
}

function collect(table: Table, key: Atom, value: Value): Value {
  let stack = table.get(key);
  if (stack === undefined) table.set(key, (stack = new Stack()));
  if (!(stack instanceof Stack)) throw new Fault(`the value under the key must be a stack, got ${excerpt(stack)}`);
  stack.push(value);
  return value;
}

const COLLECTING_HELD = spanForm('value held held -> span', (_, table, key, start, end, item, from, to) => {
  if (
    !(table instanceof Table) ||
    (key === true ? !table.takesSpan(start, end) : typeof key === 'object' || key === false)
  )
    return undefined;
  const stack = key === true ? table.getBySpan(start, end) : table.get(key as Atom);
  if (!(stack instanceof Stack)) return undefined;
  if (item !== true) {
    const value = valueOfAny(item, from, to);
    stack.push(value);
    return value;
  }
  stack.pushSpan(from, to);
  return span(from, to);
});

export const tableTopic: Topic = {
  title: 'Tables',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'table entries:any...',
      'Returns a new table. The entries are keys and values in turn, as in (table "a" 1 "b" 2). Any atom can be a key. The fixnum 1 and the string "1" are different keys, as are a symbol and its name.',
      (_, entries) => tableOf(entries),
      {
        variant: withShape,
        modern: {
          doc: 'the value of a test is stored as true or false, and a lookup, lookup_in or capture that finds nothing as null.',
          stores: (index) => index % 2 === 1,
        },
      },
    ),
    builtin(
      'hash table:table key:atom value:any',
      'Stores value under key in table, in place of any earlier value, and returns value.',
      (_, table, key, value) => {
        table.set(key, value);
        return value;
      },
      {
        effects: Effect.Changes,
        accumulates: 'table',
        merges: HASHING,
        changesContainer: true,
        modern: { stores: (index, [{ isRow, isField }]) => index === 2 && (isRow || isField) },
        spans: [
          spanForm('record value held -> span pieces record', (_, records, node, key, held, start, end) =>
            typeof key === 'string' && setInHeld(records, node, key, held, start, end)
              ? same(held, start, end)
              : undefined,
          ),
          spanForm('value span value', (_, table, start, end, value) => {
            if (!takesSpan(table, start, end)) return undefined;
            table.setBySpan(start, end, value!);
            return value;
          }),
        ],
      },
    ),
    builtin(
      'unhash table:table key:atom',
      'Removes key and its value from table, if it is there, and returns key.',
      (_, table, key) => {
        table.delete(key);
        return key;
      },
      {
        effects: Effect.Changes,
        changesContainer: true,
        modern: {
          body: (_, table, key) => (
            table.delete(table.get(key) === undefined ? (table.keyAlike(key) ?? key) : key),
            key
          ),
        },
      },
    ),
    builtin(
      'lookup table:table key:atom',
      'Returns the value stored under key in table, or () if there is none.',
      (_, table, key) => table.get(key) ?? null,
      {
        readsKey: true,
        mayFindNothing: true,
        forMore: 'for nested keys write lookup_in, and for a default (or (lookup table key) default)',
        spans: [
          spanForm('value span', (_, table, start, end) =>
            takesSpan(table, start, end) ? (table.getBySpan(start, end) ?? null) : undefined,
          ),
          MEMBER_OF_RECORD,
        ],
        modern: {
          doc: 'a number also finds a key that is a numeral for it, and a numeral its number. So it is with haskey and unhash.',
          body: (_, table, key) => getAlike(table, key) ?? null,
          spans: [
            spanForm('value span', (_, table, start, end) =>
              takesSpan(table, start, end) && !table.hasNumberKeys ? (table.getBySpan(start, end) ?? null) : undefined,
            ),
            MEMBER_OF_RECORD,
          ],
        },
      },
    ),
    builtin(
      'keys table:table',
      'Returns a list of the keys of table, in the order in which they were added.',
      (_, table) => toList(table.keys()),
    ),
    builtin('values table:table', 'Returns a list of the values in table, in the order of their keys.', (_, table) =>
      toList(table.values()),
    ),
    builtin(
      'pairs table:table',
      'Returns a list with a list of key and value for each entry of table, in the order of its keys.',
      (_, table) => toList(table.entries().map((entry) => list(...entry))),
    ),
    builtin(
      'haskey table:table key:atom -> bool',
      'Returns 1 if table has key, whatever its value, and otherwise 0.',
      (_, table, key) => table.get(key) !== undefined,
      {
        readsKey: true,
        spans: [
          spanForm('value span', (_, table, start, end) =>
            takesSpan(table, start, end) ? table.getBySpan(start, end) !== undefined : undefined,
          ),
          RECORD_HAS_KEY,
        ],
        modern: {
          body: (_, table, key) => getAlike(table, key) !== undefined,
          spans: [
            spanForm('value span', (_, table, start, end) =>
              takesSpan(table, start, end) && !table.hasNumberKeys
                ? table.getBySpan(start, end) !== undefined
                : undefined,
            ),
            RECORD_HAS_KEY,
          ],
        },
      },
    ),
    builtin(
      'tally table:table key:atom [amount:amount]',
      'Adds amount, or 1, to the number stored under key in table, and returns the sum. A new key starts from 0. The sum is kept exactly, so it does not depend on the order of the amounts, and beyond 64 bits it is a real.',
      (_, table, key, amount = 1) => {
        const sum = table.tally(key, amount);
        if (sum !== undefined) return sum;
        throw new Fault(`the value under ${excerpt(key)} must be a number, got ${excerpt(table.get(key) ?? null)}`);
      },
      {
        effects: Effect.Changes,
        accumulates: 'table',
        merges: TALLYING,
        givesNumber: true,
        modern: { doc: 'a field that is missing adds nothing.' },
        spans: [
          spanForm('value span value', (_, table, start, end, amount = 1) =>
            takesSpan(table, start, end) && isNumeric(amount) ? table.tallyBySpan(start, end, amount) : undefined,
          ),
        ],
      },
    ),
    builtin(
      'collect table:table key:atom value:any',
      'Pushes value onto the stack under key in table, which a new key gets empty. Returns value.',
      (_, table, key, value) => collect(table, key, value),
      {
        effects: Effect.Changes,
        accumulates: 'table',
        merges: COLLECTING,
        spans: [COLLECTING_HELD],
      },
    ),
  ],
};
