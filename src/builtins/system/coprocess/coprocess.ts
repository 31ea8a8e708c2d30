/** The one two-way connection that a program can have, to a process or a server. */
import { Channel } from '../../../io/channel';
import { childCalls } from '../../../os/children';
import { SIGNALS } from '../../../os/constants';
import { close } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { sendSignal } from '../../../os/signals';
import { connect } from '../../../os/sockets';
import { waitFor } from '../../../os/waiting';
import { Children, shellCommand } from '../../../runtime/children';
import type { Interpreter } from '../../../runtime/interpreter';
import { oneOrFailure } from '../../../runtime/system-results';
import type { Value } from '../../../values/values';
import { portArgument } from '../servers/ports';

export const READ_SIZE = 1024;
export const READ_TIMEOUT = 30_000;
/** How long a process has to finish with the end of its input, before it is terminated. */
const GRACE = 500;
const HANG_UP_ONLY = 0;
export const NO_CHILD = 'no child is open';

export class Child {
  channel: Channel | undefined;
  /** 0 for a server, and in a fork, whose child it is not. */
  private pid = 0;

  constructor(private readonly vm: Interpreter) {
    vm.afterFork(() => (this.pid = 0));
  }

  get running(): boolean {
    return this.channel !== undefined && (this.pid === 0 || childCalls().is_running(this.pid) === 1);
  }

  require(): Channel {
    if (!this.channel) throw new Fault(NO_CHILD);
    return this.channel;
  }

  /** Takes over a connected socket. */
  attach(fd: number, name: string, pid = 0): void {
    this.close();
    this.channel = new Channel(fd, name, () => this.vm.streams.flush());
    this.pid = pid;
  }

  /** Returns 0 or a negative errno. */
  start(command: string): number {
    const ends = new Int32Array(2);
    const paired = childCalls().socketpair(ends);
    if (paired < 0) return paired;
    const [ours, theirs] = ends;
    const children = this.vm.state(Children);
    const pid = children.start(shellCommand(command), [theirs, theirs]);
    close(theirs);
    if (pid < 0) {
      close(ours);
      return pid;
    }
    children.track(pid);
    this.attach(ours, command, pid);
    return 0;
  }

  close(): void {
    const { channel, pid } = this;
    if (!channel) return;
    if (pid !== 0 && this.running) {
      channel.endWriting();
      if (!waitFor(channel.fd, HANG_UP_ONLY, GRACE) && this.running) sendSignal(pid, SIGNALS.SIGTERM);
    }
    channel.close();
    this.channel = undefined;
  }
}

export function openChild(vm: Interpreter, target: string, port: Value | undefined): Value {
  const child = vm.state(Child);
  if (child.running) return 'a child is already open';
  if (port === undefined) return oneOrFailure(child.start(target));
  vm.streams.flush();
  const fd = connect(target, portArgument(2, port));
  if (typeof fd === 'string') return fd;
  child.attach(fd, target);
  return 1;
}
