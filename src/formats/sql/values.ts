/** Between the values of records and those that the SQLite driver takes and gives. */
import { textOrBlob, utf8Bytes } from '../../sqlite/encoding';
import { toFixnum } from '../../values/numbers';
import { FALSE, HugeInteger, intern, NULL, Real, TRUE, type Value } from '../../values/values';
import { cellText } from '../cells';

/** The driver binds a number as a real, and only a bigint as an integer. */
export type SqlValue = string | Buffer | number | bigint | null;

/** An integer beyond 64 bits stays text, and so keeps its digits. */
export function toSql(value: Value): SqlValue {
  if (typeof value === 'number' || typeof value === 'bigint') return BigInt(value);
  if (value instanceof Real && !(value instanceof HugeInteger)) return value.value;
  if (value === TRUE || value === FALSE) return value === TRUE ? 1n : 0n;
  return value === NULL ? null : textOrBlob(cellText(value));
}

export function fromSql(value: unknown): Value {
  if (typeof value === 'string') return utf8Bytes(value);
  if (typeof value === 'bigint') return toFixnum(value);
  if (typeof value === 'number') return Number.isFinite(value) ? new Real(value) : intern(`${value}`);
  return value === null ? NULL : (value as Buffer).toString('latin1');
}
