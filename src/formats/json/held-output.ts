/** Passes JSON on to the output, but holds it while the type of a column is open. What is long waits in a file. */
import { inputFrom, PATIENCE_MILLISECONDS, temporaryFile } from '../../io/rereading';
import { orFault } from '../../os/addon';
import { close, writeAll } from '../../os/descriptors';
import { POLL, waitFor } from '../../os/waiting';
import { allocateBytes } from '../../text/bytes';
import { SAMPLE_RECORDS, type WriterTarget } from '../records';
import type { Typing } from './typing';

const CHUNK_SIZE = 32 * 1024;
const MOST_CHUNKS_IN_MEMORY = 200;

export class HeldOutput {
  private records = 0;
  /** What is held, oldest first: chunks in a file, with their lengths, chunks in memory, and text. */
  private file = -1;
  private spilt: number[] = [];
  private chunks: Buffer[] = [];
  private text = '';

  constructor(
    private readonly destination: WriterTarget,
    private readonly typing: Typing,
  ) {}

  add(text: string): void {
    const { destination, typing } = this;
    if (this.records++ === 0)
      destination.output.outermost.beforeWait = (fd) => waitFor(fd, POLL.IN, PATIENCE_MILLISECONDS) || this.release();
    this.text += text;
    if (this.records === SAMPLE_RECORDS && typing.settle(destination.around.isStreaming)) this.release();
    else if (this.text.length > CHUNK_SIZE) this.endChunk();
  }

  release(): void {
    const { typing, file, spilt, chunks, text } = this;
    const { output } = this.destination;
    if (this.records === 0) return;
    Object.assign(this, { records: 0, file: -1, spilt: [], chunks: [], text: '' });
    output.outermost.beforeWait = undefined;
    typing.settle(true);
    const input = inputFrom(file, 0, 'a temporary file');
    for (const length of spilt) {
      const chunk = allocateBytes(length);
      for (let at = 0; at < length;) at += input.source(chunk, at, length - at) || length;
      output.write(typing.filled(chunk));
    }
    if (file >= 0) close(file);
    for (const chunk of [...chunks, Buffer.from(text, 'latin1')]) output.write(typing.filled(chunk));
  }

  private endChunk(): void {
    const chunk = Buffer.from(this.text, 'latin1');
    this.text = '';
    if (this.file < 0 && this.chunks.length < MOST_CHUNKS_IN_MEMORY) return void this.chunks.push(chunk);
    if (this.file < 0) this.file = temporaryFile();
    for (const each of [...this.chunks.splice(0), chunk]) {
      orFault(writeAll(this.file, each), 'cannot write a temporary file');
      this.spilt.push(each.length);
    }
  }
}
