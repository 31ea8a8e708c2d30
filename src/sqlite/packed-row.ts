/**
 * A row as one string: the text of each cell in hexadecimal, with commas between. The driver makes that in much less time
 * than an array. A row that has a long cell, or is from a database in UTF-16, is passed to a function of ours instead.
 */
import type Driver from 'better-sqlite3';
import type { SqlValue } from './encoding';
import { exactColumns, fromHex, IS_UTF16, LONGEST_HEX } from './exact-text';

/** SQLite limits the arguments of a function, and the depth of an expression. */
export const WIDEST_PACKED = 100;

let passed: SqlValue[] | undefined;

export function allowPackedRows(database: Driver.Database): void {
  database.function('munger row', { varargs: true, safeIntegers: true, directOnly: true }, (...cells) => {
    passed = cells as SqlValue[];
    return null;
  });
}

/** An expression that gives the packed row, or NULL if there is one for `takePassedRow`. */
export function packedColumns(names: readonly string[]): string {
  const hasLongCell = names.map((name) => `octet_length(${name}) > ${LONGEST_HEX}`).join(' OR ');
  return `CASE WHEN ${IS_UTF16} OR ${hasLongCell} THEN "munger row"(${exactColumns(names)})
    ELSE ${names.map((name) => `hex(${name})`).join(" || ',' || ")} END`;
}

export function takePassedRow(): SqlValue[] {
  const cells = passed!;
  passed = undefined;
  return cells;
}

export function unpackRow(packed: string, width: number): string[] {
  const row = new Array<string>(width);
  for (let column = 0, start = 0; column < width; column++) {
    const end = column === width - 1 ? packed.length : packed.indexOf(',', start);
    row[column] = fromHex(packed, start, end);
    start = end + 1;
  }
  return row;
}
