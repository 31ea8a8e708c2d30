/** The files of `--sql`. Each is read twice: to learn what its columns hold, and then to load those that the query uses. */
import type Driver from 'better-sqlite3';
import { ColumnSurvey, eachCell } from '../../formats/column-survey';
import type { RecordSource } from '../../formats/records';
import type { SqlColumn } from '../../formats/sql/column';
import { MOST_COLUMNS, SqlTable } from '../../formats/sql/table';
import { foldName } from '../../formats/sql/tokens';
import { Input } from '../../io/input';
import { copyRest, inputFrom, temporaryFile } from '../../io/rereading';
import { orFault } from '../../os/addon';
import { FILE } from '../../os/constants';
import { close, isRegularFile, open } from '../../os/descriptors';
import { Fault, InputFault } from '../../os/fault';
import { processCalls } from '../../os/process';
import type { Progress } from '../progress';
import type { RecordReader } from '../record-reader';

export class QueryFile {
  readonly table: SqlTable;
  /** As it was left at its end. */
  readonly source: RecordSource;
  /** A copy, for what cannot be opened again. */
  private readonly copy: number | undefined = undefined;
  private readonly name: string;
  private readonly count: number;

  /** The ids of its columns start at `firstId`. `named` are the names in the query. */
  constructor(
    private readonly reader: RecordReader,
    input: Input,
    private readonly path: string,
    { firstId, named }: { readonly firstId: number; readonly named: ReadonlySet<string> },
  ) {
    this.name = input.name;
    if (path === '-' || !isRegularFile(input.fd))
      copyRest(input, (this.copy = temporaryFile(processCalls().getenv('SQLITE_TMPDIR'))));
    reader.open(this.copy === undefined ? input : inputFrom(this.copy, 0, input.name));
    const source = (this.source = reader.source);
    // Some JSON has new keys in every record.
    const survey: ColumnSurvey = new ColumnSurvey(reader.choices, {
      wants: (name) => !!source.table || survey.profiles.length <= MOST_COLUMNS || named.has(foldName(name)),
    });
    for (const name of source.table?.header.columns ?? []) survey.profileOf(name);
    while (reader.nextInBlock() || reader.next(true)) {
      try {
        survey.see(source);
      } catch (error) {
        throw error instanceof Fault ? new InputFault(reader.position, error.message) : error;
      }
    }
    reader.close();
    source.input.leaveBlock();
    this.count = reader.count - reader.countBefore;
    this.table = new SqlTable(survey, source.table, reader.choices, firstId, named);
  }

  load(database: Driver.Database, name: string, columns: readonly SqlColumn[], progress: Progress | undefined): void {
    this.reread(progress, (source, next) => this.table.load(database, name, columns, source, next));
  }

  /** `FILE:LINE` of the first cell of a column that passes a test, and its text. */
  find(column: SqlColumn, test: (text: string) => boolean): [place: string, text: string] | undefined {
    const { key } = column.facts;
    let found: [string, string] | undefined;
    this.reread(undefined, (source, next) => {
      while (!found && next())
        eachCell(source, (name, _, text) => {
          if (name === key && test(text)) found = [`${this.name}:${source.lineNumber}`, text];
        });
    });
    return found;
  }

  /** Records that have been added since the first time are left out, since the types may not fit them. */
  private reread(progress: Progress | undefined, use: (source: RecordSource, next: () => boolean) => void): void {
    const { path, name, copy } = this;
    const input =
      copy === undefined ? new Input(orFault(open(path, FILE.O_RDONLY), path), name) : inputFrom(copy, 0, name);
    const reader = this.reader.rehearsal;
    try {
      if (copy === undefined) progress?.watch(input);
      reader.open(input);
      use(reader.source, () => {
        if (reader.count === this.count) return false;
        if (reader.nextInBlock() || reader.next(true)) return true;
        throw new Fault(`${name}: ${input.failure ?? 'the file has changed while it was being read'}`);
      });
    } finally {
      input.finish();
      if (copy === undefined) close(input.fd);
    }
  }
}
