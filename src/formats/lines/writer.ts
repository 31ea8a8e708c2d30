/** Records as lines of fields. */
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { cellsOf, cellText } from '../cells';
import type { Destination, RecordWriter } from '../records';

export class FieldWriter implements RecordWriter {
  readonly isSteady = true;

  constructor(private readonly destination: Destination) {}

  write(value: Value): void {
    const { output, around } = this.destination;
    const fields = value instanceof Table ? value.values() : cellsOf(value);
    output.write(`${fields.map(cellText).join(around.choices.separator ?? ' ')}\n`);
  }

  finish(): void {}
}
