/** Writes JSON that is edited in place. All that the code leaves alone goes back as it came. */
import { Fault } from '../../os/fault';
import { excerpt } from '../../syntax/printer';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { Pair, type Value } from '../../values/values';
import type { RecordWriter, WriterTarget } from '../records';
import { styleForOutput } from './encode';
import { patchJson } from './patch';
import type { JsonSource } from './source';

export class JsonEditor implements RecordWriter {
  readonly carried = undefined;
  /** The number of the array that last had an element written. */
  private array = 0;

  constructor(
    private readonly destination: WriterTarget,
    private readonly source: JsonSource,
  ) {}

  write(value: Value): void {
    const { source, destination } = this;
    const { arrays } = destination.around.documents;
    const original = source.heldLine() as string;
    const text = source.recordText.trimEnd();
    if (/^\s*\{/.test(text) && !(value instanceof Table || value instanceof Stack || value instanceof Pair))
      throw new Fault(
        `with -i the whole object would be replaced by ${excerpt(value)}; set a field, as (setq $name ...) does`,
      );
    const start = original.indexOf(text);
    const style = styleForOutput(destination.around.choices.encoding);
    const patched = patchJson(text, value, source.indent ?? '', style);
    this.endInput();
    if (source.isInArray && this.array === arrays) destination.output.write(source.comma || ',');
    this.array = arrays;
    destination.output.write(original.slice(0, start) + patched + original.slice(start + text.length) + source.ending);
  }

  endInput(): void {
    this.destination.output.write(this.source.gap);
    this.source.gap = '';
  }

  finish(): void {}
}
