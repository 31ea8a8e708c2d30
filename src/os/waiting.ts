/** The one way of waiting. A wait is cut short by a signal, or by a task that falls due, and `attend` then sees to those. */
import { addon, orFault } from './addon';
import { ERRNO } from './constants';
import { dispatchSignals } from './signals';
import { tasks } from './tasks';

interface Calls {
  /** Each entry is two elements: the descriptor, then `events` in the low half and `revents` in the high half. */
  poll(entries: Int32Array, count: number, milliseconds: number): number;
}

export const POLL = { IN: 1, OUT: 4 };
export const FOREVER = -1;
const LONGEST_WAIT = 2 ** 30;

export type Awaited = readonly (readonly [fd: number, events: number])[];

/** Milliseconds on a clock that never goes back. */
export function now(): number {
  return process.uptime() * 1000;
}

/** Runs the handlers of the signals that have come, and the tasks that are due. Either may throw. */
export function attend(): void {
  dispatchSignals();
  if (tasks.arePending) tasks.runDue(now());
}

function pollOnce(awaited: Awaited, milliseconds: number): number[] {
  const entries = new Int32Array(2 * awaited.length);
  awaited.forEach((entry, index) => entries.set(entry, 2 * index));
  const result = addon<Calls>().poll(entries, awaited.length, Math.min(Math.ceil(milliseconds), LONGEST_WAIT));
  if (result !== -ERRNO.EINTR) orFault(result, 'poll');
  return awaited.map((_, index) => entries[2 * index + 1] >>> 16);
}

/** Waits until a descriptor is ready or has failed, or there is something to attend to. Gives the events of each: 0 if not ready. */
export function waitOnce(awaited: Awaited, milliseconds: number): number[] {
  if (!tasks.arePending) return pollOnce(awaited, milliseconds);
  const { watchers } = tasks;
  const untilDue = Math.max(0, tasks.nextDue - now());
  const events = pollOnce(
    [...awaited, ...watchers.map(({ fd }) => [fd!, POLL.IN] as const)],
    milliseconds === FOREVER ? untilDue : Math.min(milliseconds, untilDue),
  );
  events.splice(awaited.length).forEach((event, index) => event && tasks.bringForward(watchers[index], now()));
  return events;
}

/** As `waitOnce`, but it attends to what comes up, and goes on until a descriptor is ready or the time has passed. */
export function poll(awaited: Awaited, milliseconds: number): number[] {
  if (milliseconds === 0) return pollOnce(awaited, 0);
  for (const deadline = now() + milliseconds; ;) {
    attend();
    const events = waitOnce(awaited, milliseconds === FOREVER ? FOREVER : Math.max(0, deadline - now()));
    if (events.some((event) => event !== 0) || (milliseconds !== FOREVER && now() >= deadline)) return events;
  }
}

/** Whether the descriptor became ready, or failed, within the time. */
export function waitFor(fd: number, events: number, milliseconds: number): boolean {
  return poll([[fd, events]], milliseconds)[0] !== 0;
}

/** For a moment's delay in the middle of some work, during which none of the program may run. */
export function pause(milliseconds: number): void {
  pollOnce([], milliseconds);
}
