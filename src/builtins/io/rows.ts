/** Reading and writing the records of CSV and JSON files. */
import { Fault } from '../../os/fault';
import { builtin, primitive, type Topic } from '../../runtime/declare';
import { ProgramFault, wrongArgument } from '../../runtime/errors';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { noColumn } from '../../services/records/current-record';
import { Reading } from '../../services/records/reading';
import { RecordOutput } from '../../services/records/record-output';
import { RowFiles } from '../../services/records/row-files';
import { display } from '../../syntax/printer';
import { isList, list, toArray } from '../../values/lists';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { type Atom, intern, isEq, type Value } from '../../values/values';

function recordsIn(records: Value): Value[] {
  if (isList(records)) return toArray(records);
  if (records instanceof Stack) return records.toArray();
  if (!(records instanceof Table)) throw wrongArgument(1, 'a list, a stack or a table', records);
  return records.entries().map((entry) => list(...entry));
}

/** Every row of a CSV file has the same columns, so one that is missing has been misspelt. */
function hasKey(row: Table, key: Atom): boolean {
  if (row.get(key) !== undefined) return true;
  if (row.respell) throw new Fault(noColumn(row, key));
  return false;
}

const RESHAPING = { effects: Effect.Pure, givesContainer: true, reshapes: 'keys' } as const;

const readingOf = (rows: Value | undefined): Reading => (rows as RowFiles).reading;

export const rowTopic: Topic = {
  title: 'Rows',
  traits: { effects: Effect.State, added: '1.1' },
  builtins: [
    builtin(
      'emit records:any -> int',
      'Writes each element of a list or stack as a record, or the key and value of each entry of a table. A record is a table, a list or an atom. Returns 1.\n' +
        'The format is that of --to, or else that of the input. For lines, and before any input, it is fields with a blank between them, or the separator of -F.',
      (vm, records) => {
        const all = recordsIn(records);
        const output = vm.state(RecordOutput);
        output.around ??= new Reading(vm, { format: 'lines' });
        const writer = output.writer(false);
        for (const record of all) writer.write(record);
        return 1;
      },
      {
        effects: Effect.Writes | Effect.Looks,
        writesRecords: true,
        doubt: ({ args: [{ isRow, spelling }] }) =>
          isRow && {
            // A row of JSON may be an array of records.
            ifJson: spelling === 'row' || spelling === '$0' ? false : undefined,
            message: `this writes a record for each key; write (emit (list ${spelling})) for one record, or (emit (pairs ${spelling})) if that is meant`,
          },
      },
    ),
    builtin(
      'pick row:table keys:atom...',
      'Returns a new table with just these keys of row, in their order. A key that row lacks is left out, but it is an error for a row of CSV.',
      (_, row, keys) =>
        Table.from(keys.filter((key) => hasKey(row, key)).map((key) => [row.spellingOf(key), row.get(key)!])),
      RESHAPING,
    ),
    builtin(
      'omit row:table keys:atom...',
      'As pick, but the new table has the other keys, in the order of row.',
      (_, row, keys) => {
        const rest = Table.from(row.entries());
        for (const key of keys) if (hasKey(row, key)) rest.delete(row.spellingOf(key));
        return rest;
      },
      RESHAPING,
    ),
    builtin(
      'rename_key row:table old:atom new:atom',
      'Returns a copy of row in which the key old is called new, and keeps its place. It replaces any other key called new. A key that row lacks is as for pick.',
      (_, row, old, name) => {
        if (!hasKey(row, old)) return Table.from(row.entries());
        const isOld = (key: Atom): boolean => isEq(key, row.spellingOf(old));
        const kept = row.entries().filter(([key]) => isOld(key) || !isEq(key, name));
        return Table.from(kept.map(([key, value]) => [isOld(key) ? name : key, value]));
      },
      { ...RESHAPING, reshapes: 'one key' },
    ),

    primitive(
      'open_rows options:any',
      'Starts on the files that the arguments name.',
      (vm, options) => new RowFiles(vm, options),
      { usesArguments: 'opens' },
    ),
    primitive(
      'next_row rows:any -> bool',
      'Moves on to a row, if there is one.',
      (_, rows) => (rows as RowFiles).next(false),
      {
        effects: Effect.Waits,
        spans: [spanForm('value', (_, rows) => readingOf(rows).nextInBlock() || undefined)],
        lines: { refill: (_, rows: RowFiles) => rows.next(true) },
      },
    ),
    primitive('current_row rows:any', 'That row.', (_, rows) => readingOf(rows).source.heldRow() as Value, {
      spans: [spanForm('value -> record', (_, rows) => readingOf(rows).source.heldRow())],
    }),
    primitive(
      'skips_rows rows:any -> bool',
      'Whether a failure skips a row.',
      (_, rows) => !!readingOf(rows).choices.skipsBad,
    ),
    primitive(
      'skip_row rows:any kind:any detail:any',
      'Reports an error that has been caught.',
      (vm, rows, kind, detail) => {
        const message = kind === intern('error') ? display(detail) : `${display(kind)}: ${display(detail)}`;
        if (vm.streams.stdout.hasFailed) throw new ProgramFault(message);
        readingOf(rows).skipFailure(() => message);
        return 0;
      },
      { effects: Effect.Writes | Effect.State },
    ),
    primitive(
      'close_rows rows:any',
      'Stops reading them.',
      (_, rows) => {
        (rows as RowFiles).close();
        return 1;
      },
      { effects: Effect.Waits },
    ),
  ],
};
