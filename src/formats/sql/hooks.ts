/** Databases that have the collations and functions of os/native/sqlite/hooks.c. */
import type Driver from 'better-sqlite3';
import { addonPath } from '../../os/addon-file';
import { utf8Bytes } from '../../sqlite/encoding';
import { openDatabase } from '../../sqlite/library';

/** Text that a query has taken for a number. */
export interface BadCell {
  /** It is a numeral, but could have either decimal mark. */
  readonly isDoubtful: boolean;
  /** The id of its column, or -1. */
  readonly column: number;
  readonly text: string;
}

export function openWithHooks(path: string): Driver.Database {
  const database = openDatabase(path);
  // The package takes the name of an entry point, though its types do not say so.
  (database.loadExtension as (path: string, entry: string) => unknown)(addonPath(), 'add_numeral_hooks');
  return database;
}

export function badCellIn({ message }: Error): BadCell | undefined {
  const [, cause, column, text] = /^bad cell:(\w+):(-?\d+):([^]*)/.exec(utf8Bytes(message)) ?? [];
  return cause ? { isDoubtful: cause === 'doubtful', column: Number(column), text } : undefined;
}
