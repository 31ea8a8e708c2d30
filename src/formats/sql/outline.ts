/**
 * Asks SQLite what a query does, before anything is loaded. The query is prepared against empty tables, in which each
 * column has a collation of its own as a label. The program that EXPLAIN lists then shows which columns are read, and
 * the label that a name has there shows which column it stands for, through any subqueries and aliases.
 */
import type Driver from 'better-sqlite3';
import { utf8Bytes } from '../../sqlite/encoding';
import type { SqlColumn } from './column';
import { compoundsIn, withClausesOf } from './compounds';
import { type Query, type Wrapping, wrappingResults } from './query';
import type { SqlTable } from './table';
import { foldName, quoteName } from './tokens';
import type { Extent, Reference } from './uses';

/** An arm of a compound that computes values, where another has numerals that are stored as text. */
export interface ComputingArm extends Extent {
  readonly names: readonly string[];
  /** By position, the columns that those are from. */
  readonly beside: readonly (SqlColumn | undefined)[];
}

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
  /** By their first tokens. */
  readonly computingArms = new Map<number, ComputingArm>();
  private readonly byId = new Map<number, SqlColumn>();

  /** `tables` are by folded name. It throws SQLite's error if the query is wrong. The database must be empty. */
  constructor(
    private readonly query: Query,
    private readonly tables: ReadonlyMap<string, SqlTable>,
    private readonly database: Driver.Database,
  ) {
    if (query.seesSchema) for (const name of tables.keys()) this.define(name);
    const statement = this.prepare();
    this.resultNames = statement.reader ? statement.columns().map(({ name }) => utf8Bytes(name)) : [];
    const program = programOf(this.database, query.original) ?? [];
    this.hasAggregates = program.some(({ opcode }) => opcode === 'AggStep' || opcode === 'Count');
    this.noteReads(program);
    const compounds = compoundsIn(query.tokens);
    const hasTextNumerals = this.storeAlike(compounds.length > 0);
    const asked = query.references.filter(({ uses }) =>
      uses.some(({ purpose, isBare }) => purpose !== 'kept' || !isBare),
    );
    // What is learnt of `max(a) AS b` lets the next round learn of `b`.
    for (let known = -1; known < this.labels.length;) {
      known = this.labels.length;
      this.ask(asked.filter((reference) => !this.columns.get(reference)));
      if (hasTextNumerals) for (const arms of compounds) this.compare(arms);
    }
  }

  /** For each column of the result, the one whose cells it has. */
  get results(): (SqlColumn | undefined)[] {
    const columns = this.resultsOf(this.query.wrapped(this.labels), this.resultNames.length);
    return columns.map((column) => (column?.isComputed ? undefined : column));
  }

  private resultsOf(select: string, count: number): (SqlColumn | undefined)[] {
    const names = Array.from({ length: count }, (_, at) => `c${at}`);
    const questions = names.map((name, at) => question(at).before + name + question(at).after);
    const statement = `WITH "the result" (${names}) AS (${select}) SELECT ${questions} FROM "the result"`;
    const answers = this.answersIn(programOf(this.database, statement) ?? []);
    return names.map((_, at) => answers.get(at));
  }

  /** An expression that passes a cell on gets the label of its column, and so does what an arm puts among such cells. */
  private get labels(): Wrapping[] {
    const label = ({ id, isComputed }: SqlColumn): string => ` COLLATE label_${id}${isComputed ? '_computed' : ''}`;
    const expressions = [...this.columns].flatMap(([{ uses }, column]) =>
      uses.flatMap(({ first, last, purpose, isBare, isComputed }) => {
        const isPassed = column && !isBare && (purpose === 'kept' || purpose === 'ranked');
        return isPassed ? { first, last, before: '', after: label(isComputed ? column.computed : column) } : [];
      }),
    );
    const arms = [...this.computingArms.values()].map((arm) =>
      wrappingResults(
        arm,
        arm.names,
        arm.beside.map((column) => column && ((cell) => cell + label(column))),
      ),
    );
    return [...expressions, ...arms];
  }

  /**
   * An integer never equals text such as `1,000`, and sorts before all text. So if the query can bring together the cells
   * of two columns without naming them side by side, and some numerals are stored as text, then all are. Returns whether
   * any are.
   */
  private storeAlike(hasCompounds: boolean): boolean {
    const columns = [...this.reads.values()].flatMap((each) => [...each]);
    const asText = columns.filter(({ storesNumeralsAsText }) => storesNumeralsAsText);
    if (asText.some(({ facts }) => this.reads.size > 1 || hasCompounds || facts.profile.hasMarks))
      for (const column of columns) column.storesIntegers = false;
    return asText.length > 0;
  }

  /** Finds the computing ones among the arms of a compound. */
  private compare(arms: readonly Extent[]): void {
    const { query, database, labels } = this;
    const results = arms.map((arm) => {
      const alone = (wrappings: Wrapping[]): string =>
        withClausesOf(query.tokens, arm).reduce(
          (select, clause) => `${query.wrapped(wrappings, clause)} SELECT * FROM (${select})`,
          query.wrapped(wrappings, arm),
        );
      const names = programOf(database, alone([]))
        ? database
            .prepare(alone([]))
            .columns()
            .map(({ name }) => utf8Bytes(name))
        : [];
      return { arm, names, columns: this.resultsOf(alone(labels), names.length) };
    });
    const asText = (at: number): SqlColumn | undefined =>
      results.find(({ columns }) => columns[at]?.storesNumeralsAsText)?.columns[at];
    for (const { arm, names, columns } of results) {
      const beside = columns.map((column, at) => (!column || column.isComputed ? asText(at) : undefined));
      if (!beside.some(Boolean)) continue;
      const known = this.computingArms.get(arm.first)?.beside;
      // A recursive arm cannot be wrapped.
      if (known || programOf(database, query.wrapped([wrappingResults(arm, names, [])])))
        this.computingArms.set(arm.first, { ...arm, names, beside: beside.map((each, at) => each ?? known?.[at]) });
    }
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
      const [, id, isComputed] = /^label_(\d+)(_computed)?/.exec(labels[at - 1] ?? '') ?? [];
      const column = this.byId.get(Number(id));
      if (number) answers.set(Number(number), answers.get(Number(number)) ?? (isComputed ? column?.computed : column));
    });
    return answers;
  }
}
