import { toBytes } from '../../os/process';
import { parseInteger } from '../../values/numbers';
import { FALSE, intern, NULL, Real, TRUE, type Value } from '../../values/values';

/** For what a library has made of a scalar, with its integers as bigints. */
export function valueOfScalar(scalar: unknown): Value {
  if (typeof scalar === 'bigint') return parseInteger(`${scalar}`) ?? `${scalar}`;
  if (typeof scalar === 'number') return Number.isFinite(scalar) ? new Real(scalar) : intern(`${scalar}`);
  if (typeof scalar === 'boolean') return scalar ? TRUE : FALSE;
  return scalar === null || scalar === undefined ? NULL : toBytes(String(scalar));
}
