/** `--sql`: loads each file into a temporary SQLite database, and writes the result of a query. */
import type Driver from 'better-sqlite3';
import { distinctNames, IndexedRecords } from '../../formats/cells';
import type { RecordSource } from '../../formats/records';
import { foldName, QueryText, quoteName } from '../../formats/sql/query-text';
import { TableLoader } from '../../formats/sql/table-loader';
import { fromSql } from '../../formats/sql/values';
import { Fault } from '../../os/fault';
import { DataFault } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { InputFiles } from '../../services/input/input-files';
import { Reading } from '../../services/records/reading';
import { RecordOutput } from '../../services/records/record-output';
import { textOrBlob, utf8Bytes } from '../../sqlite/encoding';
import { openDatabase } from '../../sqlite/library';
import { visible } from '../../syntax/printer';
import { basename } from '../../text/paths';
import { found } from '../../text/spans/arena';
import { valueOfAny } from '../../values/spans';
import { Table } from '../../values/table';
import type { Options } from '../options';
import { asDataFault } from './loop';
import { Progress } from './progress';

const FIRST = 't';

const stemOf = (path: string): string =>
  path === '-'
    ? 'stdin'
    : basename(path)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[^.]*$/, '');

class QueryRun {
  /** With no name, it lies in a temporary file, and only its cache is in memory. */
  private readonly database: Driver.Database = openDatabase('');
  private readonly reading: Reading;
  private readonly loaders: TableLoader[] = [];
  private first: RecordSource | undefined = undefined;
  private firstName = FIRST;

  constructor(
    private readonly vm: Interpreter,
    private readonly query: QueryText,
    options: Options,
  ) {
    this.reading = new Reading(vm, options.plan!);
    vm.state(RecordOutput).format = options.to;
    this.database.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN');
  }

  load(): void {
    const { vm, reading } = this;
    const progress = Progress.ifWanted(vm.streams.stderr, true);
    const paths = vm.argv.length > 2 ? vm.argv.slice(2) : ['-'];
    const isFirstCalledT = foldName(stemOf(paths[0])) === FIRST;
    const names = distinctNames([...(isFirstCalledT ? [] : [FIRST]), ...paths.map(stemOf)], foldName).slice(
      -paths.length,
    );
    const files = new InputFiles(vm, {
      opened: () => {
        progress?.watch(vm.streams.stdin);
        reading.open(vm.streams.stdin);
      },
    });
    vm.argumentIndex = 1;
    try {
      while (files.advance()) this.loadFile(names[Math.max(vm.argumentIndex - 2, 0)]);
    } finally {
      progress?.clear();
      files.close();
    }
    // An answer from some of the files would pass for the answer.
    if (vm.hasFailed) throw new Fault('the query was not run, since a file could not be read');
    reading.finish();
    this.database.exec('COMMIT');
    for (const loader of this.loaders) loader.declareTypes();
  }

  /** The result goes out in the form of the first file, unless `--to` says otherwise. */
  answer(): void {
    const { reading, vm } = this;
    const statement = this.prepare();
    const columns = distinctNames(statement.columns().map(({ name }) => utf8Bytes(name)));
    const template = Table.from(columns.map((name) => [name, null]));
    reading.source = this.first!;
    const writer = vm.state(RecordOutput).writer(false);
    reading.areCellsUntyped = false;
    writer.declare?.(columns);
    for (const row of statement.raw().safeIntegers().iterate())
      writer.write(template.withValues((row as unknown[]).map(fromSql)));
    vm.state(RecordOutput).finish();
  }

  private loadFile(name: string): void {
    const { reading, query, database } = this;
    const { source } = reading;
    const isFirst = this.first === undefined;
    // A view has no rowid, so the table itself gets the name that the query uses.
    const ownName = isFirst && !query.mentions(name) ? FIRST : name;
    const loader = new TableLoader(database, ownName, query, reading);
    this.first ??= source;
    if (isFirst) this.firstName = name;
    this.loaders.push(loader);
    while (reading.nextInBlock() || reading.next(true)) {
      const held = source.heldRow();
      const node = found.start;
      try {
        if (!(held instanceof IndexedRecords && loader.writeHeld(held, node))) loader.write(valueOfAny(held, node, 0));
      } catch (error) {
        throw error instanceof Fault ? new Fault(`${reading.position}: ${error.message}`) : error;
      }
    }
    loader.finish();
    reading.close();
    if (isFirst && foldName(ownName) !== FIRST)
      database.exec(`CREATE VIEW ${FIRST} AS SELECT * FROM ${quoteName(ownName)}`);
  }

  private prepare(): Driver.Statement {
    const text = textOrBlob(this.query.text);
    if (typeof text !== 'string') throw new Fault('--sql: the query is not UTF-8');
    const statement = this.database.prepare(text);
    if (!statement.reader) throw new Fault('--sql needs a statement that gives rows, such as SELECT');
    return statement;
  }

  /** SQLite's own message, with what there is to choose from. */
  explain({ message }: Error): DataFault {
    const columns = this.loaders.map(({ name, names }) => `${name} has ${names.slice(0, 50).join(', ')}`);
    const tables = new Set([FIRST, this.firstName, ...this.loaders.map(({ name }) => name)]);
    const choices: Partial<Record<string, string>> = {
      column: columns.join('; '),
      table: `the names are ${[...tables].map((name) => (/^[a-z_]\w*$/i.test(name) ? name : `"${name}"`)).join(', ')}`,
    };
    const listed = choices[/^no such (column|table)/.exec(message)?.[1] ?? ''];
    const isUnsplit = this.loaders.some(({ names }) => names.length === 1 && names[0].includes(' '));
    const cure = isUnsplit && listed === choices.column ? `; for lines with no header, write --header 0 -F ' '` : '';
    const choice = listed ? `; ${visible(listed)}${cure}` : '';
    return new DataFault(`--sql: ${utf8Bytes(message)}${choice}`);
  }
}

export function runQuery(vm: Interpreter, options: Options): void {
  let run: QueryRun | undefined;
  try {
    run = new QueryRun(vm, new QueryText(options.query!), options);
    run.load();
    run.answer();
  } catch (error) {
    const isFromDriver = error instanceof Error && /^(Sqlite|Range|Type)Error$/.test(error.name);
    throw run && isFromDriver ? run.explain(error) : asDataFault(error);
  }
}
