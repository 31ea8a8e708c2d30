import type { Standard } from '../io/streams';
import { terminal } from '../io/terminal';
import { describeFailure, orFault } from '../os/addon';
import { childCalls, findProgram, isExecutable, launch, makePipe } from '../os/children';
import { close } from '../os/descriptors';
import { processCalls, toBytes } from '../os/process';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { list } from '../values/lists';
import { intern, type Value } from '../values/values';
import { Children, needOwnProcess, shellCommand } from './children';

/** A number that the system would cut to 32 bits must not come to mean another process. */
export function processId(position: number, pid: number): number {
  if (pid !== (pid | 0)) throw wrongArgument(position, 'a fixnum that fits 32 bits', pid);
  return pid;
}

export function oneOrFailure(result: number): Value {
  return result < 0 ? describeFailure(result) : 1;
}

/** The ends of a new pipe for our descriptor `which` and for the child, and the child's descriptor. */
function pipeFor(which: Standard): { ours: number; theirs: number; theirStream: Standard } {
  const { read, write } = makePipe();
  return which === 0 ? { ours: read, theirs: write, theirStream: 1 } : { ours: write, theirs: read, theirStream: 0 };
}

function pipeTo(vm: Interpreter, which: Standard, command: string): Value {
  const { ours, theirs, theirStream } = pipeFor(which);
  let pid = -1;
  try {
    pid = orFault(
      vm.state(Children).start(shellCommand(command), theirStream === 0 ? [theirs] : [undefined, theirs]),
      command,
    );
  } finally {
    close(theirs);
    if (pid < 0) close(ours);
  }
  vm.state(Children).connect(which, ours, pid, command);
  return 1;
}

function forkWithPipe(vm: Interpreter, which: Standard): number {
  needOwnProcess(vm);
  vm.streams.flush();
  const { ours, theirs, theirStream } = pipeFor(which);
  const pid = vm.state(Children).fork();
  if (pid !== 0) close(theirs);
  if (pid <= 0) close(ours);
  if (pid === 0) vm.streams.redirect(theirStream, theirs, 'the parent process');
  if (pid > 0) vm.state(Children).connect(which, ours, pid, `process ${pid}`);
  return Math.max(pid, -1);
}

function replaceProcess(vm: Interpreter, argv: readonly string[]): string {
  needOwnProcess(vm);
  vm.streams.flush();
  vm.streams.stdin.giveBack();
  terminal.restore();
  return describeFailure(launch(argv, processCalls().execv));
}

function keepZombies(vm: Interpreter, keep: boolean): Value {
  vm.state(Children).keepsZombies = keep;
  vm.state(Children).reap();
  return 1;
}

const SET_GROUP_DOC =
  'Puts process pid into the process group group. A pid of 0 is this process, and a group of 0 is a new one that pid ' +
  'leads. Returns 1, or a string that describes the failure.';

function setGroup(_: Interpreter, pid: number, group: number): Value {
  return oneOrFailure(childCalls().setpgid(processId(1, pid), processId(2, group)));
}

export const processTopic: Topic = {
  title: 'Processes',
  builtins: [
    builtin(
      'system command:path -> int',
      'Runs command with /bin/sh and waits for it. Returns its exit status, or 128 plus the signal that killed it.',
      (vm, command) => vm.state(Children).exchange(shellCommand(command), {}).status,
    ),
    builtin(
      'pipe descriptor:standard command:path',
      'Starts command with /bin/sh, and redirects descriptor onto it until resume: 0 reads its output, and 1 or 2 ' +
        'write to its input. It inherits the redirections so far, so several calls make a pipeline. Returns 1.',
      pipeTo,
    ),
    builtin(
      'fork -> int',
      'Copies the process, with the whole state of the program. Returns 0 in the child, and in the parent its process ' +
        'id, or -1 if there is no child.',
      (vm) => {
        const pid = vm.state(Children).fork();
        if (pid > 0) vm.state(Children).track(pid);
        return Math.max(pid, -1);
      },
    ),
    builtin(
      'forkpipe descriptor:standard -> int',
      "As fork, with the parent's descriptor redirected onto the child as pipe does it: 0 reads the child's stdout, " +
        "and 1 or 2 write to the child's stdin.",
      forkWithPipe,
    ),
    builtin(
      'exec program:path arguments:path...',
      'Replaces this process with program, which is looked for on PATH unless it has a slash. Only if that fails does ' +
        'it return, with a string that says why.',
      (vm, program, args) => replaceProcess(vm, [program, ...args]),
    ),
    builtin('shexec command:path', 'As exec, for a command line that /bin/sh runs.', (vm, command) =>
      replaceProcess(vm, shellCommand(command)),
    ),
    builtin(
      'wait pid:int [no_wait:any]',
      'Waits for child pid to end or stop; -1 is any child, 0 any in this process group, and below -1 any in that ' +
        'group. Returns (pid EXITED status), (pid KILLED signal) or (pid STOPPED signal), or (-1 ECHILD) if there is ' +
        'no such child. With no_wait it returns (0 ECHILD) rather than wait. Call zombies before fork to use it.',
      (vm, wanted, noWait) => {
        const { pid, manner, code } = vm.state(Children).wait(processId(1, wanted), !noWait);
        return pid > 0 ? list(pid, intern(manner), code) : list(Math.max(pid, -1), intern('ECHILD'));
      },
    ),
    builtin('zombies', 'Leaves children that have ended for wait to reap. Returns 1.', (vm) => keepZombies(vm, true)),
    builtin('nozombies', 'Reaps children as they end, as at first. Returns 1.', (vm) => keepZombies(vm, false)),
    builtin('zombiesp -> bool', 'Returns 1 if zombies is in force, else 0.', (vm) => vm.state(Children).keepsZombies),
    builtin('getpid -> int', 'Returns the id of this process.', () => processCalls().getpid()),
    builtin('getppid -> int', 'Returns the id of the parent process.', () => childCalls().getppid()),
    builtin('getpgrp -> int', 'Returns the id of this process group.', () => childCalls().getpgrp()),
    builtin('setpgid pid:int group:int', SET_GROUP_DOC, setGroup),
    builtin('setpgrp pid:int group:int', 'Another name for setpgid.', setGroup),
    builtin(
      'command_lookup name:path -> string',
      'Returns the full path of the program that name means on PATH, or "" if there is none.',
      (_, name) => {
        const path = findProgram(name);
        if (path === undefined || !isExecutable(path)) return '';
        return path.startsWith('/') ? path : `${toBytes(process.cwd())}/${path.replace(/^\.\//, '')}`;
      },
    ),
    builtin('rescan_path', 'Returns 1. PATH is searched afresh every time, so there is no list to rebuild.', () => 1),
    primitive('command_output command:path -> string', 'What a shell command writes to stdout.', (vm, command) => {
      let output = '';
      vm.state(Children).exchange(shellCommand(command), { onOutput: (chunk) => (output += chunk) });
      return output;
    }),
  ],
};
