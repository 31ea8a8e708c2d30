/** What is different about a call of `pick`, `omit` or `rename_key` whose keys are constants. */
import type { Builtin, Written } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { Holds } from '../../../runtime/traits';
import { Reshaping } from '../../../values/reshaping';
import type { RecordIndex } from '../../../values/spans';
import type { Table } from '../../../values/table';
import type { Atom } from '../../../values/values';

export type Reshape = (row: Table, keys: Atom[]) => Table;

/** A body for `reshape`. Unless it `takesAnyNumber` of keys, there are two. */
export function bodyOf(reshape: Reshape, takesAnyNumber: boolean): Builtin['body'] {
  if (takesAnyNumber) return (_: Interpreter, row: Table, keys: Atom[]) => reshape(row, keys);
  return (_: Interpreter, row: Table, old: Atom, name: Atom) => reshape(row, [old, name]);
}

export function byShape(reshape: Reshape, takesAnyNumber: boolean, keys: readonly Written[]): Partial<Builtin> | false {
  const names = keys.map(({ constant }) => constant);
  if (!names.every((name) => typeof name === 'string')) return false;
  const reshaping = new Reshaping(names, reshape);
  return {
    body: bodyOf((row, given) => reshaping.ofTable(row, given), takesAnyNumber),
    spans: [
      {
        gives: Holds.Record,
        fits: ([{ holds = 0 }]) => !!(holds & Holds.Record),
        write([row, ...operands], name) {
          const given = operands.map(({ constant }) => constant as Atom);
          const ofHeld = (records: RecordIndex, node: number): unknown => reshaping.ofHeld(records, node, given);
          return {
            conditions: [`${row.js} instanceof RecordIndex`],
            js: `${name(ofHeld)}(${row.js}, ${row.js}_start)`,
          };
        },
      },
    ],
  };
}
