/**
 * SQL that gives text unharmed. The driver would turn bytes that are not UTF-8 into U+FFFD, so a SELECT runs inside another,
 * which hands over text in hexadecimal or as a blob. A RETURNING clause gets the same treatment for each of its columns.
 */
import type Driver from 'better-sqlite3';
import { allocateBytes } from '../text/bytes';
import { utf8Bytes } from './encoding';

/** The driver makes a blob slowly, so that pays only for longer text. */
export const LONGEST_HEX = 256;
export const IS_UTF16 = "octet_length('a') > 1";

const shortText = allocateBytes(LONGEST_HEX);
/** Up to this many digits, a loop is quicker than a call into Node. */
const FEW_DIGITS = 32;
const EQUALS = 61;

function digitAt(hex: string, at: number): number {
  const code = hex.charCodeAt(at);
  return (code & 15) + 9 * (code >> 6);
}

export function fromHex(hex: string, start: number, end: number): string {
  if (end - start > FEW_DIGITS)
    return shortText.latin1Slice(0, shortText.hexWrite(hex.slice(start, end), 0, LONGEST_HEX));
  const codes = new Array<number>((end - start) >> 1);
  for (let at = start, count = 0; at < end; at += 2) codes[count++] = 16 * digitAt(hex, at) + digitAt(hex, at + 1);
  return String.fromCharCode(...codes);
}

/**
 * The bytes of a database in UTF-16 would be of no use, so its text comes as it is, after an equals sign. Text sorts between
 * numbers and blobs, and asking that is quicker than `typeof`. The plus keeps a column's affinity from converting anything.
 */
function asBytes(name: string, otherwise = name): string {
  return `CASE WHEN +${name} >= '' AND +${name} < x'' THEN
    CASE WHEN ${IS_UTF16} THEN '=' || ${name}
      WHEN octet_length(${name}) > ${LONGEST_HEX} THEN CAST(${name} AS BLOB)
      ELSE hex(${name}) END
    ELSE ${otherwise} END`;
}

/** The bytes of a string that `exactColumns` or `exactReturned` has given. */
export function exactBytes(text: string): string {
  return text.charCodeAt(0) === EQUALS ? utf8Bytes(text.slice(1)) : fromHex(text, 0, text.length);
}

export function exactColumns(names: readonly string[]): string {
  return names.map((name) => asBytes(name)).join();
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Inside a CASE of a RETURNING clause, SQLite forgets that a whole number in a column of reals is a real. */
export function exactReturned({ column, type }: Driver.ColumnDefinition): string {
  const name = quoted(column!);
  const holdsReals = /REAL|FLOA|DOUB/i.test(type ?? '') && !/INT|CHAR|CLOB|TEXT|BLOB/i.test(type!);
  return asBytes(name, holdsReals ? `iif(+${name} < '', CAST(${name} AS REAL), ${name})` : name);
}

/** The OFFSET keeps SQLite from merging the two queries, which would work out a column once for each mention. */
export function wrapSelect(source: string, width: number, results: (names: string[]) => string): string {
  const names = Array.from({ length: width }, (_, column) => `c${column}`);
  const rows = 'SELECT * FROM "munger rows" LIMIT -1 OFFSET 0';
  return `WITH "munger rows"(${names}) AS (${source}\n) SELECT ${results(names)} FROM (${rows})`;
}

export function selectAllFrom({ database, table }: Driver.ColumnDefinition): string {
  return `SELECT * FROM ${quoted(database!)}.${quoted(table!)}`;
}

/** The same expression, which no longer compiles once the SELECT has another width. That SELECT is never run. */
export function tiedToWidth(expression: string, select: string, width: number): string {
  return `CASE WHEN 0 THEN (${wrapSelect(select, width, () => '1')}) ELSE ${expression} END`;
}

/** Whether a wrapped statement may have failed to compile because its columns have changed. */
export function suggestsNewColumns(error: Error): boolean {
  return /^(?:table munger rows has|no such column)/.test(error.message);
}
