/** Records that a writer cannot turn into text until their turn has come. They wait as values, in the bytes of an entry. */
import type { RecordWriter } from '../../../formats/records';
import { packEach, type Packed, unpackEach } from '../../../values/packing';
import { Shape } from '../../../values/shape';
import type { RecordIndex } from '../../../values/spans';
import { Table } from '../../../values/table';
import type { Value } from '../../../values/values';

export class PostponingWriter implements RecordWriter {
  constructor(
    readonly inner: RecordWriter,
    private readonly hold: (value: Value) => void,
  ) {}

  get carried(): string | undefined {
    const { inner } = this;
    return inner.writesAtOnce ? inner.carried : inner.postpone ? undefined : 'postponing';
  }

  declare(names: readonly string[]): void {
    this.inner.declare?.(names);
  }

  write(value: Value): void {
    const { inner } = this;
    if (inner.writesAtOnce) inner.write(value);
    else this.hold(inner.postpone ? inner.postpone(value) : value);
  }

  writeHeld(records: RecordIndex, node: number): boolean {
    return !!this.inner.writeHeld?.(records, node);
  }

  copy(): boolean {
    return !!this.inner.copy?.();
  }

  finish(): void {}
}

/** A table with a shape is a line of its keys and a line of its values. Row after row has the same keys. */
export class ValueCodec {
  private shape: Shape | undefined = undefined;
  private keys = '';

  encode(value: Value): string {
    if (!(value instanceof Table && value.shape)) return `\n${JSON.stringify(packEach([value]))}`;
    if (value.shape !== this.shape) [this.shape, this.keys] = [value.shape, JSON.stringify(value.shape.keys)];
    return `${this.keys}\n${JSON.stringify(packEach(value.values()))}`;
  }

  decode(keys: string, packed: string): Value {
    const values = unpackEach(JSON.parse(packed) as Packed[]);
    if (keys === '') return values[0];
    if (keys !== this.keys) [this.shape, this.keys] = [Shape.rootedIn(JSON.parse(keys) as string[]), keys];
    return this.shape!.table(values, true);
  }
}
