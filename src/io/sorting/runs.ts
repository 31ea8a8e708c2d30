/** Sorted runs of entries in one temporary file, which has no name, and the merging of them. */
import { describeFailure } from '../../os/addon';
import { close, descriptorCalls, retrying, writeAll } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { allocateArea, type Area, copyBytes, sizeOf } from '../../text/bytes';
import { temporaryFile } from '../rereading';
import { type Batch, compareEntries, endAt, Gatherer, HEADER, SPARE } from './entries';

const LEAST_READ = 4 * 1024;
const MOST_READ = 256 * 1024;
const BATCH_SIZE = 256 * 1024;

function checked(result: number, action: 'read' | 'write'): number {
  if (result >= 0) return result;
  const fix = 'TMPDIR names the folder for it, which is /var/tmp by default';
  throw new Fault(`cannot ${action} the temporary file of a sort: ${describeFailure(result)}; ${fix}`);
}

/** At one entry of a run. */
class Cursor {
  store: Area;
  entry = 0;
  end = 0;
  private filled = 0;

  /** `next` and `last` are offsets in the file. */
  constructor(
    private readonly fd: number,
    private next: number,
    private readonly last: number,
    readonly rank: number,
    size: number,
  ) {
    this.store = allocateArea(size);
  }

  /** False after the last. */
  advance(): boolean {
    this.entry = this.end;
    if (this.entry === this.filled && this.next === this.last) return false;
    if (this.entry + HEADER > this.filled) this.read(HEADER);
    const length = endAt(this.store.view, this.entry) - this.entry;
    if (this.entry + length > this.filled) this.read(length);
    this.end = this.entry + length;
    return true;
  }

  isBefore({ store, entry, rank }: Cursor): boolean {
    return (compareEntries(this.store.view, this.entry, store.view, entry) || this.rank - rank) < 0;
  }

  private read(least: number): void {
    const old = this.store.bytes;
    if (least > sizeOf(this.store)) this.store = allocateArea(least);
    const { store } = this;
    this.filled = old.copy(store.bytes, 0, this.entry, this.filled);
    for (this.entry = 0; this.filled < least;) {
      const length = Math.min(sizeOf(store) - this.filled, this.last - this.next);
      const count = retrying(() => descriptorCalls().pread(this.fd, store.bytes, this.filled, length, this.next));
      if (checked(count, 'read') === 0) throw new Fault('the temporary file of a sort has been cut short');
      this.filled += count;
      this.next += count;
    }
  }
}

/** Moves the first of a heap down to its place. */
function sink(heap: Cursor[]): void {
  const [moved] = heap;
  let at = 0;
  for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].isBefore(heap[child])) child++;
    if (moved.isBefore(heap[child])) break;
    heap[at] = heap[child];
  }
  heap[at] = moved;
}

export class Runs {
  private readonly fd = temporaryFile();
  /** Where each run starts, and where the last ends. */
  private readonly bounds = [0];

  add(run: Batch): void {
    let end = this.bounds.at(-1)!;
    const gatherer = new Gatherer((bytes, length) => {
      checked(writeAll(this.fd, bytes, length), 'write');
      end += length;
    });
    gatherer.addWhole(run);
    gatherer.flush();
    this.bounds.push(end);
  }

  /** Gives the first `limit` entries in order. Of those with one key, the ones from an earlier run come first. */
  merge(limit: number, memory: number, take: (batch: Batch) => void): void {
    const { fd, bounds } = this;
    const size = Math.max(LEAST_READ, Math.min(MOST_READ, Math.floor(memory / 4 / bounds.length)));
    const cursors = bounds.slice(1).map((end, rank) => new Cursor(fd, bounds[rank], end, rank, size));
    const heap = cursors.filter((each) => each.advance()).sort((one, other) => (one.isBefore(other) ? -1 : 1));
    const offsets = new Int32Array(BATCH_SIZE / HEADER + 1);
    let store = allocateArea(2 * BATCH_SIZE + SPARE);
    let [used, count] = [0, 0];
    while (heap.length > 0 && limit-- > 0) {
      const first = heap[0];
      const room = used + first.end - first.entry + SPARE;
      if (room > sizeOf(store)) copyBytes(store, 0, used, (store = allocateArea(room)), 0);
      offsets[count++] = used;
      used = copyBytes(first.store, first.entry, first.end, store, used);
      if (!first.advance()) heap.copyWithin(0, -1).pop();
      if (heap.length > 0) sink(heap);
      if (used < BATCH_SIZE) continue;
      take({ store, offsets: offsets.subarray(0, count) });
      used = count = 0;
    }
    take({ store, offsets: offsets.subarray(0, count) });
  }

  close(): void {
    close(this.fd);
  }
}
