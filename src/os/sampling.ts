/** Charges time to numbered slots, by sampling which one is current. */
import { addon, orFault } from './addon';

interface Calls {
  start_sampling(current: Int32Array, totals: Float64Array): number;
}

export const SLOT_COUNT = 1 << 18;

/** Its one element is the slot that is being charged. */
export const currentSlot = new Int32Array(new ArrayBuffer(4));
let totals: Float64Array;

/** For what runs in the middle of a wait, since the rest of the wait is not its doing. */
export function keepingSlot(action: () => void): void {
  const slot = currentSlot[0];
  action();
  currentSlot[0] = slot;
}

export function startSampling(): void {
  totals = new Float64Array(2 * SLOT_COUNT);
  orFault(addon<Calls>().start_sampling(currentSlot, totals), 'cannot start the profiler');
}

/** In seconds. Waiting is all the time in which the process was not running. */
export function timeIn(slot: number): { work: number; waiting: number } {
  const work = totals[2 * slot];
  return { work, waiting: Math.max(0, totals[2 * slot + 1] - work) };
}
