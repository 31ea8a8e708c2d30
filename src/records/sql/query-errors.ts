/** What is said when a query fails. */
import { TRUTH } from '../../formats/column-profile';
import { trimCell } from '../../formats/csv/scanner';
import { markShownBy, readNumeral } from '../../formats/numerals/spelling';
import type { SqlColumn } from '../../formats/sql/column';
import { type BadCell, badCellIn } from '../../formats/sql/hooks';
import type { Query } from '../../formats/sql/query';
import type { SqlTable } from '../../formats/sql/table';
import { DataFault } from '../../runtime/errors';
import { utf8Bytes } from '../../sqlite/encoding';
import { excerpt, visible } from '../../syntax/printer';
import type { QueryFile } from './query-files';

const MOST_LISTED = 50;

const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ', ...' : '');

/** As a query must have it. */
const spelt = (name: string): string => (/^[a-z_\x80-\xff][\w\x80-\xff]*$/i.test(name) ? name : `"${name}"`);

function isDoubtful(text: string): boolean {
  const interpretations = readNumeral(trimCell(text));
  return !markShownBy(interpretations) && interpretations['.'] !== interpretations[','];
}

/** Where a cell is that passes a test, in the first of some columns that has one. */
function describeCell(
  files: readonly QueryFile[],
  columns: readonly SqlColumn[],
  test: (text: string) => boolean,
): string | undefined {
  for (const column of columns) {
    const [place, text] = files.find(({ table }) => table.columns.includes(column))!.find(column, test) ?? [];
    if (place) return `${place}: ${excerpt(text!)} in the column ${excerpt(column.name)}`;
  }
  return undefined;
}

const isOddAmongTruths = (text: string): boolean => !TRUTH.test(text) && /[a-z?-]/i.test(text);

const IN_DOUBT =
  'could have a decimal point or a decimal comma, and the file does not show which; name the mark with --decimal';

export function doubtfulMark(files: readonly QueryFile[], column: SqlColumn): DataFault {
  return new DataFault(`${describeCell(files, [column], isDoubtful)} ${IN_DOUBT}`);
}

/** Of two columns whose names differ only in case, SQLite would take the first, also for the other's spelling. */
export function refuseNamesake(query: Query, { columns }: SqlTable): void {
  const hidden = columns.find(({ name, facts }) => name !== facts.key && query.spells(facts.key));
  if (hidden)
    throw new DataFault(
      `--sql: SQL ignores case, and ${excerpt(hidden.facts.key)} differs only in that from an earlier column; write ${visible(spelt(hidden.name))} for it`,
    );
}

/** The cell may have come through a union, from another column than the one that the query names. */
function badCell(
  files: readonly QueryFile[],
  loaded: readonly SqlColumn[],
  { isDoubtful, column, text }: BadCell,
): DataFault {
  const suspects = loaded.filter(({ id, facts }) => id !== column && (isDoubtful || facts.profile.texts > 0));
  const named = loaded.filter(({ id }) => id === column);
  // Among `true` and `false`, the flaw is whatever else the column has.
  const odd = TRUTH.test(text) && describeCell(files, named, isOddAmongTruths);
  const cell =
    odd || (describeCell(files, [...named, ...suspects], (each) => each === text) ?? `--sql: ${excerpt(text)}`);
  const fix = /\d/.test(text)
    ? 'replace or substr can take the number out of it, and --null names a text that stands for a missing value'
    : '--null names a text that stands for a missing value, and a constant in quotes is compared as text';
  return new DataFault(`${cell} ${isDoubtful ? IN_DOUBT : `is not a number, but the query takes it for one; ${fix}`}`);
}

/** SQLite's own message, with what there is to choose from. */
export function explainFailure(
  error: Error,
  files: readonly QueryFile[],
  tables: ReadonlyMap<string, SqlTable>,
  loaded: readonly SqlColumn[],
): DataFault {
  const cell = badCellIn(error);
  if (cell) return badCell(files, loaded, cell);
  if (error.message.startsWith('Missing named parameters'))
    return new DataFault(
      '--sql: a column has no $ in SQL; write its name, or "2" for the second of a file with no header',
    );
  const names = [...tables.keys()];
  const missing = /^no such (column|table)/.exec(error.message)?.[1];
  const shown = files.slice(0, MOST_LISTED).map(({ table }) => table);
  const columns = shown.map(
    (table) =>
      `${names.find((name) => tables.get(name) === table)} has ${listed(table.columns.map(({ name }) => spelt(name)))}`,
  );
  const choice = !missing
    ? ''
    : `; ${visible(missing === 'table' ? `the names are ${listed(names.map(spelt))}` : columns.join('; '))}`;
  return new DataFault(`--sql: ${utf8Bytes(error.message)}${choice}`);
}
