/** Work that is done while the program waits: timers and followed files. Waiting belongs to the process, so this does too. */
import { keepingSlot } from './sampling';

export interface Task {
  /** By the clock of `now`. It must not change while the task is scheduled. */
  due: number;
  /** The task is also due whenever this descriptor can be read. */
  readonly fd?: number;
  /** It has been taken off the schedule by then. */
  run(): void;
}

class Tasks {
  /** None runs meanwhile: another task or a server's handler is under way. */
  private areHeld = false;
  /** The earliest first, and those of one time in the order of their coming. */
  private readonly schedule: Task[] = [];
  private readonly watching = new Set<Task>();

  /** Whether a wait has any to look out for. */
  get arePending(): boolean {
    return this.schedule.length > 0 && !this.areHeld;
  }

  get nextDue(): number {
    return this.schedule[0].due;
  }

  get watchers(): Task[] {
    return [...this.watching];
  }

  add(task: Task): void {
    this.schedule.splice(this.countUpTo(task.due), 0, task);
    if (task.fd !== undefined) this.watching.add(task);
  }

  /** False if it was not scheduled. */
  remove(task: Task): boolean {
    const { schedule } = this;
    let index = this.countUpTo(task.due) - 1;
    while (index >= 0 && schedule[index] !== task && schedule[index].due === task.due) index--;
    if (schedule[index] !== task) return false;
    if (index === 0) schedule.shift();
    else schedule.splice(index, 1);
    this.watching.delete(task);
    return true;
  }

  bringForward(task: Task, time: number): void {
    if (task.due <= time || !this.remove(task)) return;
    task.due = time;
    this.add(task);
  }

  /** Each runs at most once, so that no task can keep the program from going on. */
  runDue(time: number): void {
    if (this.nextDue > time) return;
    for (const task of this.schedule.slice(0, this.countUpTo(time)))
      if (this.remove(task)) this.whileHeld(true, () => keepingSlot(() => task.run()));
  }

  whileHeld<Result>(areHeld: boolean, action: () => Result): Result {
    const before = this.areHeld;
    this.areHeld = areHeld;
    try {
      return action();
    } finally {
      this.areHeld = before;
    }
  }

  private countUpTo(time: number): number {
    let [low, high] = [0, this.schedule.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.schedule[middle].due <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export const tasks = new Tasks();
