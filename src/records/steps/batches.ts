/**
 * Where a step wants just some columns, and no code comes before it, it takes the rows of a block a column at a time, mostly by
 * kernels. That takes half as long as the compiled loop, which is left with the rows that are unusual in any way.
 */
import type { RowBatch } from '../../formats/records';
import { primitive } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import type { Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import type { RecordReader } from '../record-reader';
import { LARGEST_BATCH } from './cell-column';
import { Forms, OF_STEP } from './step';

const SMALLEST_BATCH = 32;
/** Where unusual rows are many, it tries ever more seldom. */
const LONGEST_PAUSE = 1024;

/** Deals with some of the first rows of a batch, and returns how many. */
type Take = (batch: RowBatch, count: number) => number;

class Batches {
  private size = LARGEST_BATCH;
  private pause = 0;
  private turnsToWait = 0;

  constructor(private readonly takeSome: Take) {}

  takeFrom(reader: RecordReader): void {
    if (this.turnsToWait-- > 0) return;
    const before = reader.count;
    for (let taken; (taken = reader.source.takeRows?.(this.size, this.take) ?? 0) > 0;) reader.count += taken;
    const isWorthIt = reader.count > before + SMALLEST_BATCH;
    // Looking at rows that are then not taken must cost no more than taking the others has.
    this.size ||= Math.min(Math.max(reader.count - before, 2 * SMALLEST_BATCH), LARGEST_BATCH);
    this.turnsToWait = this.pause = isWorthIt ? 0 : Math.min(2 * this.pause + 1, LONGEST_PAUSE);
  }

  private readonly take: Take = (batch, offered) => {
    const count = this.takeSome(batch, offered);
    // After a short batch comes an unusual row.
    this.size = count < offered ? 0 : Math.min(2 * this.size, LARGEST_BATCH);
    return count;
  };
}

/** The form that ends a record's turn, and offers `take` the rows after it. */
export function takingBatches(vm: Interpreter, take: Take): Value {
  if (!vm.optimizes || vm.nullTexts.length > 0) return null;
  const batches = new Batches(take);
  const { loop } = vm.state(RecordContexts);
  return new Forms(vm).call(primitive('take_rows -> int', '', () => (batches.takeFrom(loop.reader!), 1), OF_STEP));
}
