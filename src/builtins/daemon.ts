import { Output } from '../io/output';
import { terminal } from '../io/terminal';
import { describeFailure, orFault } from '../os/addon';
import { FILE } from '../os/constants';
import { daemonCalls, PRIORITIES } from '../os/daemon';
import { close, descriptorCalls, open } from '../os/descriptors';
import { Fault } from '../os/fault';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { visible } from '../syntax/printer';
import type { Value } from '../values/values';
import { Children, needOwnProcess } from './children';
import { oneOrFailure } from './processes';
import { Termination } from './signals';

const MAX_BUSYMAP = 2 ** 30;

class Daemon {
  detached = false;
  busymap: Uint8Array | undefined;
}

function log(priority: string, message: string): void {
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

function daemonize(vm: Interpreter, name: string): Value {
  needOwnProcess(vm);
  const { streams } = vm;
  streams.resumeAll();
  terminal.restore();
  vm.state(Termination);
  const nowhere = orFault(open('/dev/null', FILE.O_RDWR), '/dev/null');
  if (orFault(vm.state(Children).fork(), 'cannot fork') > 0) vm.host.exit(0);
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
function withSlot(vm: Interpreter, index: number, use: (map: Uint8Array) => number): number {
  const map = vm.state(Daemon).busymap;
  if (!map) return -1;
  if (index < 0 || index >= map.length) throw new Fault(`index ${index} out of range for a busymap of ${map.length}`);
  return use(map);
}

function setSlot(value: number): (vm: Interpreter, index: number) => number {
  return (vm, index) =>
    withSlot(vm, index, (map) => {
      map[index] = value;
      return 1;
    });
}

export const daemonTopic: Topic = {
  title: 'Servers',
  builtins: [
    builtin(
      'daemonize name:path',
      'Carries on in the background, in a new session with no terminal, while the first process exits with status 0. ' +
        'Redirections are undone, stdin and stdout become /dev/null, and warnings and errors go to the system log under ' +
        'name. The current folder stays. Returns 1.',
      daemonize,
    ),
    builtin(
      'syslog priority:symbol message:string',
      `After daemonize, sends message to the system log. The priority is one of the symbols ${PRIORITIES.join(', ')}. Returns 1.`,
      (vm, priority, message) => {
        if (!PRIORITIES.includes(priority.name)) throw wrongArgument(1, `one of ${PRIORITIES.join(', ')}`, priority);
        if (!vm.state(Daemon).detached) throw new Fault('call daemonize first');
        log(priority.name, message);
        return 1;
      },
    ),
    builtin(
      'busymap size:count',
      'Makes an array of size flags, all 0, that later forks share. Returns 1, -1 if there already is one, or a string ' +
        'that describes the failure.',
      (vm, size) => {
        const daemon = vm.state(Daemon);
        if (daemon.busymap) return -1;
        if (size > MAX_BUSYMAP) throw wrongArgument(1, `at most ${MAX_BUSYMAP}`, size);
        const memory = daemonCalls().mmap_shared(size);
        if (typeof memory === 'number') return describeFailure(memory);
        daemon.busymap = new Uint8Array(memory);
        return 1;
      },
    ),
    builtin('nobusymap', "Gives up this process's busymap. Returns 1, or -1 if there is none.", (vm) => {
      const daemon = vm.state(Daemon);
      const map = daemon.busymap;
      daemon.busymap = undefined;
      return map ? oneOrFailure(daemonCalls().munmap(map)) : -1;
    }),
    builtin(
      'busy index:int -> int',
      'Sets a flag of the busymap. Returns 1, or -1 if there is no busymap.',
      setSlot(1),
    ),
    builtin(
      'notbusy index:int -> int',
      'Clears a flag of the busymap. Returns 1, or -1 if there is no busymap.',
      setSlot(0),
    ),
    builtin(
      'busyp index:int -> int',
      'Returns a flag of the busymap, 1 or 0, or -1 if there is no busymap.',
      (vm, index) => withSlot(vm, index, (map) => map[index]),
    ),
  ],
};
