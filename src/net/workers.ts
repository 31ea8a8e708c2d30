/** Keeps a number of worker processes alive. Replacing the dead once a tick keeps a crash from becoming a storm of forks. */
import { type Ending, waitForChild } from '../os/children';
import { SIGNALS } from '../os/constants';
import { close } from '../os/descriptors';
import { sendSignal } from '../os/signals';
import { tasks } from '../os/tasks';
import { now, waitOnce } from '../os/waiting';
import type { Supervision } from './peer';
import { TICK } from './server';

/**
 * `start` returns a new worker's pid, or a negative errno, and `lost` is told of one that has ended badly. `listener` is closed,
 * and the workers ended, on the way out. Meanwhile `workers` has the pids of those that are alive.
 */
export function superviseWorkers(
  listener: number,
  workers: Set<number>,
  count: number,
  service: Supervision,
  start: () => number,
  lost: (ending: Ending) => void,
): void {
  try {
    for (let nextStart = 0; !service.shouldStop();) {
      for (const pid of workers) {
        const ending = waitForChild(pid, { block: false });
        if (ending.pid !== 0) workers.delete(pid);
        if (ending.pid > 0 && ending.code !== 0) lost(ending);
      }
      if (workers.size < count && now() >= nextStart) {
        nextStart = now() + TICK;
        for (let pid; workers.size < count && (pid = start()) > 0;) workers.add(pid);
      }
      service.beforeWaiting();
      tasks.whileHeld(false, () => waitOnce([], TICK));
    }
  } finally {
    close(listener);
    for (const pid of workers) sendSignal(pid, SIGNALS.SIGTERM);
    for (const pid of workers) waitForChild(pid);
  }
}
