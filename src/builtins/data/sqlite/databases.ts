/** Databases and statements as Munger values. */
import { Fault } from '../../../os/fault';
import { PackageFault } from '../../../os/packages';
import { isTooDeep, wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { Connection } from '../../../sqlite/connection';
import { type SqlValue, textOrBlob, utf8Bytes } from '../../../sqlite/encoding';
import type { Statement } from '../../../sqlite/statement';
import { isFixnum } from '../../../values/numbers';
import { Opaque, Real, type Value } from '../../../values/values';

export class DatabaseValue extends Opaque {
  constructor(readonly connection: Connection) {
    super();
  }

  get kind(): string {
    return 'DB';
  }
}

export class StatementValue extends Opaque {
  constructor(readonly statement: Statement) {
    super();
  }

  get kind(): string {
    return 'SQL';
  }
}

/** The open connections, which are closed at exit and seen through each fork. */
export class Connections {
  private readonly held = new Set<Connection>();

  constructor(vm: Interpreter) {
    vm.atExit(() => this.held.forEach((connection) => this.close(connection)));
    vm.beforeFork((parentEnds) => this.held.forEach((connection) => this.prepare(connection, parentEnds)));
    vm.afterFork((parentEnds) => {
      for (const connection of this.held) connection.afterFork();
      // A daemon often goes on to give up its root or its rights, after which it could not open the files.
      if (parentEnds) for (const connection of this.held) attempt(connection, () => void connection.database());
    });
  }

  private prepare(connection: Connection, parentEnds: boolean): void {
    connection.beforeFork();
    if (parentEnds && connection.obstacle)
      throw new Fault(`a database has ${connection.obstacle}, which cannot be taken into the background`);
  }

  open(path: string): Connection {
    const connection = new Connection(path);
    this.held.add(connection);
    return connection;
  }

  get inTransaction(): Connection[] {
    return this.held.size === 0 ? [] : [...this.held].filter(({ isInTransaction }) => isInTransaction);
  }

  noteTransactions(): void {
    if (this.held.size > 0)
      for (const connection of this.held) connection.wasInTransaction = connection.isInTransaction;
  }

  /** Those with a transaction that has begun since `noteTransactions`. */
  get leftInTransaction(): Connection[] {
    const left = [];
    for (const connection of this.held)
      if (!connection.wasInTransaction && connection.isInTransaction) left.push(connection);
    return left;
  }

  close(connection: Connection): boolean {
    this.held.delete(connection);
    return connection.close();
  }
}

export function connectionOf(value: Value): Connection {
  if (value instanceof DatabaseValue) return value.connection;
  throw wrongArgument(1, 'a database', value);
}

export function statementOf(value: Value): Statement {
  if (value instanceof StatementValue) return value.statement;
  throw wrongArgument(1, 'a compiled SQL statement', value);
}

export function cellOf(value: Value): SqlValue {
  if (typeof value === 'string') return textOrBlob(value);
  if (isFixnum(value)) return BigInt(value);
  if (value instanceof Real) return value.value;
  if (value === null) return null;
  throw wrongArgument(3, 'a string, a number or ()', value);
}

/** The result of the action, 1 if it has none, or the description of its failure. */
export function attempt<Subject>(subject: Subject, action: (subject: Subject) => Value | void): Value {
  try {
    const result = action(subject);
    return result === undefined ? 1 : result;
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof PackageFault || isTooDeep(error)) throw error;
    return utf8Bytes(message);
  }
}
