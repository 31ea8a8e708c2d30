/** The same cell of many rows of the block. */
import { kernels } from '../../os/kernels';
import { POWERS_OF_TEN } from '../../text/decimal';
import { bytes } from '../../text/spans/arena';
import { type Numeric, Real } from '../../values/values';

export const LARGEST_BATCH = 4096;
/** In place of a count of decimal places. */
export const EMPTY = -1;

export class CellColumn {
  /** The start and end of each. */
  readonly edges = new Int32Array(2 * LARGEST_BATCH);
  /** Once they have been read as numbers. One with no places is a fixnum. */
  readonly units = new Float64Array(LARGEST_BATCH);
  readonly places = new Int8Array(LARGEST_BATCH);
  /** Room for a number for each. */
  readonly numbers = new Int32Array(LARGEST_BATCH);

  /** Returns how many come before the first that is neither empty nor a simple numeral. */
  readNumbers(count: number): number {
    return kernels().read_decimals(bytes, this.edges, count, this.units, this.places);
  }

  valueAt(row: number): number {
    return this.units[row] / POWERS_OF_TEN[this.places[row]];
  }

  numberAt(row: number): Numeric {
    const places = this.places[row];
    return places === 0 ? this.units[row] : new Real(this.valueAt(row), places);
  }
}
