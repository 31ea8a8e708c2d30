/** Shows on a terminal how far a large file has been read, once the work has been silent for a while. */
import { fstatSync } from 'node:fs';
import type { Input } from '../../io/input';
import { terminal } from '../../io/terminal';
import { isTerminal, now, writeAll } from '../../os/descriptors';
import { visible } from '../../syntax/printer';

const FIRST_AFTER = 1500;
const THEN_EVERY = 250;
const MB = 1024 * 1024;
const STDERR = 2;

export class Progress {
  private due = now() + FIRST_AFTER;
  private shown = false;

  /** Only when the results are not on show themselves, and stderr is a terminal. */
  static ifWanted(inPlace: boolean): Progress | undefined {
    return isTerminal(STDERR) && (inPlace || fstatSync(1).isFile()) ? new Progress() : undefined;
  }

  /** Must come before any decoder, so that it counts the file's own bytes. */
  watch(input: Input): void {
    const status = fstatSync(input.fd);
    const { source, name } = input;
    if (!status.isFile() || status.size === 0) return;
    let done = 0;
    input.source = (bytes, offset, length) => {
      if (now() >= this.due) this.show(name, done, status.size);
      const count = source(bytes, offset, length);
      done += count;
      return count;
    };
  }

  show(name: string, done: number, size: number): void {
    const figures = `: ${Math.min(100, Math.floor((100 * done) / size))}% of ${Math.ceil(size / MB)} MB`;
    const room = Math.max(1, terminal.size().columns - figures.length - 1);
    this.write(visible(name).slice(-room) + figures);
    this.shown = true;
    this.due = now() + THEN_EVERY;
  }

  clear(): void {
    if (this.shown) this.write('');
    this.shown = false;
  }

  private write(text: string): void {
    writeAll(STDERR, Buffer.from(`\r${text}\x1b[K\r`, 'latin1'));
  }
}
