/** Records: arrays of a fixed size. */
import { Fault } from '../../os/fault';
import { builtin, type Topic } from '../../runtime/declare';
import { Effect } from '../../runtime/traits';
import { RecordValue } from '../../values/record';
import { emptySlots } from '../../values/stack';

function checked({ fields }: RecordValue, position: number): number {
  if (position >= 0 && position < fields.length) return position;
  throw new Fault(`index ${position} out of range for a record of ${fields.length}`);
}

export const recordTopic: Topic = {
  title: 'Records',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'record size:count',
      'Returns a new record of size fields, each (). Its size never changes.',
      (_, size) => new RecordValue(emptySlots(size)),
    ),
    builtin(
      'getfield record:record position:int',
      'Returns the field of record at position, counting from 0. A position outside the record is an error.',
      (_, record, position) => record.fields[checked(record, position)],
    ),
    builtin(
      'setfield record:record position:int value:any',
      'Replaces the field of record at position with value, and returns value. A position outside the record is an error.',
      (_, record, position, value) => (record.fields[checked(record, position)] = value),
      { effects: Effect.Changes },
    ),
  ],
};
