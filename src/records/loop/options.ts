/** What the command's options say of a one-liner's loop. */
import type { Format } from '../../formats/format';
import type { InputPlan } from '../record-reader';

export interface LoopOptions {
  /** How to read the records that the code is run for, or that the query is about. */
  readonly plan: InputPlan;
  /** No option has said what the records are, so the code and the files may. */
  readonly isFormatOpen: boolean;
  /** The pattern that separates fields, from `--split` or `-F`. */
  readonly split?: { readonly flag: '--split' | '-F'; readonly pattern: string };
  readonly to?: Format;
  readonly prints: boolean;
  readonly head?: number;
  readonly describes: boolean;
  readonly isQuiet: boolean;
  readonly backup?: string;
  /** With `-i`, the changes are only shown. */
  readonly showsDiff: boolean;
  /** Undefined leaves it to the machine. */
  readonly workers: number | undefined;
}
