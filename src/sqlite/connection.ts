/**
 * An open database. Failures are thrown.
 *
 * In a forked child, a connection to a file never touches what the parent opened: even closing that would undo the
 * parent's transaction and delete its journal. It opens the file anew at its first use.
 */
import type Driver from 'better-sqlite3';
import { textOrBlob } from './encoding';
import { abandonLibrary, openDatabase, renewRandomness } from './library';
import { QueryCache } from './query-cache';
import { Recipe } from './recipe';
import { type SqlText, statementsOf } from './script';
import { type Owner, Statement } from './statement';

/** What a parent opened. It is held for good, since the garbage collector would close it. */
const inherited: unknown[] = [];

function driverPath(path: string): string {
  const name = textOrBlob(path);
  if (typeof name !== 'string') throw new Error('the name of a database file must be UTF-8');
  // The driver trims blanks, and would open another file. SQLite ignores what shields them here.
  return name.replace(/^\s/, './$&').replace(/\s$/, '$&/');
}

export class Connection implements Owner {
  readonly running = new Set<Statement>();
  queries = new QueryCache(this);
  /** What keeps a child from having this connection, as of the last fork. */
  obstacle: string | undefined;
  /** How many blocks of the program count on being in a transaction. */
  blocks = 0;
  /** As of the last time that a server called the program. */
  wasInTransaction = false;
  private open = true;
  /** Undefined in a child that has yet to use it. */
  private driver: Driver.Database | undefined;
  private readonly recipe = new Recipe();
  /** SQLite keeps a database with an empty name in a temporary file, which a child could neither share nor find. */
  private readonly isNameless: boolean;

  constructor(path: string) {
    this.driver = openDatabase(driverPath(path));
    this.isNameless = path === '';
    this.recipe.noteAttachments(this.driver);
    // A child's copy of a database in memory must share no file with the parent's.
    if (path === ':memory:') this.driver.exec('PRAGMA temp_store = MEMORY');
  }

  database(): Driver.Database {
    if (!this.open) throw new Error('the database is closed');
    if (this.driver) return this.driver;
    if (this.obstacle)
      throw new Error(`this connection had ${this.obstacle} at the fork, so a child cannot use it; open another`);
    return (this.driver = this.recipe.open());
  }

  /** False also if it is closed, or its transaction stayed with the parent of this process. */
  get isInTransaction(): boolean {
    return this.open && !!this.driver?.inTransaction;
  }

  /** After some failures SQLite rolls back by itself, and would then commit each further statement of the block. */
  beforeRunning(): void {
    if (this.blocks > 0 && !this.isInTransaction)
      throw new Error('the transaction has ended before its block, by a failure or by COMMIT or ROLLBACK');
  }

  ran({ opening, source }: SqlText): void {
    this.recipe.note(this.driver!, opening, source);
  }

  /** Compiles the first statement of the script. */
  prepare(script: string): Statement {
    const [first] = statementsOf(script);
    if (!first) throw new Error('there is no statement to prepare');
    return new Statement(this, first);
  }

  /** Runs every statement. Gives all their rows, after the column names of the first row. */
  execute(script: string): string[][] {
    this.database();
    const rows: string[][] = [];
    for (const text of statementsOf(script)) {
      const statement = new Statement(this, text);
      try {
        for (const row of statement.allRows()) {
          if (rows.length === 0) rows.push(statement.columnNames());
          rows.push(row);
        }
      } finally {
        statement.finalize();
      }
    }
    return rows;
  }

  beforeFork(): void {
    if (!this.driver || !this.usesFiles) return;
    try {
      this.obstacle = this.isNameless ? 'a temporary database' : this.recipe.obstacle(this.driver);
    } catch (error) {
      this.obstacle = `a failure (${(error as Error).message})`;
    }
  }

  /** For the child. A database in memory is simply the child's own copy. */
  afterFork(): void {
    if (this.driver && !this.usesFiles) renewRandomness(this.driver);
    if (!this.driver || !this.usesFiles) return;
    inherited.push(this.driver, this.queries, ...[...this.running].map((statement) => statement.disown()));
    this.running.clear();
    this.queries = new QueryCache(this);
    this.driver = undefined;
    abandonLibrary();
  }

  /** Whether it was open. An unfinished transaction is rolled back. */
  close(): boolean {
    if (!this.open) return false;
    for (const statement of this.running) statement.finalize();
    this.queries.clear();
    this.driver?.close();
    this.open = false;
    return true;
  }

  private get usesFiles(): boolean {
    return this.isNameless || this.recipe.hasFiles;
  }
}
