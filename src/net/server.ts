/** The loop of every server: one process waits on a listening socket and all its connections. An idle one costs nothing. */
import { ERRNO } from '../os/constants';
import { close } from '../os/descriptors';
import { Poller } from '../os/poller';
import { keepingSlot } from '../os/sampling';
import { socketCalls } from '../os/sockets';
import { tasks } from '../os/tasks';
import { now, POLL } from '../os/waiting';
import type { Peer, Protocol } from './peer';

/** The longest wait, in milliseconds: the precision of timeouts, and the delay of a signal that just misses a wait. */
export const TICK = 250;
const ACCEPTS_PER_TURN = 64;
const NONE = -1;

interface Registration {
  readonly peer: Peer;
  /** What the poller has been told. */
  events: number;
  /** When to look at its deadline, which may have moved on by then. */
  tick: number;
}

export class Server {
  private readonly poller = new Poller();
  private readonly entries = new Map<number, Registration>();
  private readonly byTick = new Map<number, Set<Registration>>();
  private lastTick = Math.floor(now() / TICK);
  private isAccepting = false;
  private acceptAfter = 0;

  /** The server owns `listener`. If it is `shared` with other processes, they get their turn after each connection. */
  constructor(
    private listener: number,
    private readonly shared: boolean,
    private readonly protocol: Protocol,
    private readonly mostConnections: number,
  ) {}

  /** Serves until the protocol says to stop, and then until what is under way is finished. */
  run(): void {
    try {
      while (this.listener !== NONE || this.entries.size > 0) keepingSlot(() => this.turn());
    } finally {
      this.stopListening();
      for (const { peer } of this.entries.values()) {
        peer.close();
        close(peer.fd);
      }
      this.poller.close();
    }
  }

  private turn(): void {
    const { protocol, poller } = this;
    protocol.beforeWaiting();
    const justStopped = protocol.shouldStop() && this.listener !== NONE;
    if (justStopped) this.stopListening();
    protocol.settle?.(this.touched);
    this.setAccepting(this.listener !== NONE && this.hasRoom && now() >= this.acceptAfter);
    let hasCallers = false;
    const count = tasks.whileHeld(false, () => poller.wait(justStopped ? 0 : TICK));
    for (let index = 0; index < count; index++) {
      const entry = this.entries.get(poller.ready[index]);
      hasCallers ||= poller.ready[index] === this.listener;
      if (!entry) continue;
      if (!entry.peer.closed) entry.peer.proceed();
      this.update(entry);
    }
    if (justStopped) for (const entry of this.entries.values()) this.update(entry);
    this.checkDeadlines();
    if (hasCallers) this.accept();
    protocol.settle?.(this.touched);
  }

  private readonly touched = (peer: Peer): void => {
    const entry = this.entries.get(peer.fd);
    if (entry?.peer === peer) this.update(entry);
  };

  /** Takes note of what a peer now waits for, and until when. */
  private update(entry: Registration): void {
    const { peer } = entry;
    if (this.listener === NONE && !peer.closed) peer.windDown();
    if (peer.closed) {
      this.byTick.get(entry.tick)?.delete(entry);
      this.entries.delete(peer.fd);
      this.poller.remove(peer.fd);
      return void close(peer.fd);
    }
    if (peer.awaited !== entry.events) this.poller.change(peer.fd, (entry.events = peer.awaited));
    const tick = Math.max(Math.ceil(peer.deadline / TICK), this.lastTick + 1);
    if (tick >= entry.tick) return;
    this.byTick.get(entry.tick)?.delete(entry);
    this.byTick.set(tick, (this.byTick.get(tick) ?? new Set<Registration>()).add(entry));
    entry.tick = tick;
  }

  private checkDeadlines(): void {
    const time = now();
    while (this.lastTick + 1 <= time / TICK) {
      const due = this.byTick.get(++this.lastTick) ?? [];
      this.byTick.delete(this.lastTick);
      for (const entry of due) {
        const { peer } = entry;
        const isLate = (): boolean => !peer.closed && peer.deadline <= time;
        entry.tick = Infinity;
        // A slow handler may have kept us from what it sent in time. And a socket has room well before it is said to.
        if (isLate()) peer.proceed();
        if (isLate()) peer.expire();
        this.update(entry);
      }
    }
  }

  private get hasRoom(): boolean {
    return this.entries.size < this.mostConnections;
  }

  private accept(): void {
    for (let left = this.shared ? 1 : ACCEPTS_PER_TURN; left > 0 && this.hasRoom; left--) {
      const fd = socketCalls().accept(this.listener, 1);
      if (fd < 0 || this.poller.add(fd, POLL.IN) < 0) {
        if (fd >= 0) close(fd);
        // Out of descriptors or memory, the listener stays ready, and waiting on it would spin.
        if (fd !== -ERRNO.EAGAIN && fd !== -ERRNO.ECONNABORTED) this.acceptAfter = now() + TICK;
        return;
      }
      const entry = { peer: this.protocol.connect(fd), events: POLL.IN, tick: Infinity };
      this.entries.set(fd, entry);
      entry.peer.begin?.();
      this.update(entry);
    }
  }

  private setAccepting(wanted: boolean): void {
    if (wanted === this.isAccepting) return;
    if (!wanted) this.poller.remove(this.listener);
    this.isAccepting = wanted && this.poller.add(this.listener, POLL.IN) === 0;
  }

  private stopListening(): void {
    this.setAccepting(false);
    if (this.listener !== NONE) close(this.listener);
    this.listener = NONE;
  }
}
