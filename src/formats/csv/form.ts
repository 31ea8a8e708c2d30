import type { Basis } from '../format';

/** How a cell is spelt: in quotes if need be, just as it is, or with backslashes. */
export type Spelling = 'csv' | 'tsv' | 'tsv_escaped';

/** A cell that was read with no quotes or escapes needs none where the mark is the same. These all lie beyond `Cell.Span`. */
export function markOf(spelling: Spelling | 'excel', separator: string): number {
  return 256 * (['csv', 'tsv', 'tsv_escaped', 'excel'].indexOf(spelling) + 2) + separator.charCodeAt(0);
}

/** For one that has been in quotes. */
export const UNQUOTED = 256;

/** What is known of a table before its header is sought. */
export interface Form {
  readonly spelling: Spelling;
  readonly basis: Basis;
  /** Unless an option names another. */
  readonly separator?: string;
}
