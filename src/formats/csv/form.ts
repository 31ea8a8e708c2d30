import type { Basis } from '../format';

/** How a cell is spelt: in quotes if need be, just as it is, or with backslashes. */
export type Spelling = 'csv' | 'tsv' | 'tsv_escaped';

/** How rows are written. */
export interface Dialect {
  readonly kind: Spelling | 'excel';
  readonly separator: string;
  readonly lineEnd: string;
}

/** What is known of a table before its header is sought. */
export interface Form {
  readonly spelling: Spelling;
  readonly basis: Basis;
  /** Unless an option names another. */
  readonly separator?: string;
}
