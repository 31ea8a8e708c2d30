/** One file as a table of SQLite. Names are quoted and cells are bound, so both stay text. */
import type Driver from 'better-sqlite3';
import { CellKind, distinctNames } from '../cells';
import { type ColumnSurvey, eachCell, spreadCurrent } from '../column-survey';
import { TableMarks } from '../numerals/marks';
import type { Choices, RecordSource, TableInput } from '../records';
import { SqlColumn, type SqlValue } from './column';
import { foldName, quoteName } from './tokens';

/** SQLite's limit. */
export const MOST_COLUMNS = 2000;
/** Inserting many rows with one statement saves most of the cost of a call. */
const VALUES_IN_A_BATCH = 2000;
const MOST_BATCH_BYTES = 4 * 1024 * 1024;

/** What the whole of each column shows, added to what the first rows do. */
function marksOf({ profiles }: ColumnSurvey, input: TableInput | undefined, choices: Choices): TableMarks {
  const marks = input?.header.marks ?? new TableMarks(choices.decimal, false, undefined);
  profiles.forEach(({ showsPoint, showsComma, numerals, texts }, at) => {
    if (showsPoint && numerals >= texts) marks.note(at, '.');
    if (showsComma && numerals >= texts) marks.note(at, ',');
  });
  return marks;
}

export class SqlTable {
  readonly columns: readonly SqlColumn[];
  /** Those that SQLite is told of. In a file with too many, they are one that stands for the rest, and the named ones. */
  readonly declared: readonly SqlColumn[];
  readonly standIn: SqlColumn | undefined = undefined;
  /** For the columns of another table. */
  readonly nextId: number;

  /** The ids of its columns start at `firstId`. `named` are the names in the query. */
  constructor(
    private readonly survey: ColumnSurvey,
    input: TableInput | undefined,
    choices: Choices,
    private readonly firstId: number,
    named: ReadonlySet<string>,
  ) {
    if (survey.profiles.length === 0) survey.profileOf('1');
    const marks = marksOf(survey, input, choices);
    const texts = new Set(choices.textColumns?.map(foldName));
    // Names that differ only in case would be one.
    const all = distinctNames(survey.columns.names, foldName).map((name, at) => {
      const profile = survey.profiles[at];
      const hasDoubts = (profile.hasDoubtfulPoint || profile.hasDoubtfulComma) && !profile.has(CellKind.Number);
      const isComma =
        !profile.has(CellKind.Number) &&
        (marks.named ? marks.named === ',' : profile.showsComma && !profile.showsPoint);
      const mark = hasDoubts ? marks.settle(at, profile.hasDoubtfulComma) : isComma ? ',' : '.';
      const staysText = texts.has(foldName(name));
      return new SqlColumn(
        firstId + at,
        name,
        { key: survey.columns.names[at], profile, mark, staysText, isNumeric: !staysText && profile.isNumeric(marks) },
        choices,
      );
    });
    // A key that is null in some records and an object in the others has no cells of its own.
    const prefixes = new Set(
      input
        ? []
        : all.flatMap(({ facts: { key } }) => [...key.matchAll(/\./g)].map(({ index }) => key.slice(0, index))),
    );
    this.columns = this.declared = all.filter(({ facts }) => facts.profile.kinds !== 0 || !prefixes.has(facts.key));
    this.nextId = firstId + all.length;
    if (this.columns.length <= MOST_COLUMNS) return;
    this.standIn = this.columns.find(({ name }) => !named.has(foldName(name))) ?? this.columns[0];
    this.declared = [
      this.standIn,
      ...this.columns.filter((column) => column !== this.standIn && named.has(foldName(column.name))),
    ];
  }

  creation(name: string, definitionOf: (column: SqlColumn) => string): string {
    const columns = this.declared.map((column) => `${quoteName(column.name)} ${definitionOf(column)}`);
    return `CREATE TABLE ${quoteName(name)} (${columns.join(', ')})`;
  }

  /** Fills some columns. `next` moves the source on to a record, if there is one. */
  load(
    database: Driver.Database,
    name: string,
    loaded: readonly SqlColumn[],
    source: RecordSource,
    next: () => boolean,
  ): void {
    const { columns } = this.survey;
    const { kinds, starts, ends } = columns;
    const numbers = loaded.map(({ id }) => id - this.firstId);
    const places = new Map(loaded.map((column, at) => [column.facts.key, at]));
    const head = `INSERT INTO ${quoteName(name)} (${loaded.map((column) => quoteName(column.name)).join(',')}) VALUES `;
    const row = `(${loaded.map(() => '?').join(',')})`;
    const prepare = (count: number): Driver.Statement =>
      database.prepare(head + new Array(count / loaded.length).fill(row).join(','));
    let insertBatch: Driver.Statement | undefined;
    let batch: SqlValue[] = [];
    let bytes = 0;
    const takeCell = (key: string, kind: CellKind, text: string): void => {
      const at = places.get(key);
      if (at === undefined) return;
      bytes += text.length;
      batch[batch.length - loaded.length + at] = loaded[at].fromText(kind, text);
    };
    for (let hasMore = true; hasMore; [batch, bytes] = [[], 0]) {
      while (batch.length < VALUES_IN_A_BATCH && bytes < MOST_BATCH_BYTES && (hasMore = next())) {
        const isSpread = spreadCurrent(source, columns);
        for (let at = 0; at < loaded.length; at++) {
          const number = numbers[at];
          batch.push(isSpread ? loaded[at].fromSpan(kinds[number], starts[number], ends[number]) : null);
          bytes += ends[number] - starts[number];
        }
        if (!isSpread) eachCell(source, takeCell);
      }
      if (batch.length >= VALUES_IN_A_BATCH) (insertBatch ??= prepare(batch.length)).run(...batch);
      else if (batch.length > 0) prepare(batch.length).run(...batch);
    }
  }
}
