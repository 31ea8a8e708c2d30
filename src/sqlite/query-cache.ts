/** Runs SQL with values, and keeps the statements that it has compiled. Failures are thrown. */
import { detach } from '../text/bytes';
import type { SqlValue } from './encoding';
import { CompiledQuery } from './query';
import { type SqlText, statementsOf } from './script';
import type { Owner } from './statement';

const MOST_KEPT = 200;

export interface Result {
  /** Mostly the same array at each run of a statement. */
  readonly names: readonly string[];
  readonly rows: SqlValue[][];
}

const plural = (count: number): string => `${count} value${count === 1 ? '' : 's'}`;

export class QueryCache {
  private readonly kept = new Map<string, { readonly text: SqlText; readonly query: CompiledQuery }>();

  constructor(private readonly owner: Owner) {}

  /** Several statements take no values, and give the result of the last. */
  run(sql: string, values: readonly SqlValue[]): Result {
    const database = this.owner.database();
    const known = this.kept.get(sql);
    if (known?.query.database === database) return this.runOne(known.text, known.query, values);
    const texts = [...statementsOf(sql)];
    if (texts.length === 0) throw new Error('there is no statement to run');
    if (texts.length > 1 && values.length > 0) throw new Error('values can be bound only to a single statement');
    let result!: Result;
    for (const text of texts) {
      const query = new CompiledQuery(database, text);
      // A pragma does its work when it is compiled.
      const keeps = texts.length === 1 && !text.configures;
      if (keeps) this.keep(sql, text, query);
      try {
        result = this.runOne(text, query, values);
      } finally {
        if (!keeps) query.release();
      }
    }
    return result;
  }

  clear(): void {
    for (const { query } of this.kept.values()) query.release();
    this.kept.clear();
  }

  private keep(sql: string, text: SqlText, query: CompiledQuery): void {
    if (this.kept.size >= MOST_KEPT) {
      const [[oldest, old]] = this.kept;
      old.query.release();
      this.kept.delete(oldest);
    }
    this.kept.set(detach(sql), { text, query });
  }

  private runOne(text: SqlText, query: CompiledQuery, values: readonly SqlValue[]): Result {
    if (values.length !== text.parameterCount)
      throw new Error(`the statement takes ${plural(text.parameterCount)}, got ${values.length}`);
    this.owner.beforeRunning();
    const rows = query.all(text.parameters.map((number) => values[number - 1]));
    if (text.configures) this.owner.ran(text);
    return { names: query.columnNames, rows };
  }
}
