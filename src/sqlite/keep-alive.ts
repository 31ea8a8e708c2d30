/**
 * Works around a fault in Node 24: an addon's object aborts the process if it is collected at an allocation in
 * JavaScript, where no context is current. So the driver's objects are held until they are done with, and are then let
 * go in batches, to a collection that is started on purpose.
 */
import { runInNewContext } from 'node:vm';

const AFFECTED = parseInt(process.versions.node, 10) >= 24;
/** A collection takes time in proportion to the heap, so a larger heap gets larger batches. */
const SMALLEST_BATCH = 5000;
const HEAP_BYTES_PER_OBJECT = 4096;

const inUse = new Set<object>();
let finished: object[] = [];
let batch = SMALLEST_BATCH;
let collect: (() => void) | undefined;

const v8 = (): typeof import('node:v8') => require('node:v8');

function collector(): () => void {
  const { setFlagsFromString } = v8();
  setFlagsFromString('--expose-gc');
  const gc = runInNewContext('gc');
  setFlagsFromString('--no-expose-gc');
  return gc;
}

export function keepAlive<Wrapped extends object>(wrapped: Wrapped): Wrapped {
  if (!AFFECTED) return wrapped;
  // Here, and not in `letGo`, whose caller still has the last object in hand.
  if (finished.length >= batch) {
    collect ??= collector();
    finished = [];
    collect();
    batch = SMALLEST_BATCH + v8().getHeapStatistics().used_heap_size / HEAP_BYTES_PER_OBJECT;
  }
  inUse.add(wrapped);
  return wrapped;
}

/** The caller must drop every reference that it has. */
export function letGo(wrapped: object | undefined): void {
  if (wrapped && inUse.delete(wrapped)) finished.push(wrapped);
}
