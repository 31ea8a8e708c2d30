/** Reading and writing the records of CSV and JSON files. */
import type { RecordWriter } from '../../../formats/records';
import { Fault } from '../../../os/fault';
import { noColumn } from '../../../records/loop-record';
import { RecordOutput } from '../../../records/record-output';
import type { RecordReader } from '../../../records/record-reader';
import { builtin, type ModernForm, primitive, type Topic, type Traits } from '../../../runtime/declare';
import { drafting } from '../../../runtime/drafting';
import { ProgramFault, wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { display } from '../../../syntax/printer';
import { drafts } from '../../../values/drafts';
import { isList, list, toArray } from '../../../values/lists';
import { nested } from '../../../values/nesting';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import { type Atom, intern, isEq, type Value } from '../../../values/values';
import { keyInField, omitted, picked, renamed } from './reshaping';
import { bodyOf, byShape, type Reshape } from './reshaping-calls';
import { RowFiles } from './row-files';

function recordsIn(records: Value): Value[] {
  if (isList(records)) return toArray(records);
  if (records instanceof Stack) return records.toArray();
  if (!(records instanceof Table)) throw wrongArgument(1, 'a list, a stack or a table', records);
  return records.entries().map((entry) => list(...entry));
}

/** Every row of a CSV file has the same columns, so one that is missing has been misspelt. */
function hasKey(row: Table, key: Atom): boolean {
  if (row.get(key) !== undefined) return true;
  if (row.schema) throw new Fault(noColumn(row, key));
  return false;
}

function writerFor(vm: Interpreter): RecordWriter {
  vm.streams.stdout.noteActivity();
  return vm.state(RecordOutput).writer(false);
}

function writeAll(vm: Interpreter, records: readonly Value[]): number {
  // Even with no records there may be something to write, such as `[]`.
  const writer = records.length > 0 ? writerFor(vm) : vm.state(RecordOutput).writer(false);
  for (const record of records) writer.write(record);
  return 1;
}

function emitModern(vm: Interpreter, first: Value, more: Value[]): number {
  if (more.length > 0) return writeAll(vm, [list(first, ...more)]);
  const isMany = first instanceof Table ? !first.isRow : isList(first) || first instanceof Stack;
  return writeAll(vm, isMany ? recordsIn(first) : [first]);
}

/** A row of JSON may be an array, which is one record all the same. */
const EMITTING_ROW: ModernForm = {
  body: (vm, row: Value) => writeAll(vm, [row]),
  spans: [spanForm('record', (vm, records, node) => (writerFor(vm).writeHeld?.(records, node) ? 1 : undefined))],
};

const EMITTING_HELD_ROW = spanForm('record', (vm, records, node) =>
  records.open(node)?.isRow && writerFor(vm).writeHeld?.(records, node) ? 1 : undefined,
);

const EMITTING_FIELDS: ModernForm = {
  spans: [drafting(undefined, (vm, draft) => (writerFor(vm).writeHeld?.(drafts, draft) ? 1 : undefined))],
};

/** The traits of a function of a row and keys, by the manual's rules and by modern ones. */
function reshaping(byManual: Reshape, modern: Reshape, doc?: string): Traits & { modern: ModernForm<never> } {
  const takesAnyNumber = modern !== renamedIn;
  const namesKeys = (index: number): boolean => (takesAnyNumber ? index > 0 : index === 1);
  const variant: Traits['variant'] = ([, ...keys]) => {
    const areFields = keys.map(({ isField }, at) => isField && namesKeys(at + 1));
    if (!areFields.includes(true)) return byShape(modern, takesAnyNumber, keys);
    const checked: Reshape = (row, given) =>
      modern(
        row,
        given.map((key, at) => (areFields[at] ? keyInField(row, key) : key)),
      );
    return { body: bodyOf(checked, takesAnyNumber) };
  };
  return {
    effects: Effect.Pure,
    variant: ([, ...keys]) => byShape(byManual, takesAnyNumber, keys),
    modern: { doc, body: bodyOf(modern, takesAnyNumber) as never, namesKeys, variant },
  };
}

const renamedIn: Reshape = (row, [old, name]) => renamed(row, old, name);

const pickedByManual: Reshape = (row, keys) =>
  Table.from(keys.filter((key) => hasKey(row, key)).map((key) => [row.spellingOf(key), row.get(key)!]));

const omittedByManual: Reshape = (row, keys) => {
  const rest = Table.from(row.entries());
  for (const key of keys) if (hasKey(row, key)) rest.delete(row.spellingOf(key));
  return rest;
};

const renamedByManual: Reshape = (row, [old, name]) => {
  if (!hasKey(row, old)) return Table.from(row.entries());
  const isOld = (key: Atom): boolean => isEq(key, row.spellingOf(old));
  const kept = row.entries().filter(([key]) => isOld(key) || !isEq(key, name));
  return Table.from(kept.map(([key, value]) => [isOld(key) ? name : key, value]));
};

const readerOf = (rows: Value | undefined): RecordReader => (rows as RowFiles).reader;

export const rowTopic: Topic = {
  title: 'Rows',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'emit records:any -> int',
      'Writes each element of a list or stack as a record, or the key and value of each entry of a table. A record is a table, a list or an atom. Returns 1.\n' +
        'The format is that of --to, or else that of the input. For lines, and before any input, it is fields with a blank between them, or the separator of -F.',
      (vm, records) => writeAll(vm, recordsIn(records)),
      {
        effects: Effect.Writes | Effect.Looks,
        prints: 'stdout',
        writesRecords: true,
        modern: {
          signature: 'emit records:any more:any... -> int',
          doc: 'several arguments are the fields of one record. An atom, a row of the input, and what pick, omit, rename_key or nest makes of a row, are one record each.',
          body: emitModern as never,
          variant: (args) => (args.length > 1 ? EMITTING_FIELDS : args[0].isRow && EMITTING_ROW),
          spans: [EMITTING_HELD_ROW],
        },
      },
    ),
    builtin(
      'pick row:table keys:atom...',
      'Returns a new table with just these keys of row, in their order. A key that row lacks is left out, but it is an error for a row of CSV.',
      (_, row, keys) => pickedByManual(row, keys),
      reshaping(
        pickedByManual,
        picked,
        'a key may be a path with dots, such as "user.id" or "tags.0", and its case is ignored where there is no exact key. So it is with omit and rename_key.',
      ),
    ),
    builtin(
      'omit row:table keys:atom...',
      'As pick, but the new table has the other keys, in the order of row.',
      (_, row, keys) => omittedByManual(row, keys),
      reshaping(omittedByManual, omitted),
    ),
    builtin(
      'rename_key row:table old:atom new:atom',
      'Returns a copy of row in which the key old is called new, and keeps its place. It replaces any other key called new. A key that row lacks is as for pick.',
      (_, row, old, name) => renamedByManual(row, [old, name]),
      reshaping(renamedByManual, renamedIn),
    ),
    builtin(
      'nest row:table',
      'Returns a copy of row in which keys with dots, such as "user.id", have become tables inside tables. It undoes what writing JSON as CSV does. It is an error if a key has a value of its own and also such keys.',
      (_, row) => nested(row),
      { effects: Effect.Pure },
    ),

    primitive(
      'open_rows options:any handler:any',
      'Starts on the files that the arguments name.',
      (vm, options, handler) => new RowFiles(vm, options, handler),
    ),
    primitive(
      'next_row rows:any -> bool',
      'Moves on to a row, if there is one.',
      (_, rows) => (rows as RowFiles).next(false),
      {
        effects: Effect.Waits,
        spans: [spanForm('value', (_, rows) => readerOf(rows).nextInBlock() || undefined)],
        lines: { refill: (_, rows: RowFiles) => rows.next(true) },
      },
    ),
    primitive('current_row rows:any', 'That row.', (_, rows) => (rows as RowFiles).row!, {
      spans: [spanForm('value -> record', (_, rows) => (rows as RowFiles).recordAsRead())],
    }),
    primitive(
      'skips_rows rows:any -> bool',
      'Whether a failure skips a row.',
      (_, rows) => !!readerOf(rows).choices.skipsBad,
    ),
    primitive(
      'skip_row rows:any kind:any detail:any',
      'Reports an error that has been caught.',
      (vm, rows, kind, detail) => {
        const message = kind === intern('error') ? display(detail) : `${display(kind)}: ${display(detail)}`;
        if (vm.streams.stdout.hasFailed) throw new ProgramFault(message);
        const reader = readerOf(rows);
        // `try` gives only the text, which may have the row's place already.
        reader.skipFailure(() => message.replace(`${reader.position}: `, ''));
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
