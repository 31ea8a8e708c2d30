/** Writes JSON that is edited in place. All that the code leaves alone goes back as it came. */
import type { Value } from '../../values/values';
import type { Destination, RecordWriter } from '../records';
import { decodeRecord } from './decode';
import { encodeJson } from './encode';
import { INDENT } from './model';
import type { JsonSource } from './source';

export class JsonEditor implements RecordWriter {
  readonly isSteady = false;
  /** The number of the array that last had an element written. */
  private array = 0;

  constructor(
    private readonly destination: Destination,
    private readonly source: JsonSource,
  ) {}

  write(value: Value): void {
    const { source, destination } = this;
    const { arrays } = destination.around.documents;
    const original = source.heldLine() as string;
    const compact = encodeJson(value);
    const isUnchanged = compact === original || compact === encodeJson(decodeRecord(original.replace(/^[^!-~]+/, '')));
    this.endInput();
    if (source.isInArray && this.array === arrays) destination.output.write(source.comma || ',');
    this.array = arrays;
    destination.output.write(isUnchanged ? original + source.ending : this.spell(value, compact));
  }

  endInput(): void {
    this.destination.output.write(this.source.gap);
    this.source.gap = '';
  }

  finish(): void {}

  private spell(value: Value, compact: string): string {
    const { format, isInArray, indent, ending } = this.source;
    if (isInArray) return indent === undefined ? compact : encodeJson(value, { indent: INDENT, margin: indent });
    const text = format === 'json' ? encodeJson(value, { indent: INDENT }) : compact;
    return `${text}\n`.replaceAll('\n', ending || '\n');
  }
}
