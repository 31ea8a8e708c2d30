import { RecordContexts } from '../../../records/contexts';
import { heldField, listOfFields } from '../../../records/loop-record';
import { builtin, type ModernForm, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { Fields, lengthWithoutEnding } from '../../../text/fields';
import { cutFields } from '../../../text/spans/cutting';
import { endOfLine } from '../../../text/spans/reading';
import { FIELD_COUNT, NUMBERED_FIELD } from './spans';

const AS_THE_LOOP_SPLITS: ModernForm = {
  body: (vm, line: string) =>
    listOfFields(vm.state(RecordContexts).loop.splitter.of(line.slice(0, lengthWithoutEnding(line)))),
  spans: [
    spanForm('span -> pieces', (vm, start, end) =>
      vm.state(RecordContexts).loop.splitter.cut(start, endOfLine(start, end)),
    ),
  ],
};

export const fieldTopic: Topic = {
  title: 'Fields',
  traits: { effects: Effect.SeesVariables },
  builtins: [
    builtin(
      'field which:any',
      'In a one-liner, returns a field of the current line or row: by number from 1, from the end if negative, and "" if ' +
        'there is none. 0 is the whole. In a row of CSV or JSON, which may be a column name, and an unknown one is an error.',
      (vm, which) => {
        if (typeof which === 'number') return vm.state(RecordContexts).loop.numbered(which);
        if (typeof which === 'string') return vm.state(RecordContexts).loop.named(which);
        throw wrongArgument(1, 'a field number or a column name', which);
      },
      {
        readsRecord: true,
        spansSee: ['row', 'line'],
        spans: [
          spanForm('record _ value -> span record', (_, records, node, which) => heldField(records, node, which)),
          NUMBERED_FIELD,
        ],
      },
    ),
    builtin(
      'nf -> int',
      'In a one-liner, returns the number of fields in the current line or row.',
      (vm) => {
        const record = vm.state(RecordContexts).loop;
        return record.hasRows ? record.rowValues().length : record.lineFields().count;
      },
      {
        spansSee: ['row', 'line'],
        spans: [spanForm('record _', (_, records, node) => records.size(node)), FIELD_COUNT],
      },
    ),
    builtin(
      'fields line:string [separator:string]',
      'Returns the fields of line, without its line end, as a list. They are separated by the string separator, or else ' +
        'by runs of spaces and tabs. An empty line has none.',
      (_, line, separator) => {
        if (separator === '') throw wrongArgument(2, 'a string that is not empty', separator);
        return listOfFields(new Fields(separator).of(line.slice(0, lengthWithoutEnding(line))));
      },
      {
        effects: Effect.Pure,
        modern: {
          doc: 'in a loop over lines, (fields line) gives the same fields as $1, $2 and so on, so it goes by -F or --split.',
          variant: ([{ isLine }, separator]) => isLine && !separator && AS_THE_LOOP_SPLITS,
        },
        spans: [
          spanForm('span value -> pieces', (_, start, end, separator) =>
            separator === undefined || (typeof separator === 'string' && separator !== '')
              ? cutFields(start, endOfLine(start, end), separator)
              : undefined,
          ),
        ],
      },
    ),
  ],
};
