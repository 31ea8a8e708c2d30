/**
 * Any number of files that lines are added to, with a fixed amount of memory and a share of the descriptors.
 *
 * A file's lines wait in a *plot* of one buffer. A plot starts small and is exchanged for a larger one as it fills. When
 * the buffer has no more, every file is written. A file that has lost its descriptor is opened again only then. Each
 * write is of whole lines and appends, so forks that share a file do not cut each other's lines.
 */
import { orFault } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { close, descriptorCalls, open, writeAll } from '../os/descriptors';
import { allocateArea, type Area, copyBytes, copyText } from '../text/bytes';

const BUFFER_SIZE = 8 * 1024 * 1024;
const SMALLEST_PLOT = 128;
const LARGEST_PLOT = 32 * 1024;
/** For the newline, and for copies by whole words, which run past their end. */
const SPARE = 8;
const MOST_OPEN = 256;
const NEWLINE = 10;

export class PooledFile {
  /** Its plot, and how far that is filled. All are 0 if it has none. */
  start = 0;
  filled = 0;
  end = 0;

  /** `path` is absolute, for opening it again. Without one, as for a pipe, it keeps its descriptor. */
  constructor(
    readonly name: string,
    readonly path: string | undefined,
    public fd: number,
  ) {}
}

/** Does all of the work, and then throws the first failure. */
function despiteFailures<Item>(items: readonly Item[], work: (item: Item) => void): void {
  const failures: unknown[] = [];
  for (const item of items) {
    try {
      work(item);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

export class FilePool {
  private readonly area = allocateArea(BUFFER_SIZE);
  private used = 0;
  private plotted: PooledFile[] = [];
  /** The open files that could be opened again, oldest first. */
  private readonly closable = new Set<PooledFile>();
  private readonly mostOpen = Math.min(MOST_OPEN, Math.ceil(descriptorCalls().descriptor_limit() / 4));

  /** Opens a file to append to it, if need be at the cost of others. */
  open(path: string, flags: number): number {
    for (;;) {
      const fd = open(path, flags | FILE.O_WRONLY | FILE.O_APPEND | FILE.O_NOCTTY);
      if ((fd !== -ERRNO.EMFILE && fd !== -ERRNO.ENFILE) || this.closable.size === 0) return fd;
      this.closeAll();
    }
  }

  /** Takes charge of a file that has just been opened. */
  admit(file: PooledFile): void {
    if (file.path === undefined) return;
    this.closable.add(file);
    if (this.closable.size > this.mostOpen) this.close(this.closable.values().next().value!);
  }

  addLine(file: PooledFile, text: string): void {
    if (!this.hasRoom(file, text.length)) return this.write(file, Buffer.from(`${text}\n`, 'latin1'));
    this.endLine(file, copyText(text, this.area.bytes, file.filled));
  }

  addLineFrom(file: PooledFile, source: Area, start: number, end: number): void {
    if (!this.hasRoom(file, end - start)) return this.addLine(file, source.bytes.latin1Slice(start, end));
    this.endLine(file, copyBytes(source, start, end, this.area, file.filled));
  }

  flush(): void {
    const { plotted } = this;
    if (plotted.length === 0) return;
    this.plotted = [];
    this.used = 0;
    despiteFailures(plotted, (file) => {
      try {
        this.writePlot(file);
      } finally {
        file.start = file.filled = file.end = 0;
      }
    });
  }

  /** What it holds stays to be written. */
  close(file: PooledFile): void {
    const { fd } = file;
    file.fd = -1;
    this.closable.delete(file);
    if (fd >= 0) orFault(close(fd), `cannot write to ${file.name}`);
  }

  closeAll(files: readonly PooledFile[] = [...this.closable]): void {
    despiteFailures(files, (file) => this.close(file));
  }

  private endLine(file: PooledFile, at: number): void {
    this.area.bytes[at] = NEWLINE;
    file.filled = at + 1;
  }

  private hasRoom(file: PooledFile, length: number): boolean {
    return file.filled + length + SPARE <= file.end || this.makeRoom(file, length + SPARE);
  }

  /** False, with the file's earlier lines written, if no plot is large enough. */
  private makeRoom(file: PooledFile, room: number): boolean {
    if (file.filled - file.start + room > LARGEST_PLOT) this.writePlot(file);
    if (room > LARGEST_PLOT) return false;
    if (file.filled + room <= file.end) return true;
    let size = SMALLEST_PLOT;
    while (size < file.filled - file.start + room) size *= 2;
    if (this.used + size > BUFFER_SIZE) this.flush();
    if (file.end === 0) this.plotted.push(file);
    file.filled = copyBytes(this.area, file.start, file.filled, this.area, this.used);
    file.start = this.used;
    file.end = this.used += size;
    return true;
  }

  /** What cannot be written is dropped, so that one failure is reported once. */
  private writePlot(file: PooledFile): void {
    const { start, filled } = file;
    file.filled = start;
    if (filled > start) this.write(file, this.area.bytes.subarray(start, filled));
  }

  private write(file: PooledFile, bytes: Uint8Array): void {
    const what = `cannot write to ${file.name}`;
    const wasClosed = file.fd < 0;
    // Something else may have its name by now, and opening a FIFO must not wait.
    if (wasClosed) file.fd = orFault(this.open(file.path!, FILE.O_NONBLOCK), what);
    const result = writeAll(file.fd, bytes);
    if (wasClosed) this.admit(file);
    orFault(result, what);
  }
}
