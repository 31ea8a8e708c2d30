/** A two-way connection on one socket. What arrives while a write is blocked is kept, so neither side can deadlock. */
import { childCalls } from '../os/children';
import { close, descriptorCalls } from '../os/descriptors';
import { Fault } from '../os/fault';
import { exchange } from './exchange';
import { Input } from './input';

export class Channel {
  private readonly input: Input;
  private early = '';
  private writable = true;

  constructor(
    readonly fd: number,
    readonly name: string,
    beforeWait: () => void,
  ) {
    descriptorCalls().set_nonblocking(fd, 1);
    this.input = new Input(fd, name, beforeWait);
  }

  /** Whether a read would not block, waiting that long at most. */
  ready(milliseconds: number): boolean {
    return this.early !== '' || this.input.ready(milliseconds);
  }

  /** Up to `count` bytes; '' at the end. */
  read(count: number): string {
    if (this.early === '') return this.input.fill(count) ? this.input.take(count) : '';
    const text = this.early.slice(0, count);
    this.early = this.early.slice(count);
    return text;
  }

  write(chunks: Iterator<string>): void {
    if (!this.writable) throw new Fault(`writing to ${this.name} has been ended`);
    const done = (whole: boolean): void => {
      if (!whole) throw new Fault(`cannot write to ${this.name}: it has closed the connection`);
    };
    exchange({ fd: this.fd, chunks, done }, [{ fd: this.fd, receive: (chunk) => (this.early += chunk) }], false);
  }

  /** Returns 0 or a negative errno. */
  endWriting(): number {
    this.writable = false;
    return childCalls().shutdown_writing(this.fd);
  }

  close(): void {
    close(this.fd);
  }
}
