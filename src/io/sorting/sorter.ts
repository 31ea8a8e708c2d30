/** Sorts entries stably, in bounded memory. What does not fit goes to a temporary file, in sorted runs. */
import { Fault } from '../../os/fault';
import { preferHugePages } from '../../os/memory';
import { allocateArea, type Area, copyBytes, copyText, sizeOf } from '../../text/bytes';
import { type Batch, bodyAt, compareEntries, endAt, Gatherer, HEADER, MARK, SPARE } from './entries';
import { sortEntries } from './radix';
import { Runs } from './runs';

const MB = 1024 * 1024;
/** Tests make it tiny, so that small inputs spill. */
const MEMORY =
  Number(process.env.MUNGER_SORT_MEMORY) || Math.min(256 * MB, (process.constrainedMemory() || Infinity) / 4);
/** Offsets are 32-bit integers. */
const LARGEST_STORE = 2 ** 31 - MB;
/** While it is sorted, an entry has a place in four arrays. */
const BYTES_PER_ENTRY = 16;
/** With a limit, so many entries more are taken before the surplus is dropped. */
const SURPLUS = 2000;

export class Sorter {
  private store = allocateArea(0);
  private used = 0;
  private offsets = new Int32Array(0);
  private count = 0;
  private runs: Runs | undefined = undefined;
  /** A copy of an entry that at least `limit` others do not come after. */
  bound: DataView | undefined = undefined;

  /** Only the first `limit` entries are wanted. */
  constructor(
    private readonly limit: number,
    private readonly memory = MEMORY,
  ) {}

  /** Those in memory, as `addAll` takes them. */
  get entries(): Uint8Array {
    if (this.count > this.limit) this.dropSurplus();
    return this.store.bytes.subarray(0, this.used);
  }

  /** For the start of an entry: its header and its key. */
  wants({ view }: Area): boolean {
    return this.bound === undefined || compareEntries(view, 0, this.bound, 0) < 0;
  }

  /** Starts an entry with that. Its body is added in pieces, and `end` must follow. */
  begin(start: Area): void {
    this.noteEntry(this.used);
    this.addBytes(start, 0, bodyAt(start.view, 0));
  }

  addBytes(source: Area, start: number, end: number): void {
    this.used = copyBytes(source, start, end, this.reserve(end - start), this.used);
  }

  addText(text: string): void {
    this.used = copyText(text, this.reserve(text.length).bytes, this.used);
  }

  end(isMarked: boolean): void {
    const { view } = this.store;
    const entry = this.offsets[this.count - 1];
    view.setInt32(entry + 4, this.used - bodyAt(view, entry), true);
    if (isMarked) view.setInt32(entry, view.getInt32(entry, true) | MARK, true);
    this.makeRoom();
  }

  addAll(entries: Uint8Array): void {
    const { bytes, view } = this.reserve(entries.length);
    bytes.set(entries, this.used);
    for (const end = this.used + entries.length; this.used < end; this.used = endAt(view, this.used))
      this.noteEntry(this.used);
    this.makeRoom();
  }

  /** Forgets the entries in memory, but not what they have shown to be unwanted. */
  clear(): void {
    this.used = this.count = 0;
  }

  /** Gives the entries in order. It can do so only once. */
  drain(take: (batch: Batch) => void): void {
    if (!this.runs) return take(this.sorted());
    this.spill();
    this.store = allocateArea(0);
    try {
      this.runs.merge(this.limit, this.memory, take);
    } finally {
      this.runs.close();
    }
  }

  private noteEntry(offset: number): void {
    if (this.count === this.offsets.length) {
      const old = this.offsets;
      (this.offsets = new Int32Array(4 * old.length + 1024)).set(old);
    }
    this.offsets[this.count++] = offset;
  }

  private reserve(length: number): Area {
    if (this.used + length + SPARE > sizeOf(this.store)) this.grow(this.used + length + SPARE);
    return this.store;
  }

  /** Pages that are never written cost nothing, so it grows in few steps. */
  private grow(least: number): void {
    if (least > LARGEST_STORE) throw new Fault('a record is too large to be sorted');
    const old = this.store;
    const size =
      least < MB ? 2 * MB : least < this.memory && this.memory < Infinity ? this.memory + 32 * MB : 2 * least;
    this.store = allocateArea(4 * Math.ceil(Math.min(size, LARGEST_STORE) / 4));
    preferHugePages(new Int32Array(this.store.bytes.buffer as ArrayBuffer));
    copyBytes(old, 0, this.used, this.store, 0);
  }

  private makeRoom(): void {
    if (this.count > 2 * this.limit + (this.bound ? SURPLUS : 0)) this.dropSurplus();
    if (this.used + BYTES_PER_ENTRY * this.count > this.memory) this.spill();
  }

  private sorted(): Batch {
    const { store } = this;
    const offsets = this.offsets.subarray(0, this.count);
    sortEntries(store.view, offsets);
    return { store, offsets: offsets.subarray(0, this.limit) };
  }

  private spill(): void {
    (this.runs ??= new Runs()).add(this.sorted());
    this.clear();
  }

  private dropSurplus(): void {
    const kept = this.sorted();
    const { bytes, view } = this.store;
    const last = kept.offsets[this.limit - 1];
    if (last !== undefined)
      this.bound = new DataView(new Uint8Array(bytes.subarray(last, bodyAt(view, last) + HEADER)).buffer);
    const chunks: Buffer[] = [];
    const gatherer = new Gatherer((chunk, length) => chunks.push(Buffer.from(chunk.subarray(0, length))));
    gatherer.addWhole(kept);
    gatherer.flush();
    this.clear();
    this.addAll(Buffer.concat(chunks));
  }
}
