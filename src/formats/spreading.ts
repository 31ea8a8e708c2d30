/** Puts the cells of a row that a loop holds under the columns of a writer, as spans. */
import { found, span } from '../text/spans/arena';
import { beginText, isSmallCount, keepText, putDigits, putText } from '../text/spans/scratch';
import { cellOf } from '../values/drafts';
import { type Held, opened, RecordIndex } from '../values/spans';
import { Table } from '../values/table';
import { NULL, type Value } from '../values/values';
import { CellKind, type Columns } from './cells';
import { IndexedRecords } from './indexed-records';

const DEEPEST = 64;

/** The text of a cell as a span. It declines a table, which might need several columns. */
export function cellAsSpan(held: Held, textOf: (value: Value) => string): true | undefined {
  if (held === true) return true;
  if (typeof held === 'number' && isSmallCount(held)) return keepText(putDigits(beginText(), held));
  if (held instanceof RecordIndex) return held.isTable(found.start) ? undefined : held.compact(found.start);
  if (held === NULL) return span(0, 0);
  return held instanceof Table ? undefined : keepText(putText(beginText(), textOf(held as Value)));
}

function spreadTable(
  records: RecordIndex,
  node: number,
  columns: Columns,
  textOf: (value: Value) => string,
  prefix: string,
  depth: number,
): boolean {
  const layout = depth < DEEPEST ? records.open(node) : undefined;
  if (!layout?.shape) return false;
  const { base, node: baseNode, own } = opened;
  const { numbers, prefixes } = columns.placesOf(layout.shape, prefix);
  for (let index = 0; index < numbers.length; index++) {
    const column = numbers[index];
    const held = cellOf(layout.origins[index], base, baseNode, own);
    const inner = found.start;
    if (column < 0) {
      const hasCells = held instanceof RecordIndex && held.size(inner)! > 0;
      if (!hasCells || !spreadTable(held, inner, columns, textOf, prefixes[index], depth + 1)) return false;
    } else if (columns.kinds[column] !== CellKind.Absent || !cellAsSpan(held, textOf)) return false;
    else columns.put(column, held === NULL ? CellKind.Null : CellKind.Text);
  }
  return true;
}

/** By its keys. Those of a table inside it are joined on with dots. False if it must be given as a value. */
export function spreadByName(
  records: RecordIndex,
  node: number,
  columns: Columns,
  textOf: (value: Value) => string,
): boolean {
  if (records instanceof IndexedRecords && records.spread(node, columns)) return true;
  const { kinds } = columns;
  for (let column = 0; column < kinds.length; column++) kinds[column] = CellKind.Absent;
  return spreadTable(records, node, columns, textOf, '', 0);
}
