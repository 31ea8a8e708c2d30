/** The functions that `--sql` adds to SQLite's. Each gives NULL for NULL. */
import type Driver from 'better-sqlite3';
import { plainValue } from '../../formats/sql/column';
import { openWithHooks } from '../../formats/sql/hooks';
import { Fault } from '../../os/fault';
import { fromBytes } from '../../os/process';
import type { Interpreter } from '../../runtime/interpreter';
import { display, excerpt } from '../../syntax/printer';
import { isNumeric, parseNumeral } from '../../values/numbers';
import { regexFrom } from '../../values/patterns';
import { addToMoments, deviationOf, type Moments, noMoments } from '../../values/statistics';
import { call, intern, type Procedure, Real, type Value } from '../../values/values';

const OPTIONS = { safeIntegers: true, deterministic: true };

const textOf = (cell: unknown): string => display(plainValue(cell));

function cellOf(value: Value): unknown {
  return typeof value === 'string' ? fromBytes(value) : value instanceof Real ? value.value : BigInt(value as number);
}

function named<Result>(name: string, compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    throw error instanceof Fault ? new Fault(`--sql: ${name}: ${error.message}`) : error;
  }
}

function addNumber(moments: Moments, cell: unknown): void {
  if (cell === null) return;
  const value = plainValue(cell);
  const number = isNumeric(value) ? value : parseNumeral(display(value));
  if (number === undefined) throw new Fault(`--sql: stddev: ${excerpt(value)} is not a number`);
  addToMoments(moments, number);
}

export function openForQuery(vm: Interpreter, path: string): Driver.Database {
  const database = openWithHooks(path);
  database.function('regexp', OPTIONS, (pattern: unknown, text: unknown) =>
    pattern === null || text === null
      ? null
      : named('regexp', () => BigInt(regexFrom(textOf(pattern), { perl: true }).pattern.test(textOf(text)))),
  );
  for (const name of ['parse_time', 'format_time'])
    database.function(name, { ...OPTIONS, varargs: true }, (...[first, ...rest]: unknown[]) => {
      if (first === null || first === '') return null;
      const builtin = vm.library.cell(intern(name)).get() as Procedure;
      const time = name === 'parse_time' ? textOf(first) : plainValue(first);
      return named(name, () =>
        cellOf(call(builtin, time, ...rest.map((cell) => (cell === null ? null : textOf(cell))))),
      );
    });
  return database.aggregate('stddev', {
    ...OPTIONS,
    start: noMoments,
    step: addNumber as never,
    result: (moments) => (moments.count > 1 ? deviationOf(moments).value : null),
  });
}
