/** A value as the bytes that `sqlite3_column_text` would give. */
import type Driver from 'better-sqlite3';
import type { SqlValue } from './encoding';
import { keepAlive } from './keep-alive';

/** JavaScript and SQLite write a real alike if it is short and neither uses an exponent. */
const PLAIN_REAL = /^-?(?!0\.0000)[\d.]{1,12}$/;

const realWriters = new WeakMap<Driver.Database, Driver.Statement<[number], string>>();

function realText(database: Driver.Database, real: number): string {
  const text = String(real);
  if (real !== 0 && PLAIN_REAL.test(text)) return Number.isInteger(real) ? `${text}.0` : text;
  let writer = realWriters.get(database);
  if (!writer)
    realWriters.set(
      database,
      (writer = keepAlive(database.prepare<[number], string>('SELECT CAST(? AS TEXT)').pluck())),
    );
  return writer.get(real)!;
}

/** A string must be bytes already. */
export function columnText(database: Driver.Database, cell: SqlValue): string {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'bigint') return cell.toString();
  if (typeof cell === 'number') return realText(database, cell);
  return cell === null ? '' : cell.toString('latin1');
}
