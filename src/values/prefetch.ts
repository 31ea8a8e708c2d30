/**
 * Brings the coming elements of a list into the processor's cache.
 *
 * The elements of a sorted list lie all over the heap, and a loop with a long body waits for each in turn. In a tight
 * loop those waits overlap. JavaScript has no prefetch instruction, so the elements are really read.
 */
import { type List, Pair, type Value } from './values';

/** A shorter list is likely to be in the cache already. */
const FIRST_STEP = 16_384;
const BATCH = 32;
/** How many elements of a row are read. */
const ROW_WIDTH = 4;
/** Reading a byte of a concatenation copies all of it. */
const LONGEST_TEXT = 256;

/** What was read is stored, or V8 would leave the reading out. */
const sink = { seen: 0 };

const firstByte = (value: Value): number =>
  typeof value === 'string' && value.length > 0 && value.length <= LONGEST_TEXT ? value.charCodeAt(0) : 0;

function readBatch(items: List): void {
  let seen = 0;
  // The first pass is the tightest, so it has the most reads under way at once.
  for (let rest = items, count = 0; rest !== null && count < BATCH; rest = rest.cdr, count++)
    if (rest.car instanceof Pair && rest.car.cdr !== null && typeof rest.car.cdr.car === 'string') seen++;
  for (let rest = items, count = 0; rest !== null && count < BATCH; rest = rest.cdr, count++) {
    if (rest.car instanceof Pair)
      for (let row: List = rest.car, at = 0; row !== null && at < ROW_WIDTH; row = row.cdr, at++)
        seen ^= firstByte(row.car);
    else seen ^= firstByte(rest.car);
  }
  sink.seen = seen;
}

/** The first element, for a loop that has taken `steps` and will go on to the others. */
export function visit(items: Pair, steps: number): Value {
  if (steps >= FIRST_STEP && steps % BATCH === 0) readBatch(items);
  return items.car;
}
