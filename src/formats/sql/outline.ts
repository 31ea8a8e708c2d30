/**
 * Asks SQLite what a query does, before anything is loaded. The query is prepared against empty tables, in which each
 * column has a collation of its own as a label. The program that EXPLAIN lists then shows which columns are read, and
 * the label that a name has there shows which column it stands for, through any subqueries and aliases.
 */
import type Driver from 'better-sqlite3';
import { utf8Bytes } from '../../sqlite/encoding';
import type { SqlColumn } from './column';
import { openWithHooks } from './hooks';
import type { Query, Wrapping } from './query';
import type { SqlTable } from './table';
import { foldName, quoteName } from './tokens';
import type { Reference } from './uses';

export interface Instruction {
  readonly opcode: string;
  readonly p1: number;
  readonly p2: number;
  readonly p3: number;
  readonly p4: string | null;
}

/** Undefined if SQLite will not take the statement. */
export function programOf(database: Driver.Database, statement: string): Instruction[] | undefined {
  try {
    return database.prepare(`EXPLAIN ${statement}`).all() as Instruction[];
  } catch (error) {
    if ((error as Error).name === 'SqliteError') return undefined;
    throw error;
  }
}

/** `nullif` wants a collation, so this puts that of an operand in the program, and then the number of the question. */
const question = (number: number): Omit<Wrapping, 'first' | 'last'> => ({
  before: 'nullif(nullif(',
  after: `, 0) COLLATE label_question_${number}, 0)`,
});

export class Outline {
  /** The name under which each table that the query needs has been made, and the other names of the first. */
  readonly names = new Map<SqlTable, string>();
  readonly views: string[] = [];
  /** The tables that it opens, each with the columns that it reads. */
  readonly reads = new Map<SqlTable, Set<SqlColumn>>();
  readonly hasAggregates: boolean;
  readonly resultNames: readonly string[];
  /** For the names that are operands: the column, if they stand for one. */
  readonly columns = new Map<Reference, SqlColumn | undefined>();
  private readonly database = openWithHooks(':memory:');
  private readonly byId = new Map<number, SqlColumn>();

  /** `tables` are by folded name. It throws SQLite's error if the query is wrong. */
  constructor(
    private readonly query: Query,
    private readonly tables: ReadonlyMap<string, SqlTable>,
  ) {
    if (query.seesSchema) for (const name of tables.keys()) this.define(name);
    const statement = this.prepare();
    this.resultNames = statement.reader ? statement.columns().map(({ name }) => utf8Bytes(name)) : [];
    const program = programOf(this.database, query.original) ?? [];
    this.hasAggregates = program.some(({ opcode }) => opcode === 'AggStep' || opcode === 'Count');
    this.noteReads(program);
    const asked = query.references.filter(({ uses }) =>
      uses.some(({ purpose, isBare }) => purpose !== 'kept' || !isBare),
    );
    // What is learnt of `max(a) AS b` lets the next round learn of `b`.
    for (let known = -1; known < this.labels.length;) {
      known = this.labels.length;
      this.ask(asked.filter((reference) => !this.columns.get(reference)));
    }
  }

  /** For each column of the result, the one whose cells it has. */
  get results(): (SqlColumn | undefined)[] {
    const names = this.resultNames.map((_, at) => `c${at}`);
    const questions = names.map((name, at) => question(at).before + name + question(at).after);
    const statement = `WITH "the result" (${names}) AS (${this.query.wrapped(this.labels)}) SELECT ${questions} FROM "the result"`;
    const answers = this.answersIn(programOf(this.database, statement) ?? []);
    return names.map((_, at) => answers.get(at));
  }

  /** An expression that passes a cell on gets the label of its column. */
  private get labels(): Wrapping[] {
    return [...this.columns].flatMap(([{ uses }, column]) => {
      const passed = uses.filter(({ purpose, isBare }) => !isBare && (purpose === 'kept' || purpose === 'ranked'));
      return column
        ? passed.map(({ first, last }) => ({ first, last, before: '', after: ` COLLATE label_${column.id}` }))
        : [];
    });
  }

  /** SQLite takes longer to make a table the more there are, so only those that it asks for are made. */
  private prepare(): Driver.Statement {
    for (;;) {
      try {
        return this.database.prepare(this.query.original);
      } catch (error) {
        const missing = foldName(/^no such table: ([^]*)/.exec(utf8Bytes((error as Error).message))?.[1] ?? '');
        const name = [missing, missing.replace(/^main\./, '')].find((each) => this.tables.has(each));
        if (name === undefined || !this.define(name)) throw error;
      }
    }
  }

  /** False if it has been already. A view has no rowid, so a table itself gets the first name that is used. */
  private define(name: string): boolean {
    const table = this.tables.get(name)!;
    const known = this.names.get(table);
    const view = known === undefined ? '' : `CREATE VIEW ${quoteName(name)} AS SELECT * FROM ${quoteName(known)}`;
    if (known === name || this.views.includes(view)) return false;
    if (view) this.views.push(view);
    else this.names.set(table, name);
    for (const column of table.declared) this.byId.set(column.id, column);
    this.database.exec(view || table.creation(name, ({ id }) => `COLLATE label_${id}`));
    return true;
  }

  private noteReads(program: readonly Instruction[]): void {
    const pages = this.database.prepare("SELECT rootpage, name FROM sqlite_schema WHERE type = 'table'").raw().all();
    const byPage = new Map(
      (pages as [number, string][]).map(([page, name]) => [page, this.tables.get(utf8Bytes(name))]),
    );
    const cursors = new Map<number, SqlTable>();
    for (const { opcode, p1, p2, p3 } of program) {
      const table = /^Open(?:Read|Write)$/.test(opcode) && p3 === 0 && byPage.get(p2);
      if (table) cursors.set(p1, table);
      if (table) this.reads.set(table, new Set());
    }
    for (const { opcode, p1, p2 } of program) {
      const table = opcode === 'Column' && cursors.get(p1);
      if (table) this.reads.get(table)!.add(table.declared[p2]);
    }
  }

  /** A name that turns out to be no operand spoils the statement, and is left out. */
  private ask(references: readonly Reference[]): void {
    if (references.length === 0) return;
    const questions = references.map(({ first, last }, at) => ({ first, last, ...question(at) }));
    const program = programOf(this.database, this.query.wrapped([...questions, ...this.labels]));
    if (program) for (const [at, column] of this.answersIn(program)) this.columns.set(references[at], column);
    if (program || references.length === 1) return;
    this.ask(references.slice(0, references.length >> 1));
    this.ask(references.slice(references.length >> 1));
  }

  private answersIn(program: readonly Instruction[]): Map<number, SqlColumn | undefined> {
    const labels = program.flatMap(({ opcode, p4 }) => (opcode === 'CollSeq' ? (p4 ?? '') : []));
    const answers = new Map<number, SqlColumn | undefined>();
    labels.forEach((label, at) => {
      const number = /^label_question_(\d+)/.exec(label)?.[1];
      const id = /^label_(\d+)/.exec(labels[at - 1] ?? '')?.[1];
      if (number) answers.set(Number(number), answers.get(Number(number)) ?? this.byId.get(Number(id)));
    });
    return answers;
  }
}
