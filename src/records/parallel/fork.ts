/** A fork that works for its parent, and the messages between the two. */
import { deserialize, serialize } from 'node:v8';
import { orFault } from '../../os/addon';
import { childCalls, type Ending, makePipe, waitForChild } from '../../os/children';
import { SIGNALS } from '../../os/constants';
import { close, read, writeAll } from '../../os/descriptors';
import { processCalls } from '../../os/process';
import { sendSignal } from '../../os/signals';
import { Children } from '../../runtime/children';
import type { Interpreter } from '../../runtime/interpreter';

const LENGTH_SIZE = Float64Array.BYTES_PER_ELEMENT;

/** Ends a fork at once. The rest of the program, and its clean-ups, are the parent's. */
export function leave(status: number): never {
  return processCalls().exit(status) as never;
}

/** Each of the two processes has one, and sends plain data. */
export class Fork<Sent, Received> {
  /** In the parent. It is 0 in the fork. */
  readonly pid: number;
  /** Is ready when there is a message, or the other process has ended. */
  readonly incoming: number;
  private readonly outgoing: number;

  constructor(vm: Interpreter) {
    const ends: number[] = [];
    try {
      while (ends.length < 4) ends.push(...Object.values(makePipe()));
      this.pid = orFault(vm.state(Children).fork(), 'cannot start a worker');
    } catch (error) {
      ends.forEach(close);
      throw error;
    }
    [this.incoming, this.outgoing] = this.pid === 0 ? [ends[0], ends[3]] : [ends[2], ends[1]];
    for (const fd of ends) if (fd !== this.incoming && fd !== this.outgoing) close(fd);
    if (this.pid !== 0) return;
    childCalls().die_with_parent();
    vm.isWorker = true;
  }

  /** If the other process has ended, `receive` will show that. */
  send(message: Sent): void {
    const bytes = serialize(message);
    writeAll(this.outgoing, new Uint8Array(Float64Array.of(bytes.length).buffer));
    writeAll(this.outgoing, bytes);
  }

  /** Undefined if the other process has ended. */
  receive(): Received | undefined {
    const length = this.take(LENGTH_SIZE)?.readDoubleLE();
    const bytes = length ? this.take(length) : undefined;
    return bytes && deserialize(bytes);
  }

  kill(): void {
    sendSignal(this.pid, SIGNALS.SIGKILL);
  }

  awaitEnd(): Ending {
    close(this.incoming);
    close(this.outgoing);
    return waitForChild(this.pid);
  }

  private take(length: number): Buffer | undefined {
    const bytes = Buffer.allocUnsafe(length);
    for (let at = 0, count; at < length; at += count)
      if ((count = read(this.incoming, bytes, at, length - at)) <= 0) return undefined;
    return bytes;
  }
}
