/**
 * Brings the coming elements of a list into the processor's cache.
 *
 * The elements of a sorted list lie all over the heap, and a loop with a long body waits for each in turn. In a tight
 * loop those waits overlap. JavaScript has no prefetch instruction, so the elements are really read.
 * Without this, sorting 100 MB of rows and printing them takes 1.3 times as long.
 */
import { type List, Pair, type Value } from './values';

/** A shorter list is likely to be in the cache already. */
const FIRST_STEP = 16_384;
const BATCH = 32;

/** What was read is stored, or V8 would leave the reading out. */
const sink = { seen: 0 };

/** Of a row, reads the second element. It is the value of a (key value), and the rest is likely to lie near it. */
function readBatch(items: List): void {
  let seen = 0;
  for (let rest = items, count = 0; rest !== null && count < BATCH; rest = rest.cdr, count++) {
    const value = rest.car instanceof Pair ? (rest.car.cdr ?? rest.car).car : rest.car;
    if (typeof value === 'string') seen++;
  }
  sink.seen = seen;
}

/** The first element, for a loop that has taken `steps` and will go on to the others. */
export function visit(items: Pair, steps: number): Value {
  if (steps >= FIRST_STEP && steps % BATCH === 0) readBatch(items);
  return items.car;
}
