/**
 * Lines that were entered earlier. The file is a stored format: an entry to a line, oldest first, with the byte 0x1F for
 * a line break inside an entry. That byte cannot be typed, so any text file is a history and no backslash is special.
 */
import { fstatSync } from 'node:fs';
import { AtomicFile } from '../../io/atomic-file';
import { identityOf } from '../../io/file-identity';
import { Input } from '../../io/input';
import { describeFailure } from '../../os/addon';
import { FILE } from '../../os/constants';
import { close, descriptorCalls, isRegularFile, LOCK, open, retrying, SEEK, writeAll } from '../../os/descriptors';
import { Fault } from '../../os/fault';

const LINE_BREAK = '\x1f';
const PRIVATE = 0o600;
/** Only this much of the end of a file is read. */
const MOST_BYTES = 4 * 1024 * 1024;

const stored = (entry: string): string => `${entry.replaceAll('\n', LINE_BREAK)}\n`;

/** Another session may replace the file while this one waits for the lock. */
function openLocked(path: string, flags: number): number {
  for (;;) {
    const fd = open(path, flags | FILE.O_RDWR | FILE.O_APPEND | FILE.O_NONBLOCK, PRIVATE);
    if (fd < 0) return fd;
    retrying(() => descriptorCalls().flock(fd, LOCK.EXCLUSIVE));
    if (identityOf(fd) === identityOf(path)) return fd;
    close(fd);
  }
}

export class History {
  entries: string[] = [];

  constructor(private readonly limit: number) {}

  add(entry: string): void {
    if (entry.trim() !== '' && entry !== this.entries.at(-1))
      this.entries = [...this.entries, entry].slice(-this.limit);
  }

  /** Replaces the entries. Returns how many there are, or why the file could not be read. */
  load(path: string): number | string {
    const fd = open(path, FILE.O_RDONLY | FILE.O_NONBLOCK);
    if (fd < 0) return describeFailure(fd);
    const { size } = fstatSync(fd);
    const input = new Input(fd, path);
    if (size > MOST_BYTES) descriptorCalls().lseek(fd, -MOST_BYTES, SEEK.END);
    let text = '';
    while (text.length < MOST_BYTES && input.ready(0) && input.fill()) text += input.take(input.buffered);
    close(fd);
    if (input.failure) return input.failure;
    const lines = text.split(/\r?\n/).slice(size > MOST_BYTES ? 1 : 0);
    const usable = lines.filter((line) => line !== '' && !line.includes('\0'));
    this.entries = usable.slice(-this.limit).map((line) => line.replaceAll(LINE_BREAK, '\n'));
    return this.entries.length;
  }

  /** Returns how many entries were written, or why they could not be. */
  save(path: string): number | string {
    const file = AtomicFile.open(path, { mode: PRIVATE });
    if (typeof file === 'number') return describeFailure(file);
    try {
      file.output.write(this.entries.map(stored).join(''));
      file.commit();
      return this.entries.length;
    } catch (error) {
      if (error instanceof Fault) return error.message;
      throw error;
    } finally {
      file.abandon();
    }
  }

  /** As `load`, and it drops from the file what is too old to be loaded. */
  loadAndTrim(path: string): void {
    const fd = openLocked(path, 0);
    this.load(path);
    if (fd < 0) return;
    const size = this.entries.reduce((sum, entry) => sum + entry.length + 1, 0);
    const isFull = this.entries.length === this.limit || fstatSync(fd).size > MOST_BYTES;
    if (isFull && isRegularFile(fd) && fstatSync(fd).size > size) this.save(path);
    close(fd);
  }

  /** Adds one entry to the file at once, so that sessions side by side lose nothing. A failure is not worth a message. */
  static append(path: string, entry: string): void {
    const fd = openLocked(path, FILE.O_CREAT);
    if (fd < 0) return;
    const cutShort = descriptorCalls().lseek(fd, -1, SEEK.END) >= 0 && new Input(fd, path).readByte() !== 10;
    writeAll(fd, Buffer.from((cutShort ? '\n' : '') + stored(entry), 'latin1'));
    close(fd);
  }
}
