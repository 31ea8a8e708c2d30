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
  /** For an array whose elements are put in another order: what lay before each, and so lies before its place. */
  private readonly leads: string[] = [];
  private leadsTaken = 0;

  constructor(
    private readonly destination: WriterTarget,
    private readonly source: JsonSource,
  ) {}

  get writesAtOnce(): boolean {
    return !this.source.isInArray;
  }

  postpone(value: Value): Value {
    if (this.destination.around.documents.count > 1) throw new Fault('-i can sort only a file that is one array');
    this.leads.push(this.takeLead());
    return this.patched(value);
  }

  write(value: Value): void {
    const { source, leads } = this;
    const { output, top } = this.destination;
    if (output === top) return output.write(leads[this.leadsTaken++] + (value as string));
    output.write(this.takeLead() + this.patched(value) + (source.ending || (top ? '\n' : '')));
  }

  private takeLead(): string {
    const { source } = this;
    const { arrays } = this.destination.around.documents;
    const lead = source.gap + (source.isInArray && this.array === arrays ? source.comma || ',' : '');
    source.gap = '';
    this.array = arrays;
    return lead;
  }

  private patched(value: Value): string {
    const { source, destination } = this;
    const original = source.heldLine() as string;
    const text = source.recordText.trimEnd();
    if (/^\s*\{/.test(text) && !(value instanceof Table || value instanceof Stack || value instanceof Pair))
      throw new Fault(
        `with -i the whole object would be replaced by ${excerpt(value)}; set a field, as (setq $name ...) does`,
      );
    const start = original.indexOf(text);
    const style = styleForOutput(destination.around.choices.encoding);
    const patched = patchJson(text, value, source.indent ?? '', style);
    return original.slice(0, start) + patched + original.slice(start + text.length);
  }

  endInput(): void {
    this.destination.output.write(this.source.gap);
    this.source.gap = '';
  }

  finish(): void {}
}
