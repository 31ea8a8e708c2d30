/** `sqlite_query` and `with_transaction`, for which values keep their types and a failure is an error. */
import { cellText, distinctNames } from '../../../formats/cells';
import { Fault } from '../../../os/fault';
import { processCalls } from '../../../os/process';
import { Conclusion, isTooDeep, wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { mustBe } from '../../../runtime/options';
import type { Connection } from '../../../sqlite/connection';
import { type SqlValue, utf8Bytes } from '../../../sqlite/encoding';
import type { Result } from '../../../sqlite/query-cache';
import type { Insertion } from '../../../sqlite/template';
import { isList, toArray } from '../../../values/lists';
import { isNumeric, toFixnum } from '../../../values/numbers';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import {
  HugeInteger,
  intern,
  isJsonWord,
  type List,
  NULL,
  Opaque,
  Pair,
  Real,
  TRUE,
  type Value,
} from '../../../values/values';
import { cellOf } from './databases';

const FIRST_VALUE = 3;
const templates = new WeakMap<readonly string[], Table>();

const BINDABLE = 'a string, a number, (), true, false or null';

function cellIfAny(value: Value): SqlValue | undefined {
  if (isJsonWord(value)) return value === NULL ? null : BigInt(value === TRUE);
  if (value instanceof HugeInteger) return value.text;
  return value === null || typeof value === 'string' || isNumeric(value) ? cellOf(value) : undefined;
}

function toCell(value: Value, index: number): SqlValue {
  const cell = cellIfAny(value);
  if (cell === undefined) throw wrongArgument(index + FIRST_VALUE, BINDABLE, value);
  return cell;
}

/** For a value that a backquoted string inserts. */
export function cellsOfInsertion(value: Value): Insertion {
  const toOne = (each: Value): SqlValue => {
    const cell = cellIfAny(each);
    return cell === undefined ? mustBe('a value in SQL', BINDABLE, each) : cell;
  };
  const items = value instanceof Stack ? value.toArray() : isList(value) ? toArray(value) : undefined;
  return { text: () => cellText(value), one: () => toOne(value), many: () => (items ?? [value]).map(toOne) };
}

function toValue(cell: SqlValue): Value {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'bigint') return toFixnum(cell);
  if (typeof cell === 'number') return Number.isFinite(cell) ? new Real(cell) : intern(String(cell));
  return cell === null ? NULL : cell.toString('latin1');
}

function run(connection: Connection, sql: string, cells: readonly SqlValue[] = []): Result {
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

const WRITE_COUNTERS = ['SELECT total_changes()', 'PRAGMA schema_version', 'PRAGMA user_version'];
const LEFT_EARLY =
  'the body was left before its end, so its writes are rolled back; to keep them, leave from the last form, and to undo them on purpose, use throw';

/** `exit` runs no clean-ups, so what it leaves uncommitted would be lost without a word. */
export class OpenTransactions {
  readonly members = new Set<Transaction>();

  constructor(vm: Interpreter) {
    vm.atExit((status) => {
      const pid = processCalls().getpid();
      if (status !== 0 || ![...this.members].some((each) => each.pid === pid && each.hasWritten)) return;
      vm.hasFailed = true;
      vm.streams.warn('munger: exit was called inside with_transaction, so its writes are rolled back\n');
    });
  }
}

/** Inside another, it is a savepoint. */
export class Transaction extends Opaque {
  private readonly isNested: boolean;
  private readonly writesBefore: string;

  readonly pid = processCalls().getpid();

  constructor(
    private readonly connection: Connection,
    private readonly open: OpenTransactions,
  ) {
    super();
    this.isNested = connection.isInTransaction;
    run(connection, this.isNested ? 'SAVEPOINT munger' : 'BEGIN IMMEDIATE');
    connection.blocks++;
    this.writesBefore = this.writes;
    open.members.add(this);
  }

  get hasWritten(): boolean {
    return this.connection.isInTransaction && this.writes !== this.writesBefore;
  }

  get kind(): string {
    return 'TRANSACTION';
  }

  end(ending: Conclusion): void {
    const { connection } = this;
    connection.blocks--;
    this.open.members.delete(this);
    try {
      if (ending === Conclusion.Complete) return void run(connection, this.isNested ? 'RELEASE munger' : 'COMMIT');
      if (ending === Conclusion.LeftEarly && this.hasWritten) throw new Fault(LEFT_EARLY);
    } catch (thrown) {
      this.rollBack();
      throw thrown;
    }
    this.rollBack();
  }

  /** It changes with each write. */
  private get writes(): string {
    return WRITE_COUNTERS.map((sql) => run(this.connection, sql).rows[0][0]).join();
  }

  /** SQLite may have done that by itself. */
  private rollBack(): void {
    if (this.connection.isInTransaction)
      run(this.connection, this.isNested ? 'ROLLBACK TO munger; RELEASE munger' : 'ROLLBACK');
  }
}
