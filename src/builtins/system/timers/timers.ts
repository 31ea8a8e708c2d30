/** What a program has set to run while it waits. */
import { type Task, tasks } from '../../../os/tasks';
import { now } from '../../../os/waiting';
import { needOwnProcess } from '../../../runtime/children';
import { dropping } from '../../../runtime/fate';
import { Interpreter } from '../../../runtime/interpreter';
import { call, Opaque, Procedure, type Value } from '../../../values/values';
import { Handlers } from '../servers/handlers';

/** A timer or a followed file, as a value. */
export class Timer extends Opaque {
  constructor(readonly stop: () => void) {
    super();
  }

  get kind(): string {
    return 'TIMER';
  }
}

export class Timers {
  private readonly active = new Set<Timer>();

  constructor(private readonly vm: Interpreter) {
    needOwnProcess(vm);
    if (!vm.interruptible) vm.setInterruptible(true);
    const cancelAll = (): void => this.active.forEach((timer) => this.cancel(timer));
    vm.afterFork((parentEnds) => parentEnds || cancelAll());
    vm.atExit(cancelAll);
  }

  add(stop: () => void): Timer {
    const timer = new Timer(stop);
    this.active.add(timer);
    return timer;
  }

  /** False if it had ended already. */
  cancel(timer: Timer): boolean {
    if (!this.active.delete(timer)) return false;
    timer.stop();
    return true;
  }

  /** A later turn is a whole number of periods after the first, so times do not drift and missed turns are dropped. */
  start(period: number, callback: Procedure, repeats: boolean): Timer {
    const timer = this.add(() => tasks.remove(task));
    const task: Task = {
      due: now() + period,
      run: () => {
        if (!repeats) this.cancel(timer);
        try {
          this.interject(() => this.call(callback));
        } finally {
          task.due += period * (Math.floor((now() - task.due) / period) + 1);
          if (this.active.has(timer)) tasks.add(task);
        }
      },
    };
    tasks.add(task);
    return timer;
  }

  call(callback: Procedure, ...args: Value[]): void {
    this.vm.state(Handlers).run(() => dropping(() => call(callback, ...args)));
  }

  /** The wait goes on afterwards, so what has been printed is sent on its way. */
  interject(action: () => void): void {
    const { streams } = this.vm;
    streams.outsideConfinement(() => {
      action();
      this.vm.state(Handlers).run(() => streams.flush());
    });
  }
}
