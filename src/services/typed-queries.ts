/** `sqlite_query` and `with_transaction`, for which values keep their types and a failure is an error. */
import { distinctNames } from '../formats/cells';
import { FALSE, NULL, TRUE } from '../formats/json/model';
import { Fault } from '../os/fault';
import { isTooDeep } from '../runtime/diagnosis';
import { wrongArgument } from '../runtime/errors';
import type { Connection } from '../sqlite/connection';
import { type Cell, utf8Bytes } from '../sqlite/encoding';
import type { Result } from '../sqlite/query-cache';
import { isNumeric, toFixnum } from '../values/numbers';
import { Table } from '../values/table';
import { HugeInteger, intern, type List, Opaque, Pair, Real, type Value } from '../values/values';
import { cellOf } from './databases';

const FIRST_VALUE = 3;
const templates = new WeakMap<readonly string[], Table>();

function toCell(value: Value, index: number): Cell {
  if (value === TRUE || value === FALSE) return BigInt(value === TRUE);
  if (value === NULL) return null;
  if (value instanceof HugeInteger) return value.text;
  if (value === null || typeof value === 'string' || isNumeric(value)) return cellOf(value);
  throw wrongArgument(index + FIRST_VALUE, 'a string, a number, (), true, false or null', value);
}

function toValue(cell: Cell): Value {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'bigint') return toFixnum(cell);
  if (typeof cell === 'number') return Number.isFinite(cell) ? new Real(cell) : intern(String(cell));
  return cell === null ? NULL : cell.toString('latin1');
}

function run(connection: Connection, sql: string, cells: readonly Cell[] = []): Result {
  try {
    return connection.queries.run(sql, cells);
  } catch (error) {
    if (error instanceof Fault || isTooDeep(error)) throw error;
    throw new Fault(utf8Bytes((error as Error).message));
  }
}

export function typedQuery(connection: Connection, sql: string, values: readonly Value[]): List {
  const { names, rows } = run(connection, sql, values.map(toCell));
  let template = templates.get(names);
  if (!template) templates.set(names, (template = Table.from(distinctNames(names).map((name) => [name, null]))));
  let tables: List = null;
  for (let at = rows.length - 1; at >= 0; at--) tables = new Pair(template.withValues(rows[at].map(toValue)), tables);
  return tables;
}

/** Inside another, it is a savepoint. */
export class Transaction extends Opaque {
  private readonly isNested: boolean;
  private isOpen = true;

  constructor(private readonly connection: Connection) {
    super();
    this.isNested = connection.isInTransaction;
    run(connection, this.isNested ? 'SAVEPOINT munger' : 'BEGIN IMMEDIATE');
    connection.blocks++;
  }

  get kind(): string {
    return 'TRANSACTION';
  }

  commit(): void {
    run(this.connection, this.isNested ? 'RELEASE munger' : 'COMMIT');
    this.isOpen = false;
  }

  /** Undoes what has not been committed, unless SQLite has done that by itself. */
  end(): void {
    this.connection.blocks--;
    if (this.isOpen && this.connection.isInTransaction)
      run(this.connection, this.isNested ? 'ROLLBACK TO munger; RELEASE munger' : 'ROLLBACK');
  }
}
