/** Running programs without a shell, so that no argument can be taken for anything else. */
import { describeFailure } from '../os/addon';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { display } from '../syntax/printer';
import { list, toArray } from '../values/lists';
import { isNumeric } from '../values/numbers';
import type { Table } from '../values/table';
import type { Pair, Value } from '../values/values';
import { Children } from './children';

function word(position: number, wanted: string, value: Value): string {
  if (isNumeric(value) || (typeof value === 'string' && !value.includes('\0'))) return display(value);
  throw wrongArgument(position, wanted, value);
}

function words(argv: Pair): string[] {
  return toArray(argv).map((value) => word(1, 'a list of strings without NUL', value));
}

function variables(position: number, environment: Table | undefined): string[] | undefined {
  const wanted = 'a table from names to strings without NUL';
  return environment?.keys().map((name) => {
    if (!/^[^=]+$/.test(word(position, wanted, name))) throw wrongArgument(position, wanted, name);
    return `${display(name)}=${word(position, wanted, environment.get(name)!)}`;
  });
}

/** A stream in memory moves to a file first, so that both processes use the same one. */
function forkForWait(vm: Interpreter): Value {
  const { streams } = vm;
  const shared = ([0, 1, 2] as const).map((which) => streams.current(which).share());
  const pid = vm.state(Children).fork();
  for (const which of pid === 0 ? ([1, 2] as const) : []) {
    const { fd, name } = streams.current(which);
    if (fd < 0) streams.redirectToCopy(which, shared[which], name);
  }
  return pid < 0 ? describeFailure(pid) : pid;
}

export const programTopic: Topic = {
  title: 'Processes',
  builtins: [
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
    ),
    builtin(
      'spawn argv:pair [environment:table]',
      'Starts a program as run does, on the current stdin, stdout and stderr, and does not wait. Returns its process id, ' +
        'which is always left for wait to reap, or a string that describes the failure.',
      (vm, argv, environment) => {
        const pid = vm.state(Children).start(words(argv), [], variables(2, environment));
        return pid < 0 ? describeFailure(pid) : pid;
      },
    ),
    primitive('fork_for_wait', 'As fork, with the result and the streams of spawn.', forkForWait),
  ],
};
