/** SQLite databases and compiled statements. Whatever SQLite refuses is returned as a string that describes it. */
import { Connection } from '../io/sqlite/connection';
import type { Cell } from '../io/sqlite/cursor';
import { bytesOf, textOrBlob } from '../io/sqlite/encoding';
import type { Statement } from '../io/sqlite/statement';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { toList } from '../values/lists';
import { isFixnum } from '../values/numbers';
import { Opaque, Real, type Value } from '../values/values';

class DatabaseValue extends Opaque {
  constructor(readonly connection: Connection) {
    super();
  }

  get kind(): string {
    return 'DB';
  }
}

class StatementValue extends Opaque {
  constructor(readonly statement: Statement) {
    super();
  }

  get kind(): string {
    return 'SQL';
  }
}

/** The connections to close at exit. Inherited ones stay here for good, or the garbage collector would close them. */
class Connections {
  private readonly held = new Set<Connection>();

  constructor(vm: Interpreter) {
    vm.atExit(() => this.held.forEach((connection) => this.close(connection)));
    vm.afterFork(() => this.held.forEach((connection) => (connection.inherited = true)));
  }

  open(path: string): Connection {
    const connection = new Connection(path);
    this.held.add(connection);
    return connection;
  }

  close(connection: Connection): boolean {
    if (!connection.inherited) this.held.delete(connection);
    return connection.close();
  }
}

function connectionOf(value: Value): Connection {
  if (value instanceof DatabaseValue) return value.connection;
  throw wrongArgument(1, 'a database', value);
}

function statementOf(value: Value): Statement {
  if (value instanceof StatementValue) return value.statement;
  throw wrongArgument(1, 'a compiled SQL statement', value);
}

function cellOf(value: Value): Cell {
  if (typeof value === 'string') return textOrBlob(value);
  if (isFixnum(value)) return BigInt(value);
  if (value instanceof Real) return value.value;
  if (value === null) return null;
  throw wrongArgument(3, 'a string, a number or ()', value);
}

/** The result of the action, 1 if it has none, or the description of its failure. */
function attempt<Subject>(subject: Subject, action: (subject: Subject) => Value | void): Value {
  try {
    const result = action(subject);
    return result === undefined ? 1 : result;
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof RangeError && message.includes('call stack')) throw error;
    return bytesOf(message);
  }
}

export const sqliteTopic: Topic = {
  title: 'SQLite',
  builtins: [
    builtin(
      'sqlite_open path:path',
      'Opens the database in the file at path, creating it if need be, and returns it, or a string that describes the failure. The path ":memory:" gives a database without a file.',
      (vm, path) => attempt(vm.state(Connections), (connections) => new DatabaseValue(connections.open(path))),
    ),
    builtin(
      'sqlite_close database:any -> bool',
      'Closes database, ending its statements and rolling back an unfinished transaction. Returns 1, or 0 if it was closed already.',
      (vm, database) => vm.state(Connections).close(connectionOf(database)),
    ),
    builtin(
      'sqlite_exec database:any sql:string',
      'Runs the statements in sql. Returns () if they give no rows, and otherwise a list of the column names followed by the rows, each a list of strings in which NULL is "". The first statement to fail ends the run, and the result is a string that describes the failure.',
      (_, database, sql) =>
        attempt(connectionOf(database), (connection) => toList(connection.execute(sql).map((row) => toList(row)))),
    ),
    builtin(
      'sqlite_prepare database:any sql:string',
      'Compiles the first statement in sql and returns it, or a string that describes the failure. It may have parameters, written ?, ?NNN, :name, @name or $name.',
      (_, database, sql) =>
        attempt(connectionOf(database), (connection) => new StatementValue(connection.prepare(sql))),
    ),
    builtin(
      'sqlite_bind statement:any position:int value:any',
      'Gives value to the parameter of statement at position, counting from 1. The value is a string, a number, or () for NULL, which is also what an unbound parameter holds. A statement that has been stepped must be reset first. Returns 1, or a string that describes the failure.',
      (_, statement, position, value) => {
        const compiled = statementOf(statement);
        return attempt(cellOf(value), (cell) => compiled.bind(position, cell));
      },
    ),
    builtin(
      'sqlite_step statement:any',
      'Runs statement up to its next row. Returns 1 if there is one for sqlite_row, 0 if the statement has finished, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => (compiled.step() ? 1 : 0)),
    ),
    builtin(
      'sqlite_row statement:any',
      'Returns the row that sqlite_step has reached, as a list of strings in which NULL is "". If there is no such row, returns a string that says so.',
      (_, statement) => attempt(statementOf(statement), (compiled) => toList(compiled.row())),
    ),
    builtin(
      'sqlite_reset statement:any',
      'Takes statement back to its start, keeping the bound values. Returns 1, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => compiled.reset()),
    ),
    builtin(
      'sqlite_finalize statement:any',
      'Ends statement for good, releasing any lock that it holds. Returns 1, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => compiled.finalize()),
    ),
    builtin(
      'sqlitep value:any -> bool',
      'Returns 1 if value is a database, and otherwise 0.',
      (_, value) => value instanceof DatabaseValue,
    ),
    builtin(
      'sqlp value:any -> bool',
      'Returns 1 if value is a compiled SQL statement, and otherwise 0.',
      (_, value) => value instanceof StatementValue,
    ),
  ],
};
