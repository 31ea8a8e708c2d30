import { Opaque, type Value } from './values';

/** A fixed-size array. */
export class RecordValue extends Opaque {
  constructor(readonly fields: Value[]) {
    super();
  }

  get kind(): string {
    return 'RECORD';
  }
}
