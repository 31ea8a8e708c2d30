/** A set of descriptors to wait on, at a cost that depends only on how many are ready. */
import { addon, orFault } from './addon';
import { ERRNO } from './constants';
import { close } from './descriptors';
import { processCalls } from './process';
import { tasks } from './tasks';
import { POLL, waitOnce } from './waiting';

interface Calls {
  epoll_create(): number;
  epoll_ctl(set: number, operation: number, fd: number, events: number): number;
  epoll_wait(set: number, ready: Int32Array, milliseconds: number): number;
}

const calls = addon<Calls>;
const OPERATION = { ADD: 1, DELETE: 2, MODIFY: 3 };
const MOST_READY = 256;

export class Poller {
  /** Filled by `wait`. */
  readonly ready = new Int32Array(MOST_READY);
  private readonly fd = orFault(calls().epoll_create(), 'epoll');
  private readonly owner = processCalls().getpid();

  /** `events` are those of `POLL`. Returns 0 or a negative errno. */
  add(fd: number, events: number): number {
    return calls().epoll_ctl(this.fd, OPERATION.ADD, fd, events);
  }

  change(fd: number, events: number): void {
    calls().epoll_ctl(this.fd, OPERATION.MODIFY, fd, events);
  }

  /** Closing would not do, since a fork may still have the descriptor. A fork also shares the set, and must leave it alone. */
  remove(fd: number): void {
    if (processCalls().getpid() === this.owner) calls().epoll_ctl(this.fd, OPERATION.DELETE, fd, 0);
  }

  /** Returns how many are ready: 0 if there is something to attend to first. */
  wait(milliseconds: number): number {
    if (tasks.arePending) waitOnce([[this.fd, POLL.IN]], milliseconds);
    const count = calls().epoll_wait(this.fd, this.ready, tasks.arePending ? 0 : milliseconds);
    return count === -ERRNO.EINTR ? 0 : orFault(count, 'epoll');
  }

  close(): void {
    close(this.fd);
  }
}
