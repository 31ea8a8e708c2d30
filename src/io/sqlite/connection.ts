/** An open database, on better-sqlite3, which is loaded when the first one is opened. Failures are thrown. */
import type Driver from 'better-sqlite3';
import { textOrBlob } from './encoding';
import { keepAlive } from './keep-alive';
import { statementsOf } from './script';
import { type Owner, Statement } from './statement';

function driverPath(path: string): string {
  const name = textOrBlob(path);
  if (typeof name !== 'string') throw new Error('the name of a database file must be UTF-8');
  // The driver trims blanks, and would open another file. SQLite ignores what shields them here.
  return name.replace(/^\s/, './$&').replace(/\s$/, '$&/');
}

export class Connection implements Owner {
  readonly running = new Set<Statement>();
  /** Opened before a fork, by the parent. Closing it here would undo the parent's transaction and delete its journal. */
  inherited = false;
  private open = true;
  private readonly driver: Driver.Database;

  constructor(path: string) {
    const Database = require('better-sqlite3') as typeof Driver;
    this.driver = keepAlive(new Database(driverPath(path)));
    // Back to SQLite's own rules: writing is allowed during a query, and foreign keys are enforced on request.
    this.driver.unsafeMode().exec('PRAGMA foreign_keys = OFF');
  }

  database(): Driver.Database {
    if (!this.open) throw new Error('the database is closed');
    return this.driver;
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
        while (statement.step()) {
          if (rows.length === 0) rows.push(statement.columnNames());
          rows.push(statement.row());
        }
      } finally {
        statement.finalize();
      }
    }
    return rows;
  }

  /** Whether it was open. An unfinished transaction is rolled back. */
  close(): boolean {
    if (!this.open) return false;
    if (!this.inherited) {
      for (const statement of this.running) statement.finalize();
      this.driver.close();
    }
    this.open = false;
    return true;
  }
}
