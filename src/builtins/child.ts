/** The one two-way connection that a program can have, to a process or a server. */
import { Channel } from '../io/channel';
import { describeFailure } from '../os/addon';
import { childCalls } from '../os/children';
import { SIGNALS } from '../os/constants';
import { close, FOREVER, waitFor } from '../os/descriptors';
import { Fault } from '../os/fault';
import { sendSignal } from '../os/signals';
import { connect, type Port } from '../os/sockets';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { isFixnum } from '../values/numbers';
import type { Value } from '../values/values';
import { Children, shellCommand } from './children';
import { oneOrFailure } from './processes';

const READ_SIZE = 1024;
const READ_TIMEOUT = 30_000;
/** How long a process has to finish with the end of its input, before it is terminated. */
const GRACE = 500;
const HANG_UP_ONLY = 0;
const NO_CHILD = 'no child is open';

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

export function portArgument(position: number, port: Value): Port {
  if (typeof port === 'number' || (typeof port === 'string' && /^[^\0]+$/.test(port))) return port;
  throw wrongArgument(position, 'a port number or the name of a service', port);
}

function openChild(vm: Interpreter, target: string, port: Value | undefined): Value {
  const child = vm.state(Child);
  if (child.running) return 'a child is already open';
  if (port === undefined) return oneOrFailure(child.start(target));
  vm.streams.flush();
  const fd = connect(target, portArgument(2, port));
  if (typeof fd === 'string') return fd;
  child.attach(fd, target);
  return 1;
}

export const childTopic: Topic = {
  title: 'A child process or server',
  builtins: [
    builtin(
      'child_open target:path [port:any]',
      'Opens a two-way connection: to the stdin and stdout of the shell command target; with a port (a number or a ' +
        'service) to the host target; or with a port of 0 to the Unix socket target. There is one at a time. ' +
        'Returns 1, or a string that describes the failure.',
      openChild,
    ),
    builtin(
      'child_write part:any parts:any...',
      'Sends strings and fixnums to the child. Returns 1.',
      (vm, first, more) => {
        const texts = [first, ...more].map((part, index) => {
          if (typeof part !== 'string' && !isFixnum(part)) throw wrongArgument(index + 1, 'a string or a fixnum', part);
          return `${part}`;
        });
        vm.streams.flush();
        vm.state(Child).require().write(texts.values());
        return 1;
      },
    ),
    builtin(
      'child_read',
      'Returns up to 1024 bytes from the child, "" if none come for 30 seconds, or 0 at the end.',
      (vm) => {
        const channel = vm.state(Child).require();
        return channel.ready(READ_TIMEOUT) ? channel.read(READ_SIZE) || 0 : '';
      },
    ),
    builtin(
      'child_eof',
      "Ends the child's input, while its output can still be read. Returns 1, or a string that describes the failure.",
      (vm) => {
        const result = vm.state(Child).channel?.endWriting();
        return result === undefined ? NO_CHILD : result < 0 ? describeFailure(result) : 1;
      },
    ),
    builtin(
      'child_close',
      'Closes the connection. A process that has not ended half a second later gets SIGTERM. Returns 1.',
      (vm) => {
        vm.state(Child).close();
        return 1;
      },
    ),
    builtin(
      'child_running -> bool',
      'Returns 1 if a connection is open and its process, if any, has not ended; else 0.',
      (vm) => vm.state(Child).running,
    ),
    builtin(
      'child_ready -> bool',
      'Returns 1 if child_read would not have to wait, else 0.',
      (vm) => vm.state(Child).channel?.ready(0) ?? false,
    ),
    builtin(
      'child_wait -> bool',
      'Waits until child_read has something to return, and returns 1. Returns 0 if no child is open.',
      (vm) => vm.state(Child).channel?.ready(FOREVER) ?? false,
    ),
  ],
};
