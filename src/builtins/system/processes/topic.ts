import { describeFailure } from '../../../os/addon';
import { childCalls, findProgram, isExecutable } from '../../../os/children';
import { processCalls, toBytes } from '../../../os/process';
import { Children, shellCommand } from '../../../runtime/children';
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import { BY_TEXT } from '../../../runtime/failures';
import type { Interpreter } from '../../../runtime/interpreter';
import { oneOrFailure, processId } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { list } from '../../../values/lists';
import { intern, isTrue, type Value } from '../../../values/values';
import { forkWithPipe, pipeTo, replaceProcess } from './pipes';
import { forkForWait, variables, words } from './programs';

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

const ACTING = { effects: Effect.Waits | Effect.Outside, fails: BY_TEXT };
const FORKING = { ...ACTING, fails: { codes: { [-1]: 'no process could be started' } } };

export const processTopic: Topic = {
  title: 'Processes',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'system command:command -> int',
      'Runs command with /bin/sh and waits for it. Returns its exit status, or 128 plus the signal that killed it. Here and wherever a command is written as a backquoted string, each value that it inserts is one quoted word, or several for a list.',
      (vm, command) => vm.state(Children).exchange(shellCommand(command), {}).status,
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'pipe descriptor:standard command:command',
      'Starts command with /bin/sh, and redirects descriptor onto it until resume: 0 reads its output, and 1 or 2 ' +
        'write to its input. It inherits the redirections so far, so several calls make a pipeline. Returns 1.',
      pipeTo,
      { effects: Effect.Waits | Effect.Outside },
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
      FORKING,
    ),
    builtin(
      'forkpipe descriptor:standard -> int',
      "As fork, with the parent's descriptor redirected onto the child as pipe does it: 0 reads the child's stdout, " +
        "and 1 or 2 write to the child's stdin.",
      forkWithPipe,
      FORKING,
    ),
    builtin(
      'exec program:path arguments:path...',
      'Replaces this process with program, which is looked for on PATH unless it has a slash. Only if that fails does ' +
        'it return, with a string that says why.',
      (vm, program, args) => replaceProcess(vm, [program, ...args]),
      ACTING,
    ),
    builtin(
      'shexec command:command',
      'As exec, for a command line that /bin/sh runs.',
      (vm, command) => replaceProcess(vm, shellCommand(command)),
      ACTING,
    ),
    builtin(
      'wait pid:int [no_wait:any]',
      'Waits for child pid to end or stop; -1 is any child, 0 any in this process group, and below -1 any in that ' +
        'group. Returns (pid EXITED status), (pid KILLED signal) or (pid STOPPED signal), or (-1 ECHILD) if there is ' +
        'no such child. With no_wait it returns (0 ECHILD) rather than wait. Call zombies before fork to use it.',
      (vm, wanted, noWait) => {
        const { pid, manner, code } = vm.state(Children).wait(processId(1, wanted), !isTrue(noWait));
        return pid > 0 ? list(pid, intern(manner), code) : list(Math.max(pid, -1), intern('ECHILD'));
      },
    ),
    builtin('zombies', 'Leaves children that have ended for wait to reap. Returns 1.', (vm) => keepZombies(vm, true)),
    builtin('nozombies', 'Reaps children as they end, as at first. Returns 1.', (vm) => keepZombies(vm, false)),
    builtin('zombiesp -> bool', 'Returns 1 if zombies is in force, else 0.', (vm) => vm.state(Children).keepsZombies),
    builtin('getpid -> int', 'Returns the id of this process.', () => processCalls().getpid(), {
      effects: Effect.Looks,
    }),
    builtin('getppid -> int', 'Returns the id of the parent process.', () => childCalls().getppid()),
    builtin('getpgrp -> int', 'Returns the id of this process group.', () => childCalls().getpgrp()),
    builtin('setpgid pid:int group:int', SET_GROUP_DOC, setGroup, ACTING),
    builtin('setpgrp pid:int group:int', 'Another name for setpgid.', setGroup, ACTING),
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
    builtin(
      'run argv:pair [input:string] [environment:table]',
      'Runs the program (car argv) with the rest as its arguments, and no shell. Its stdin is input, or empty. Returns ' +
        '(status stdout stderr); the status is 127 if it is not found, 126 if it cannot be run, and 128 plus a signal ' +
        'that killed it. A table as environment takes the place of ours.',
      (vm, argv, input = '', environment) => {
        const output = ['', ''];
        const { status } = vm.state(Children).exchange(words(argv), {
          input: [input].values(),
          onOutput: (chunk) => (output[0] += chunk),
          onErrors: (chunk) => (output[1] += chunk),
          environment: variables(3, environment),
        });
        return list(status, ...output);
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'spawn argv:pair [environment:table]',
      'Starts a program as run does, on the current stdin, stdout and stderr, and does not wait. Returns its process id, ' +
        'which is always left for wait to reap, or a string that describes the failure.',
      (vm, argv, environment) => {
        const pid = vm.state(Children).start(words(argv), [], variables(2, environment));
        return pid < 0 ? describeFailure(pid) : pid;
      },
      { ...ACTING },
    ),
    primitive('fork_for_wait', 'As fork, with the result and the streams of spawn.', forkForWait, {
      effects: Effect.Waits | Effect.Outside,
    }),

    builtin(
      'getstring command:command -> string',
      'Runs the shell command, and returns all that it wrote to stdout.',
      (vm, command) => {
        let output = '';
        vm.state(Children).exchange(shellCommand(command), { onOutput: (chunk) => (output += chunk) });
        return output;
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
  ],
};
