/** Puts the cells of a row that a loop holds under the columns of a writer, as spans. */
import { bounds, found } from '../text/spans/arena';
import { beginText, isSmallCount, keepText, putDigits, putText } from '../text/spans/scratch';
import { Cell, CELL_SIZE, drafts, heldIn, recordsOfPart } from '../values/drafts';
import { RecordIndex } from '../values/spans';
import { Table } from '../values/table';
import { NULL, type Value } from '../values/values';
import { CellKind, Columns } from './cells';
import { IndexedRecords } from './indexed-records';

const DEEPEST = 64;

export class Spreader {
  /** By their number. */
  private readonly unnamed: Columns[] = [];

  constructor(private readonly textOf: (value: Value) => string) {}

  /** By its keys. Those of a table inside it are joined on with dots. False if it must be given as a value. */
  byName(records: RecordIndex, node: number, columns: Columns): boolean {
    if (records instanceof IndexedRecords && records.spread(node, columns)) return true;
    const { kinds } = columns;
    for (let column = 0; column < kinds.length; column++) kinds[column] = CellKind.Absent;
    return this.spreadTable(records, node, columns, '', 0);
  }

  /** For a list, or a table whose keys do not count. */
  inOrder(records: RecordIndex, node: number): Columns | undefined {
    const draft = records.draftFor(node);
    if (draft < 0) return undefined;
    const count = drafts.countOf(draft);
    const columns = (this.unnamed[count] ??= new Columns(Array.from({ length: count }, (_, at) => `${at}`)));
    for (let column = 0, at = drafts.cellsOf(draft); column < count; column++, at += CELL_SIZE)
      if (!this.spreadCell(at, columns, column)) return undefined;
    return columns;
  }

  private spreadTable(records: RecordIndex, node: number, columns: Columns, prefix: string, depth: number): boolean {
    const draft = depth < DEEPEST && records.isTable(node) ? records.draftFor(node) : -1;
    if (draft < 0) return false;
    const shape = drafts.shapeOf(draft)!;
    const { numbers, prefixes } = columns.placesOf(shape, prefix);
    for (let index = 0, at = drafts.cellsOf(draft); index < numbers.length; index++, at += CELL_SIZE) {
      const column = numbers[index];
      if (column >= 0) {
        if (columns.kinds[column] !== CellKind.Absent || !this.spreadCell(at, columns, column)) return false;
        continue;
      }
      const held = heldIn(at);
      const inner = found.start;
      const hasCells = held instanceof RecordIndex && held.size(inner)! > 0;
      if (!hasCells || !this.spreadTable(held, inner, columns, prefixes[index], depth + 1)) return false;
    }
    return true;
  }

  /** It declines a table, which might need several columns. */
  private spreadCell(at: number, columns: Columns, column: number): boolean {
    if (bounds[at] === Cell.Part) {
      const records = recordsOfPart(at);
      return records instanceof IndexedRecords && records.spreadPart(bounds[at + 1], columns, column);
    }
    const held = heldIn(at) as true | Value;
    if (held === true) {
      columns.put(column, CellKind.Text, bounds[at]);
      return true;
    }
    if (typeof held === 'number' && isSmallCount(held)) {
      if (!keepText(putDigits(beginText(), held))) return false;
    } else if (held === NULL) found.end = found.start;
    else {
      const text = held instanceof Table ? undefined : this.textOf(held);
      if (text === undefined || !keepText(putText(beginText(), text))) return false;
    }
    columns.put(column, held === NULL ? CellKind.Null : CellKind.Text);
    return true;
  }
}
