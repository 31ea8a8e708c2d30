/** The tests that a script declares. */
import type { Procedure } from '../values/values';

export class Tests {
  /** `--test` has loaded the script. */
  areWanted = false;
  readonly declared: { readonly name: string; readonly body: Procedure }[] = [];
}
