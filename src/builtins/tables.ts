/** Tables, which map atoms to values. */
import { Fault } from '../os/fault';
import { builtin, type Topic } from '../runtime/declare';
import { excerpt } from '../syntax/printer';
import { list, toList } from '../values/lists';
import { Table } from '../values/table';

export const tableTopic: Topic = {
  title: 'Tables',
  builtins: [
    builtin(
      'table',
      'Returns a new, empty table. Any atom can be a key. The fixnum 1 and the string "1" are different keys, as are a symbol and its name.',
      () => new Table(),
    ),
    builtin(
      'hash table:table key:atom value:any',
      'Stores value under key in table, in place of any earlier value, and returns value.',
      (_, table, key, value) => {
        table.set(key, value);
        return value;
      },
    ),
    builtin(
      'unhash table:table key:atom',
      'Removes key and its value from table, if it is there, and returns key.',
      (_, table, key) => {
        table.delete(key);
        return key;
      },
    ),
    builtin(
      'lookup table:table key:atom',
      'Returns the value stored under key in table, or () if there is none.',
      (_, table, key) => table.get(key) ?? null,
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
      (_, table) => {
        const values = table.values();
        return toList(table.keys().map((key, index) => list(key, values[index])));
      },
    ),
    builtin(
      'haskey table:table key:atom -> bool',
      'Returns 1 if table has key, whatever its value, and otherwise 0.',
      (_, table, key) => table.get(key) !== undefined,
    ),
    builtin(
      'tally table:table key:atom [amount:number]',
      'Adds amount, or 1, to the number stored under key in table, and returns the sum. A new key starts from 0.',
      (_, table, key, amount = 1) => {
        const sum = table.tally(key, amount);
        if (sum !== undefined) return sum;
        throw new Fault(`the value under ${excerpt(key)} must be a number, got ${excerpt(table.get(key) ?? null)}`);
      },
    ),
  ],
};
