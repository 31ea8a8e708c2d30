/** Shows on a terminal how far a large file has been read, once the work has been silent for a while. */
import { fstatSync } from 'node:fs';
import type { Input } from '../io/input';
import type { Output } from '../io/output';
import { descriptorCalls, SEEK } from '../os/descriptors';
import { now } from '../os/waiting';
import { visible } from '../syntax/printer';
import { terminal } from '../terminal/terminal';

const FIRST_AFTER = 1500;
const THEN_EVERY = 250;
const MB = 1024 * 1024;
const ERASE_LINE = '\x1b[K';

export class Progress {
  private due = now() + FIRST_AFTER;
  private file: { readonly name: string; readonly size: number } | undefined = undefined;

  private constructor(private readonly stderr: Output) {}

  /** Only when the results are not on show themselves, and stderr is a terminal. */
  static ifWanted(stderr: Output, inPlace: boolean): Progress | undefined {
    return stderr.isTerminal && (inPlace || fstatSync(1).isFile()) ? new Progress(stderr) : undefined;
  }

  watch(input: Input): void {
    const status = fstatSync(input.fd);
    this.file = status.isFile() && status.size > 0 ? { name: input.name, size: status.size } : undefined;
    input.onRead = () => now() >= this.due && this.update(descriptorCalls().lseek(input.fd, 0, SEEK.CUR));
  }

  /** `done` is an offset in the file that it watches. */
  update(done: number): void {
    if (now() < this.due || !this.file) return;
    const { name, size } = this.file;
    const figures = `: ${Math.min(100, Math.floor((100 * done) / size))}% of ${Math.ceil(size / MB)} MB`;
    const room = Math.max(1, terminal.size().columns - figures.length - 1);
    this.stderr.writeControl(`${visible(name).slice(-room)}${figures}\r`);
    this.stderr.flush();
    // Left unflushed, this goes out ahead of whatever comes next: new figures, a warning, or `clear`.
    this.stderr.writeControl(ERASE_LINE);
    this.due = now() + THEN_EVERY;
  }

  clear(): void {
    this.stderr.flush();
  }
}
