/** A process in the background: its log, and the flags that it shares with its forks. */
import { Output } from '../../../io/output';
import { orFault } from '../../../os/addon';
import { FILE } from '../../../os/constants';
import { daemonCalls, PRIORITIES } from '../../../os/daemon';
import { close, descriptorCalls, open } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { Children, needOwnProcess } from '../../../runtime/children';
import type { Interpreter } from '../../../runtime/interpreter';
import { visible } from '../../../syntax/printer';
import { terminal } from '../../../terminal/terminal';
import type { Value } from '../../../values/values';
import { Termination } from '../signals/dispositions';

export const MAX_BUSYMAP = 2 ** 30;

export class Daemon {
  detached = false;
  busymap: Uint8Array | undefined;
}

export function log(priority: string, message: string): void {
  daemonCalls().syslog(PRIORITIES.indexOf(priority) + 1, visible(message));
}

/** A daemon's stderr: its own warnings and errors go to the system log, and its children's go nowhere. */
class LogOutput extends Output {
  override sink = (text: string): void => {
    for (const line of text.split('\n')) if (line !== '') log('ERROR', line);
  };

  override share(): number {
    return 2;
  }
}

export function daemonize(vm: Interpreter, name: string): Value {
  needOwnProcess(vm);
  const { streams } = vm;
  streams.resumeAll();
  terminal.restore();
  vm.state(Termination);
  const nowhere = orFault(open('/dev/null', FILE.O_RDWR), '/dev/null');
  if (orFault(vm.state(Children).fork(true), 'cannot fork') > 0) vm.host.exit(0);
  daemonCalls().setsid();
  daemonCalls().openlog(name);
  for (const fd of [0, 1, 2]) descriptorCalls().dup2(nowhere, fd);
  close(nowhere);
  streams.stdin = streams.inputOn(0, 'stdin');
  streams.stdout = new Output(1, 'stdout');
  streams.stderr = new LogOutput(-1, 'the system log');
  vm.state(Daemon).detached = true;
  return 1;
}

/** Runs `use` on the busymap, or gives -1 if there is none. */
export function withSlot(vm: Interpreter, index: number, use: (map: Uint8Array) => number): number {
  const map = vm.state(Daemon).busymap;
  if (!map) return -1;
  if (index < 0 || index >= map.length) throw new Fault(`index ${index} out of range for a busymap of ${map.length}`);
  return use(map);
}

export function setSlot(value: number): (vm: Interpreter, index: number) => number {
  return (vm, index) =>
    withSlot(vm, index, (map) => {
      map[index] = value;
      return 1;
    });
}
