/** Passes JSON on to the output, but holds it while the type of a column is open. What is long waits in a file. */
import { inputFrom, PATIENCE_MILLISECONDS, temporaryFile } from '../../io/rereading';
import { orFault } from '../../os/addon';
import { close, POLL, waitFor, writeAll } from '../../os/descriptors';
import { type Destination, SAMPLE_RECORDS } from '../records';
import type { Typing } from './typing';

const MOST_IN_MEMORY = 4 * 1024 * 1024;

export class HeldOutput {
  private records = 0;
  private text = '';
  private file = -1;

  constructor(
    private readonly destination: Destination,
    private readonly typing: Typing,
  ) {}

  add(text: string): void {
    const { destination, typing } = this;
    if (this.records++ === 0)
      destination.output.beforeWait = (fd) => waitFor(fd, POLL.IN, PATIENCE_MILLISECONDS) || this.release();
    this.text += text;
    if (this.records === SAMPLE_RECORDS && typing.settle(destination.around.isStreaming)) this.release();
    else if (this.text.length > MOST_IN_MEMORY) this.spill();
  }

  release(): void {
    const { typing, file, text } = this;
    const { output } = this.destination;
    if (this.records === 0) return;
    [this.records, this.text, this.file, output.beforeWait] = [0, '', -1, undefined];
    typing.settle(true);
    if (file >= 0) {
      const spilt = inputFrom(file, 0, 'a temporary file');
      for (let line; (line = spilt.readLine()) !== '';) output.write(typing.filled(line));
      close(file);
    }
    output.write(typing.filled(text));
  }

  private spill(): void {
    if (this.file < 0) this.file = temporaryFile();
    orFault(writeAll(this.file, Buffer.from(this.text, 'latin1')), 'cannot write a temporary file');
    this.text = '';
  }
}
