/** `--sql`: loads what a query reads of each file into a temporary SQLite database, and writes its result. */
import type Driver from 'better-sqlite3';
import { distinctNames } from '../../formats/cells';
import { DOUBTFUL_COLLATION, plainValue, type SqlColumn } from '../../formats/sql/column';
import { withConversions } from '../../formats/sql/conversions';
import { Outline, programOf } from '../../formats/sql/outline';
import { Query } from '../../formats/sql/query';
import { MOST_COLUMNS, type SqlTable } from '../../formats/sql/table';
import { foldName } from '../../formats/sql/tokens';
import { Fault } from '../../os/fault';
import { asDataFault } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { excerpt } from '../../syntax/printer';
import { basename } from '../../text/paths';
import { Table } from '../../values/table';
import { RecordContexts } from '../contexts';
import { InputFiles } from '../input-files';
import type { LoopOptions } from '../loop/options';
import { Progress } from '../progress';
import { RecordOutput } from '../record-output';
import { RecordReader } from '../record-reader';
import { openForQuery } from './functions';
import { doubtfulMark, explainFailure, refuseNamesake } from './query-errors';
import { QueryFile } from './query-files';

const FIRST = 't';

const stemOf = (path: string): string =>
  path === '-'
    ? 'stdin'
    : basename(path)
        .replace(/\.gz$/i, '')
        .replace(/(?<=.)\.[^.]*$/, '');

class QueryRun {
  private readonly query: Query;
  private readonly reader: RecordReader;
  private readonly progress: Progress | undefined;
  private readonly files: QueryFile[] = [];
  /** By folded name. The first has two. */
  private readonly tables = new Map<string, SqlTable>();
  private loaded: SqlColumn[] = [];

  constructor(
    private readonly vm: Interpreter,
    sql: string,
    private readonly options: LoopOptions,
  ) {
    this.query = new Query(sql, vm.givenTexts);
    const demand = { names: this.query.references.map(({ name }) => name) };
    this.reader = new RecordReader(vm, { ...options.plan, demand });
    this.progress = Progress.ifWanted(vm.streams.stderr, true);
    vm.state(RecordContexts).startLoop(this.reader);
    vm.state(RecordOutput).format = options.to;
  }

  run(): void {
    try {
      this.survey();
      const outline = new Outline(this.query, this.tables, openForQuery(this.vm, ':memory:'));
      if (outline.resultNames.length === 0) throw new Fault('--sql needs a statement that gives rows, such as SELECT');
      for (const table of outline.reads.keys()) refuseNamesake(this.query, table);
      this.loaded = [...outline.reads.values()].flatMap((columns) => [...columns]);
      const statement = this.load(outline);
      this.progress?.clear();
      this.answer(statement, outline);
    } catch (error) {
      const isFromDriver = error instanceof Error && /^(Sqlite|Range|Type)Error$/.test(error.name);
      throw isFromDriver ? explainFailure(error, this.files, this.tables, this.loaded) : error;
    } finally {
      this.progress?.clear();
    }
  }

  private survey(): void {
    const { vm, reader, files, tables } = this;
    const named = new Set(this.query.tokens.flatMap(({ kind, text }) => (kind === 'name' ? text : [])));
    const paths: string[] = [];
    const inputs = new InputFiles(vm, {
      opened: (path) => {
        const firstId = files.at(-1)?.table.nextId ?? 0;
        this.progress?.watch(vm.streams.stdin);
        paths.push(path);
        files.push(new QueryFile(reader, vm.streams.stdin, path, { firstId, named }));
      },
    });
    vm.argumentIndex = 1;
    try {
      while (inputs.advance());
    } finally {
      inputs.close();
    }
    // An answer from some of the files would pass for the answer.
    if (vm.hasFailed) throw new Fault('the query was not run, since a file could not be read');
    reader.finish();
    const columns = files.flatMap(({ table }) => table.columns.map(({ name }) => foldName(name)));
    const unknown = reader.choices.textColumns?.find((name) => !columns.includes(foldName(name)));
    if (unknown !== undefined) throw new Fault(`--text: no file has a column ${excerpt(unknown)}`);
    const stems = paths.map((path) => foldName(stemOf(path)));
    const names = distinctNames(stems[0] === FIRST ? stems : [FIRST, ...stems]);
    names.forEach((name, at) => tables.set(name, files[Math.max(0, at - names.length + files.length)].table));
  }

  private load(outline: Outline): Driver.Statement {
    // With no name, it lies in a temporary file, and only its cache is in memory. SQLite sorts in runs as large as that
    // cache, and is quicker if they fit the processor's.
    const database = openForQuery(this.vm, '').exec(
      'PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -1000; BEGIN',
    );
    for (const [table, name] of outline.names) database.exec(table.creation(name, ({ definition }) => definition));
    for (const view of outline.views) database.exec(view);
    const text = withConversions(this.query, outline);
    const doubtful = this.loaded.find(({ collation }) => collation === DOUBTFUL_COLLATION);
    if (doubtful && programOf(database, text)?.some(({ p4 }) => p4?.includes(DOUBTFUL_COLLATION)))
      throw doubtfulMark(this.files, doubtful);
    for (const file of this.files) {
      const { table, source } = file;
      const columns = outline.reads.get(table);
      if (!columns) continue;
      if (columns.has(table.standIn!))
        throw new Fault(
          `${source.input.name}: SQL takes at most ${MOST_COLUMNS} columns, and this has more; name those that you need`,
        );
      if (outline.hasAggregates && source.table?.total) throw source.table.total;
      // A row needs one column.
      file.load(
        database,
        outline.names.get(table)!,
        columns.size > 0 ? [...columns] : table.declared.slice(0, 1),
        this.progress,
      );
    }
    return database.exec('COMMIT').prepare(text);
  }

  /** The result goes out in the form of the first file, unless `--to` says otherwise. */
  private answer(statement: Driver.Statement, { resultNames, results }: Outline): void {
    const { reader, vm, options } = this;
    const names = distinctNames(
      resultNames.map((name, at) => (results[at]?.name === name ? results[at].facts.key : name)),
    );
    const template = Table.from(names.map((name) => [name, null]));
    const { hasTypes } = (reader.source = this.files[0].source);
    const isTyped = !!(options.to ? options.to.isTyped : hasTypes);
    const rows = statement.raw().safeIntegers().iterate() as IterableIterator<unknown[]>;
    // Most failures come before the first row, and then nothing is written.
    let next = rows.next();
    const writer = vm.state(RecordOutput).writer(false);
    reader.areCellsUntyped = false;
    writer.declare?.(names);
    for (; !next.done; next = rows.next())
      writer.write(
        template.withValues(next.value.map((cell, at) => results[at]?.restored(cell, isTyped) ?? plainValue(cell))),
      );
    vm.state(RecordOutput).finish();
  }
}

export function runQuery(vm: Interpreter, sql: string, options: LoopOptions): void {
  try {
    new QueryRun(vm, sql, options).run();
  } catch (error) {
    throw asDataFault(error);
  }
}
