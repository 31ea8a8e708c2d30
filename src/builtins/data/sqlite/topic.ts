/** SQLite databases and compiled statements. Except by `sqlite_query`, what SQLite refuses is returned as a string that describes it. */
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import { BY_TEXT } from '../../../runtime/failures';
import { Effect } from '../../../runtime/traits';
import { fillSql } from '../../../sqlite/template';
import { toArray, toList } from '../../../values/lists';
import { attempt, cellOf, connectionOf, Connections, DatabaseValue, statementOf, StatementValue } from './databases';
import { cellsOfInsertion, OpenTransactions, Transaction, typedQuery } from './typed-queries';

const FAILS = { fails: BY_TEXT };

export const sqliteTopic: Topic = {
  title: 'SQLite',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'sqlite_open path:path',
      'Opens the database in the file at path, creating it if need be, and returns it, or a string that describes the failure. The path ":memory:" gives a database without a file.',
      (vm, path) => attempt(vm.state(Connections), (connections) => new DatabaseValue(connections.open(path))),
      FAILS,
    ),
    builtin(
      'sqlite_close database:any -> bool',
      'Closes database, ending its statements and rolling back an unfinished transaction. Returns 1, or 0 if it was closed already.',
      (vm, database) => vm.state(Connections).close(connectionOf(database)),
    ),
    builtin(
      'sqlite_query database:any sql:sql values:any...',
      'Runs sql with the values bound to its parameters, and returns a list of its rows, each a table from column name to value. Numbers are numbers, and NULL is null. Failure is an error. The compiled statement is kept for the next call.\n' +
        "A value is a string, a number, or () for NULL. JSON's true, false and null are bound as 1, 0 and NULL. Without values, sql may have several statements, and the last gives the result.",
      (_, database, sql, values) => typedQuery(connectionOf(database), sql, values),
    ),
    builtin(
      'sqlite_exec database:any sql:sql',
      'Runs the statements in sql. Returns () if they give no rows, and otherwise a list of the column names followed by the rows, each a list of strings in which NULL is "". The first statement to fail ends the run, and the result is a string that describes the failure.',
      (_, database, sql) =>
        attempt(connectionOf(database), (connection) => toList(connection.execute(sql).map((row) => toList(row)))),
      FAILS,
    ),
    builtin(
      'sqlite_prepare database:any sql:sql',
      'Compiles the first statement in sql and returns it, or a string that describes the failure. It may have parameters, written ?, ?NNN, :name, @name or $name.',
      (_, database, sql) =>
        attempt(connectionOf(database), (connection) => new StatementValue(connection.prepare(sql))),
      FAILS,
    ),
    builtin(
      'sqlite_bind statement:any position:int value:any',
      'Gives value to the parameter of statement at position, counting from 1. The value is a string, a number, or () for NULL, which is also what an unbound parameter holds. A statement that has been stepped must be reset first. Returns 1, or a string that describes the failure.',
      (_, statement, position, value) => {
        const compiled = statementOf(statement);
        return attempt(cellOf(value), (cell) => compiled.bind(position, cell));
      },
      FAILS,
    ),
    builtin(
      'sqlite_step statement:any',
      'Runs statement up to its next row. Returns 1 if there is one for sqlite_row, 0 if the statement has finished, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => (compiled.step() ? 1 : 0)),
      FAILS,
    ),
    builtin(
      'sqlite_row statement:any',
      'Returns the row that sqlite_step has reached, as a list of strings in which NULL is "". If there is no such row, returns a string that says so.',
      (_, statement) => attempt(statementOf(statement), (compiled) => toList(compiled.row())),
      FAILS,
    ),
    builtin(
      'sqlite_reset statement:any',
      'Takes statement back to its start, keeping the bound values. Returns 1, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => compiled.reset()),
      FAILS,
    ),
    builtin(
      'sqlite_finalize statement:any',
      'Ends statement for good, releasing any lock that it holds. Returns 1, or a string that describes the failure.',
      (_, statement) => attempt(statementOf(statement), (compiled) => compiled.finalize()),
      FAILS,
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

    primitive('sql_template pieces:list values:any... -> string', 'A backquoted string as SQL.', (_, pieces, values) =>
      fillSql(toArray(pieces) as string[], values.map(cellsOfInsertion)),
    ),
    primitive(
      'begin_transaction database:any',
      'Takes the write lock.',
      (vm, database) => new Transaction(connectionOf(database), vm.state(OpenTransactions)),
    ),
    primitive('end_transaction transaction:any ending:int', 'Commits or rolls back.', (_, transaction, ending) => {
      (transaction as Transaction).end(ending);
      return 1;
    }),
  ],
};
