/** Records as lines of fields. */
import type { RecordIndex } from '../../values/spans';
import { Table } from '../../values/table';
import type { Value } from '../../values/values';
import { cellsOf, cellText } from '../cells';
import type { RecordWriter, WriterTarget } from '../records';
import { writeHeldFields } from './held-fields';
import { LineSource } from './source';

export class FieldWriter implements RecordWriter {
  readonly carried = '';
  readonly writesAtOnce = true;

  /** If it `mirrors` the input, each line ends as its record did. */
  constructor(
    private readonly destination: WriterTarget,
    private readonly mirrors: boolean,
  ) {}

  write(value: Value): void {
    const { output, around } = this.destination;
    const fields = value instanceof Table ? value.values() : cellsOf(value);
    const text = fields.map(cellText).join(around.choices.separator ?? ' ');
    if (this.mirrors && around.source instanceof LineSource) around.source.replaceBy(text, output, true);
    else output.write(`${text}\n`);
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    const { output, around } = this.destination;
    const { source, choices } = around;
    const endsAsRead = this.mirrors && source instanceof LineSource;
    if (endsAsRead && choices.records) return false;
    if (!writeHeldFields(output, records, node, choices.separator ?? ' ', cellText)) return false;
    if (endsAsRead) source.endAmongSpans(output);
    else output.writeAmongSpans('\n');
    return true;
  }

  finish(): void {}
}
