import type { Pattern } from '../regex/pattern';
import { Opaque } from './values';

export class Regex extends Opaque {
  constructor(readonly pattern: Pattern) {
    super();
  }

  get kind(): string {
    return 'REGEXP';
  }
}
