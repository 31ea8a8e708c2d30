/** Judges for the keys of rows: those that a program names, and those that it sorts by. */
import type { FieldPath } from '../../runtime/field-paths';
import { advice } from '../../runtime/hints';
import type { Judge } from '../../runtime/watches';
import { display, excerpt } from '../../syntax/printer';
import { Table } from '../../values/table';

const DECIMAL = /^[-+]?\d+(?:\.\d+)?$/;

/** `isFirst` allows the slower search for a key that is spelt nearly so. */
function cureFor(call: string, row: Table, key: string, isFirst: boolean): string | undefined {
  const outer = key.includes('.') && key.split('.')[0];
  if (outer && row.get(outer) instanceof Table)
    return `${call} follows no dots, so give it the inner table, (lookup row ${excerpt(outer)})`;
  const near = isFirst && advice().nearest(key, row.keys().map(display));
  return near ? `did you mean ${excerpt(near)}?` : undefined;
}

/**
 * For the table that is given to `pick` or the like. A record of JSON may lack a key, so this only notes one that looks like
 * a mistake. It is reported at the end, if no record had it.
 */
export function namedKeysJudge(call: string, paths: readonly FieldPath[]): Judge {
  let isFirst = true;
  return (row) => {
    if (!(row instanceof Table)) return undefined;
    for (const path of paths) {
      const key = path.keys[0] as string;
      path.isSeen ||= row.get(key) !== undefined;
      const cure = !path.isSeen && !path.absence && cureFor(call, row, key, isFirst);
      if (cure) path.absence = `no record had the key ${excerpt(key)}; ${cure}`;
    }
    isFirst = false;
    return undefined;
  };
}

/** For each key of a sort in turn. It gives up at the first text that is no number. */
export function sortKeyJudge(spelling: string): Judge {
  let last = '';
  let mayBeNumbers = true;
  return (key) => {
    if (typeof key !== 'string' || key === '') return undefined;
    mayBeNumbers &&= DECIMAL.test(key);
    if (!mayBeNumbers) return undefined;
    const [low, high] = last < key ? [last, key] : [key, last];
    last = key;
    return (
      low !== '' &&
      Number(low) > Number(high) &&
      `${spelling} is text, so ${excerpt(low)} sorts before ${excerpt(high)}; write (number ${spelling})`
    );
  };
}
