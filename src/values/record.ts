import { Opaque, type Value } from './values';

/** A fixed-size array. */
export class RecordValue extends Opaque {
  constructor(readonly fields: Value[]) {
    super();
  }

  get kind(): string {
    return 'RECORD';
  }

  override contents(most: number): Value[] {
    return this.fields.slice(0, Math.max(most, 0));
  }
}
