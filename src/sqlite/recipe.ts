/** What it takes to open a connection again in a forked child, just as the parent had it. */
import type Driver from 'better-sqlite3';
import { statSync } from 'node:fs';
import { keepAlive, letGo } from './keep-alive';
import { openDatabase } from './library';

/** The pragmas that set something of the connection, and not of the file. */
const SETTINGS = new Set(
  `analysis_limit automatic_index busy_timeout cache_size cache_spill case_sensitive_like cell_size_check
  checkpoint_fullfsync foreign_keys fullfsync hard_heap_limit ignore_check_constraints journal_mode journal_size_limit
  legacy_alter_table locking_mode max_page_count mmap_size query_only read_uncommitted recursive_triggers
  reverse_unordered_selects secure_delete soft_heap_limit synchronous temp_store threads trusted_schema
  wal_autocheckpoint writable_schema`.split(/\s+/),
);

interface Attachment {
  readonly name: string;
  /** Empty for a database in memory. */
  readonly file: string;
}

function identityOf(file: string): string | undefined {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function allRows<Row>(database: Driver.Database, sql: string, ...values: string[]): Row[] {
  const query = keepAlive(database.prepare<string[], Row>(sql));
  try {
    return query.reader ? query.all(...values) : (query.run(...values), []);
  } finally {
    letGo(query);
  }
}

export class Recipe {
  /** The main database first. */
  private attachments: Attachment[] = [];
  private readonly identities = new Map<string, string | undefined>();
  /** The last statement for each setting, in the order in which they ran. */
  private readonly settings = new Map<string, string>();

  get hasFiles(): boolean {
    return this.attachments.some(({ file }) => file !== '');
  }

  noteAttachments(database: Driver.Database): void {
    this.attachments = allRows<Attachment>(database, 'PRAGMA database_list').filter(({ name }) => name !== 'temp');
    for (const { file } of this.attachments)
      if (!this.identities.has(file)) this.identities.set(file, identityOf(file));
  }

  /** `words` are those of a statement that has just run. */
  note(database: Driver.Database, words: readonly string[], source: string): void {
    if (words[0] === 'attach' || words[0] === 'detach') return this.noteAttachments(database);
    const end = words.findIndex((word) => word === '=' || word === '(');
    if (words[0] !== 'pragma' || !SETTINGS.has(words[end - 1])) return;
    // Within a transaction, SQLite ignores this one.
    if (words[end - 1] === 'foreign_keys' && database.inTransaction) return;
    const key = words.slice(1, end).join('');
    this.settings.delete(key);
    this.settings.set(key, source);
  }

  /** What the connection has that another could not be given. */
  obstacle(database: Driver.Database): string | undefined {
    if (database.inTransaction) return 'an open transaction';
    if (this.attachments.some(({ file }) => file === '')) return 'a database in memory beside a file';
    const usesTemp = allRows<Attachment>(database, 'PRAGMA database_list').some(({ name }) => name === 'temp');
    const hasTemp = usesTemp && allRows(database, 'SELECT 1 FROM temp.sqlite_schema LIMIT 1').length > 0;
    return hasTemp ? 'temporary tables, views or triggers' : undefined;
  }

  open(): Driver.Database {
    const lost = this.attachments.find(({ file }) => identityOf(file) !== this.identities.get(file));
    if (lost) throw new Error(`a forked child must open ${lost.file} anew, but that is no longer the database's name`);
    const [main, ...others] = this.attachments;
    const database = openDatabase(main.file.replace(/\s$/, '$&/'), true);
    try {
      for (const { name, file } of others) allRows(database, 'ATTACH ? AS ?', file, name);
      for (const [key, source] of this.settings) {
        const schema = key.includes('.') ? key.split('.')[0] : 'temp';
        if (schema === 'temp' || this.attachments.some(({ name }) => name.toLowerCase() === schema))
          database.exec(source);
      }
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }
}
