/** An interpreter's child processes: it starts them on its current streams, and reaps them unless told not to. */
import { EmptiedFiles } from '../io/emptied-files';
import { type Drain, exchange } from '../io/exchange';
import type { Standard } from '../io/streams';
import { childCalls, type Ending, launch, makePipe, SHELL, statusOf, waitForChild } from '../os/children';
import { ERRNO, SIGNALS } from '../os/constants';
import { close, descriptorCalls } from '../os/descriptors';
import { Fault } from '../os/fault';
import { dispatchSignals, handleSignal, signalHandling } from '../os/signals';
import { terminal } from '../terminal/terminal';
import type { Interpreter } from './interpreter';

const NOT_FOUND = 127;
const NOT_RUNNABLE = 126;

export interface Conversation {
  /** A stream that is left out is inherited. */
  readonly input?: Iterator<string>;
  readonly onOutput?: (chunk: string) => void;
  readonly onErrors?: (chunk: string) => void;
  /** `NAME=value` strings, in place of our environment. */
  readonly environment?: readonly string[];
}

export function shellCommand(command: string): string[] {
  if (command.includes('\0')) throw new Fault('a command cannot contain NUL');
  return [SHELL, '-c', command];
}

export function needOwnProcess(vm: Interpreter): void {
  if (!vm.host.ownsProcess)
    throw new Fault('this needs the munger command; it is not available when Munger is embedded');
}

export class Children {
  /** Whether ended children are left for `wait`. */
  keepsZombies = false;
  /** Ends the children that Munger keeps for its own use, which the program must not be left to wait for. */
  dismissHelpers = (): void => {};
  /** The children that are reaped automatically. */
  private readonly tracked = new Set<number>();

  constructor(private readonly vm: Interpreter) {
    vm.afterFork(() => this.tracked.clear());
  }

  /** Returns the pid or a negative errno. A descriptor that `standard` leaves out is that of the current stream. */
  start(
    argv: readonly string[],
    standard: readonly (number | undefined)[] = [],
    environment?: readonly string[],
  ): number {
    const { streams } = this.vm;
    streams.flush();
    terminal.leaveModes();
    this.reap();
    const fds = Int32Array.from([0, 1, 2] as const, (which) => standard[which] ?? streams.current(which).share());
    return launch(argv, (path, words) => childCalls().spawn(path, words, fds, Number(!!environment), environment));
  }

  /** Returns the pid, 0 in the child, or a negative errno. The caller tracks the child, or waits for it. */
  fork(parentEnds = false): number {
    needOwnProcess(this.vm);
    this.vm.streams.flush();
    this.reap();
    this.vm.state(EmptiedFiles).share();
    this.vm.runForkHooks('before', parentEnds);
    const pid = childCalls().fork();
    if (pid === 0) this.vm.runForkHooks('after', parentEnds);
    return pid;
  }

  /** Has a child reaped when it ends, unless zombies are kept. */
  track(pid: number): void {
    this.tracked.add(pid);
    if (this.vm.host.ownsProcess && signalHandling(SIGNALS.SIGCHLD) === 'default')
      handleSignal(SIGNALS.SIGCHLD, () => this.reap());
    this.reap();
  }

  reap(): void {
    if (this.keepsZombies) return;
    for (const pid of this.tracked) if (waitForChild(pid, { block: false }).pid !== 0) this.tracked.delete(pid);
  }

  wait(pid: number, block: boolean): Ending {
    this.vm.streams.flush();
    if (pid <= 0) this.dismissHelpers();
    const ending = waitForChild(pid, { block, reportStops: true });
    if (ending.manner !== 'STOPPED') this.tracked.delete(ending.pid);
    return ending;
  }

  /** Redirects a stream onto our end of a pipe to a child. Undoing that waits for a child that we write to. */
  connect(which: Standard, fd: number, pid: number, name: string): void {
    this.track(pid);
    this.vm.streams.redirect(which, fd, name, () => {
      if (which !== 0 && !this.keepsZombies && this.tracked.delete(pid)) waitForChild(pid);
      this.reap();
    });
  }

  /** Runs a program to its end. The status is as a shell gives it. */
  exchange(
    argv: readonly string[],
    { input, onOutput, onErrors, environment }: Conversation,
  ): { status: number; inputAccepted: boolean } {
    const open = new Set<number>();
    const release = (fd: number): unknown => open.delete(fd) && close(fd);
    let pid = -1;
    let inputAccepted = true;
    try {
      const [stdin, ...outputs] = [input, onOutput, onErrors].map((wanted) => {
        const pipe = wanted && makePipe();
        if (pipe) open.add(pipe.read).add(pipe.write);
        return pipe;
      });
      const theirs = [stdin?.read, ...outputs.map((pipe) => pipe?.write)];
      pid = this.start(argv, theirs, environment);
      if (pid < 0) return { status: pid === -ERRNO.ENOENT ? NOT_FOUND : NOT_RUNNABLE, inputAccepted: false };
      for (const fd of theirs) if (fd !== undefined) release(fd);
      const drains = [onOutput, onErrors].flatMap((receive, index): Drain[] =>
        receive ? [{ fd: outputs[index]!.read, receive }] : [],
      );
      if (stdin) descriptorCalls().set_nonblocking(stdin.write, 1);
      const done = (whole: boolean): void => {
        inputAccepted = whole;
        release(stdin!.write);
      };
      exchange(stdin && { fd: stdin.write, chunks: input!, done }, drains);
      const status = statusOf(waitForChild(pid));
      pid = -1;
      dispatchSignals();
      return { status, inputAccepted };
    } finally {
      open.forEach(release);
      if (pid > 0) this.track(pid);
    }
  }
}
