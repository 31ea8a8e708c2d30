/** A compiled statement with the life cycle of SQLite's C interface: bind, step, reset, finalize. Failures are thrown. */
import type Driver from 'better-sqlite3';
import { columnText } from './cell-text';
import type { SqlValue } from './encoding';
import { letGo } from './keep-alive';
import { CompiledQuery, nextRow, type Rows, type SqlRow } from './query';
import type { SqlText } from './script';

/** What a statement needs of its connection. */
export interface Owner {
  /** Throws if the connection is closed. After a fork it gives another object than before. */
  database(): Driver.Database;
  /** Throws if a statement must not run now. */
  beforeRunning(): void;
  /** Is told of each run of a statement that `configures`. */
  ran(text: SqlText): void;
  /** The statements that are in the middle of their rows. */
  readonly running: Set<Statement>;
}

export class Statement {
  /** Undefined once finalized. */
  private query: CompiledQuery | undefined;
  /** A value for each `?` of the source. */
  private readonly values: SqlValue[];
  /** For each parameter, its places in `values`. */
  private readonly places: number[][];
  private stepped = false;
  private rows: Rows | undefined;
  private current: SqlRow | undefined;
  /** Its remaining rows stayed with the parent of this process. */
  private disowned = false;

  constructor(
    private readonly owner: Owner,
    private readonly text: SqlText,
  ) {
    const { parameters, parameterCount } = text;
    this.query = new CompiledQuery(owner.database(), text);
    this.values = parameters.map(() => null);
    this.places = Array.from({ length: parameterCount }, () => []);
    parameters.forEach((number, place) => this.places[number - 1].push(place));
  }

  bind(number: number, value: SqlValue): void {
    this.compiled();
    if (this.stepped) throw new Error('the statement must be reset before a value is bound');
    const places = this.places[number - 1];
    if (!places) throw new Error(`parameter ${number} is out of range: the statement has ${this.places.length}`);
    for (const place of places) this.values[place] = value;
  }

  /** Whether there is a row. A step after the last row, or after a failure, starts again. */
  step(): boolean {
    const query = this.compiled();
    if (this.disowned) throw new Error('the statement was among its rows at the fork, so a child must reset it first');
    this.stepped = true;
    if (this.rows) return this.advance();
    this.owner.beforeRunning();
    if (!query.givesRows) query.run(this.values);
    const found = query.givesRows && this.start(query);
    if (this.text.configures) this.owner.ran(this.text);
    return found;
  }

  row(): string[] {
    const query = this.compiled();
    if (this.current === undefined) throw new Error('the statement has no current row');
    return query.textOf(this.current);
  }

  /** Runs it from start to end. */
  allRows(): string[][] {
    const query = this.compiled();
    this.owner.beforeRunning();
    const rows = query.all(this.values);
    if (this.text.configures) this.owner.ran(this.text);
    return rows.map((row) => row.map((cell) => columnText(query.database, cell)));
  }

  columnNames(): string[] {
    return this.compiled().columnNames;
  }

  /** Keeps the bound values. */
  reset(): void {
    this.compiled();
    this.stop();
    this.stepped = this.disowned = false;
  }

  finalize(): void {
    this.reset();
    this.query!.release();
    this.query = undefined;
  }

  /** For a forked child: gives up the run that is under way, without ending it. The current row stays. */
  disown(): Rows | undefined {
    const { rows } = this;
    this.rows = undefined;
    this.disowned = true;
    return rows;
  }

  private compiled(): CompiledQuery {
    if (!this.query) throw new Error('the statement is finalized');
    const database = this.owner.database();
    return this.query.database === database ? this.query : (this.query = new CompiledQuery(database, this.text));
  }

  private start(query: CompiledQuery): boolean {
    try {
      this.rows = query.start(this.values);
      this.owner.running.add(this);
      return this.advance();
    } catch (error) {
      if (query.adaptToSchema(error as Error)) return this.start(query);
      throw error;
    }
  }

  private advance(): boolean {
    this.current = undefined;
    try {
      return (this.current = nextRow(this.rows!)) !== undefined;
    } finally {
      if (this.current === undefined) this.stop();
    }
  }

  private stop(): void {
    this.rows?.return?.();
    letGo(this.rows);
    this.rows = this.current = undefined;
    this.owner.running.delete(this);
  }
}
