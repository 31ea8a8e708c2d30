/**
 * Where every form is just a column of a table, and no code comes before, the rows of a block are taken a column at a time.
 * These few short loops take a third as long as the compiled one, which is left with the rows that are unusual in any way.
 */
import { readSimple } from '../../../formats/numerals/number';
import type { RowBatch } from '../../../formats/records';
import { bytes, found } from '../../../text/spans/arena';
import { NULL, type Value } from '../../../values/values';
import type { RecordReader } from '../../record-reader';
import type { Collection, GroupKey, Groups } from './groups';

const SMALLEST_BATCH = 32;
const LARGEST_BATCH = 1024;
/** Where unusual rows are many, it tries ever more seldom. */
const LONGEST_PAUSE = 1024;

export class Blockwise {
  private readonly rowGroups = new Int32Array(LARGEST_BATCH);
  private readonly edges = new Int32Array(2 * LARGEST_BATCH);
  /** For each collection that takes numbers. */
  private readonly numbers: Value[][];
  private size = LARGEST_BATCH;
  private pause = 0;
  private turnsToWait = 0;

  /** `fields` are the names or numbers of the keys' columns, and then of the collections'. */
  constructor(
    private readonly groups: Groups,
    private readonly fields: readonly (string | number)[],
  ) {
    this.numbers = groups.collections.map(() => new Array<Value>(LARGEST_BATCH).fill(NULL));
  }

  takeFrom(reader: RecordReader): void {
    if (this.turnsToWait-- > 0) return;
    const before = reader.count;
    for (let taken; (taken = reader.source.takeRows?.(this.size, this.take) ?? 0) > 0;) reader.count += taken;
    const isWorthIt = reader.count > before + SMALLEST_BATCH;
    this.size = isWorthIt ? LARGEST_BATCH : 2 * SMALLEST_BATCH;
    this.turnsToWait = this.pause = isWorthIt ? 0 : Math.min(2 * this.pause + 1, LONGEST_PAUSE);
  }

  private readonly take = (batch: RowBatch, offered: number): number => {
    const { groups, rowGroups, numbers } = this;
    const { keys, collections } = groups;
    const columns = this.fields.map((field) => batch.positionOf(field));
    if (columns.includes(-1) || collections.some(({ collector }) => collector.mayFail)) return 0;
    const count = collections.reduce(
      (most, { statistic }, at) =>
        statistic.takes === 'cell' ? most : readNumbers(batch, most, columns[keys.length + at], numbers[at]),
      offered,
    );
    keys.forEach((key, at) => {
      if (key.distinct.isLarge) key.distinct.prefetch(this.edgesOf(batch, count, columns[at]), count);
      this.divide(batch, count, columns[at], key);
    });
    this.enter(count);
    collections.forEach((collection, at) => {
      if (collection.statistic.takes === 'cell') this.addCells(batch, count, columns[keys.length + at], collection);
      else addNumbers(collection, count, rowGroups, numbers[at]);
    });
    // The next row is unusual, so another batch would have none.
    this.size = count < offered ? 0 : this.size;
    return count;
  };

  private edgesOf({ cells, nodes }: RowBatch, count: number, column: number): Int32Array {
    const { edges } = this;
    for (let row = 0; row < count; row++) {
      const isSpan = cells.cellAt(nodes[row], column) === true;
      edges[2 * row] = isSpan ? found.start : 0;
      edges[2 * row + 1] = isSpan ? found.end : 0;
    }
    return edges;
  }

  private divide({ cells, nodes }: RowBatch, count: number, column: number, key: GroupKey): void {
    const { groups, rowGroups } = this;
    for (let row = 0; row < count; row++) {
      const cell = cells.cellAt(nodes[row], column);
      groups.current = rowGroups[row];
      if (cell === true) key.addSpan(found.start, found.end);
      else key.add(cell as Value);
      rowGroups[row] = groups.current;
    }
  }

  private enter(count: number): void {
    const { groups, rowGroups } = this;
    for (let row = 0; row < count; row++) {
      groups.current = rowGroups[row];
      groups.enter();
    }
  }

  private addCells({ cells, nodes }: RowBatch, count: number, column: number, collection: Collection): void {
    const { groups, rowGroups } = this;
    for (let row = 0; row < count; row++) {
      const cell = cells.cellAt(nodes[row], column);
      groups.current = rowGroups[row];
      if (cell === true) collection.addSpan(found.start, found.end);
      else collection.add(cell as Value);
    }
  }
}

/** Returns how many rows come before the first whose cell is neither empty nor a simple numeral. */
function readNumbers({ cells, nodes }: RowBatch, count: number, column: number, numbers: Value[]): number {
  for (let row = 0; row < count; row++) {
    if (cells.cellAt(nodes[row], column) !== true) return row;
    const number = found.start === found.end ? NULL : readSimple(bytes, found.start, found.end);
    if (number === undefined) return row;
    numbers[row] = number;
  }
  return count;
}

function addNumbers({ collector }: Collection, count: number, groups: Int32Array, numbers: readonly Value[]): void {
  collector.prefetch?.(groups, count);
  for (let row = 0; row < count; row++) if (numbers[row] !== NULL) collector.add(groups[row], numbers[row]);
}
