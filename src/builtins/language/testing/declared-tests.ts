/** The tests that a script declares. */
import type { Procedure } from '../../../values/values';

export class Tests {
  /** `--test` has loaded the script. */
  areWanted = false;
  /** The process that is loading it, until that is done. */
  loader: number | undefined = undefined;
  readonly declared: { readonly name: string; readonly body: Procedure }[] = [];
}
