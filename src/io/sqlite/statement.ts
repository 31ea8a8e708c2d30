/** A compiled statement with the life cycle of SQLite's C interface: bind, step, reset, finalize. Failures are thrown. */
import type Driver from 'better-sqlite3';
import { type Cell, Cursor, type Query } from './cursor';
import { bytesOf } from './encoding';
import { keepAlive, letGo } from './keep-alive';
import type { SqlText } from './script';

/** What a statement needs of its connection. */
export interface Owner {
  /** Throws if the connection is closed. */
  database(): Driver.Database;
  /** The statements that are in the middle of their rows. */
  readonly running: Set<Statement>;
}

export class Statement {
  /** Undefined once finalized. */
  private query: Query | undefined;
  private readonly returnsRows: boolean;
  /** A value for each `?` of the source. */
  private readonly values: Cell[];
  /** For each parameter, its places in `values`. */
  private readonly places: number[][];
  private stepped = false;
  private cursor: Cursor | undefined;

  constructor(
    private readonly owner: Owner,
    { source, parameters, parameterCount }: SqlText,
  ) {
    this.query = keepAlive(owner.database().prepare<Cell[], Cell[]>(source));
    this.returnsRows = this.query.reader;
    if (this.returnsRows) this.query.raw().safeIntegers();
    this.values = parameters.map(() => null);
    this.places = Array.from({ length: parameterCount }, () => []);
    parameters.forEach((number, place) => this.places[number - 1].push(place));
  }

  bind(number: number, value: Cell): void {
    this.compiled();
    if (this.stepped) throw new Error('the statement must be reset before a value is bound');
    const places = this.places[number - 1];
    if (!places) throw new Error(`parameter ${number} is out of range: the statement has ${this.places.length}`);
    for (const place of places) this.values[place] = value;
  }

  /** Whether there is a row. A step after the last row, or after a failure, starts again. */
  step(): boolean {
    const query = this.compiled();
    this.stepped = true;
    if (!this.returnsRows) {
      query.run(...this.values);
      return false;
    }
    if (!this.cursor) {
      this.cursor = new Cursor(query, this.values);
      this.owner.running.add(this);
    }
    let found = false;
    try {
      return (found = this.cursor.advance());
    } finally {
      if (!found) this.stop();
    }
  }

  row(): string[] {
    this.compiled();
    if (!this.cursor) throw new Error('the statement has no current row');
    return this.cursor.row();
  }

  columnNames(): string[] {
    return this.compiled()
      .columns()
      .map(({ name }) => bytesOf(name));
  }

  /** Keeps the bound values. */
  reset(): void {
    this.compiled();
    this.stop();
    this.stepped = false;
  }

  finalize(): void {
    this.reset();
    letGo(this.query);
    this.query = undefined;
  }

  private compiled(): Query {
    if (!this.query) throw new Error('the statement is finalized');
    this.owner.database();
    return this.query;
  }

  private stop(): void {
    if (!this.cursor) return;
    this.cursor.close();
    this.cursor = undefined;
    this.owner.running.delete(this);
  }
}
