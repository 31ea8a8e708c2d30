/**
 * Where every form is just a column, and no code comes before, the rows of a block are taken a column at a time, mostly by
 * kernels. That takes half as long as the compiled loop, which is left with the rows that are unusual in any way.
 */
import type { RowBatch } from '../../../formats/records';
import type { RecordReader } from '../../record-reader';
import { CellColumn, LARGEST_BATCH } from '../statistics/cell-column';
import type { Groups } from './groups';

const SMALLEST_BATCH = 32;
/** Where unusual rows are many, it tries ever more seldom. */
const LONGEST_PAUSE = 1024;

export class Blockwise {
  private readonly rowGroups = new Int32Array(LARGEST_BATCH);
  private readonly columns: readonly CellColumn[];
  private size = LARGEST_BATCH;
  private pause = 0;
  private turnsToWait = 0;

  /** `fields` are the names or numbers of the keys' columns, and then of the collections'. */
  constructor(
    private readonly groups: Groups,
    private readonly fields: readonly (string | number)[],
  ) {
    this.columns = fields.map(() => new CellColumn());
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
    const { groups, rowGroups, columns, fields } = this;
    const { keys, collections } = groups;
    let count = collections.some(({ collector }) => collector.mayFail) ? 0 : offered;
    for (let at = 0; at < fields.length; at++) {
      count = batch.findCells(fields[at], count, columns[at].edges);
      if (at >= keys.length && collections[at - keys.length].statistic.takes !== 'cell')
        count = columns[at].readNumbers(count);
    }
    for (let at = 0; at < keys.length; at++) keys[at].addColumn(columns[at], count, rowGroups);
    groups.enterAll(rowGroups, count);
    for (let at = 0; at < collections.length; at++)
      collections[at].addColumn(columns[keys.length + at], count, rowGroups);
    // After a short batch comes an unusual row.
    this.size = count < offered ? 0 : LARGEST_BATCH;
    return count;
  };
}
