/** The HTTP server's loop: one process polls a listening socket and all its connections. */
import { orFault } from '../os/addon';
import { ERRNO } from '../os/constants';
import { close, descriptorCalls, now, POLL } from '../os/descriptors';
import { socketCalls } from '../os/sockets';
import { Connection } from './connection';
import type { Limits, Service } from './service';

/** The longest wait, in milliseconds: the precision of timeouts, and the delay of a signal that just misses a poll. */
export const TICK = 250;
const ACCEPTS_PER_TURN = 64;
/** poll passes over a negative descriptor. */
const NONE = -1;

export class Server {
  private connections: Connection[] = [];
  private entries = new Int32Array(0);
  private acceptAfter = 0;

  /** The server owns `listener`. If it is `shared` with other processes, they get their turn after each connection. */
  constructor(
    private listener: number,
    private readonly shared: boolean,
    private readonly service: Service,
    private readonly limits: Limits,
  ) {}

  /** Serves until the service says to stop, and then until what is under way is finished. */
  run(): void {
    try {
      while (this.listener !== NONE || this.connections.length > 0) this.turn();
    } finally {
      this.stopListening();
      for (const connection of this.connections) connection.close();
    }
  }

  private turn(): void {
    this.service.beforeWaiting();
    const stopping = this.service.shouldStop();
    const justStopped = stopping && this.listener !== NONE;
    if (stopping) this.stopListening();
    if (!this.wait(justStopped ? 0 : TICK)) return;
    const time = now();
    const { connections, entries } = this;
    let anyClosed = false;
    for (let index = 0; index < connections.length; index++) {
      const connection = connections[index];
      if (entries[2 * index + 3] >>> 16) connection.proceed();
      connection.checkDeadline(time);
      if (stopping) connection.closeIfIdle();
      anyClosed ||= connection.closed;
    }
    if (anyClosed) this.connections = connections.filter((connection) => !connection.closed);
    if (entries[1] >>> 16) this.accept();
  }

  /** Leaves the listener's events in the first entry, and the connections' after it. False if a signal came. */
  private wait(milliseconds: number): boolean {
    const { connections } = this;
    const count = connections.length + 1;
    if (this.entries.length < 2 * count) this.entries = new Int32Array(4 * count);
    const { entries } = this;
    entries[0] = this.hasRoom && now() >= this.acceptAfter ? this.listener : NONE;
    entries[1] = POLL.IN;
    connections.forEach((connection, index) => {
      entries[2 * index + 2] = connection.fd;
      entries[2 * index + 3] = connection.awaited;
    });
    const result = descriptorCalls().poll(entries, count, milliseconds);
    return result !== -ERRNO.EINTR && orFault(result, 'poll') >= 0;
  }

  private get hasRoom(): boolean {
    return this.connections.length < this.limits.max_connections;
  }

  private accept(): void {
    for (let left = this.shared ? 1 : ACCEPTS_PER_TURN; left > 0 && this.hasRoom; left--) {
      const fd = socketCalls().accept(this.listener, 1);
      if (fd < 0) {
        // Out of descriptors or memory, the listener stays ready, and polling it would spin.
        if (fd !== -ERRNO.EAGAIN && fd !== -ERRNO.ECONNABORTED) this.acceptAfter = now() + TICK;
        return;
      }
      this.connections.push(new Connection(fd, this.service, this.limits));
    }
  }

  private stopListening(): void {
    if (this.listener !== NONE) close(this.listener);
    this.listener = NONE;
  }
}
