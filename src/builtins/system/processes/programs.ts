/** What it takes to run a program without a shell, so that no argument can be taken for anything else. */
import { describeFailure } from '../../../os/addon';
import { Children } from '../../../runtime/children';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { display } from '../../../syntax/printer';
import { toArray } from '../../../values/lists';
import { isNumeric } from '../../../values/numbers';
import type { Table } from '../../../values/table';
import type { Pair, Value } from '../../../values/values';

function word(position: number, wanted: string, value: Value): string {
  if (isNumeric(value) || (typeof value === 'string' && !value.includes('\0'))) return display(value);
  throw wrongArgument(position, wanted, value);
}

export function words(argv: Pair): string[] {
  return toArray(argv).map((value) => word(1, 'a list of strings without NUL', value));
}

export function variables(position: number, environment: Table | undefined): string[] | undefined {
  const wanted = 'a table from names to strings without NUL';
  return environment?.keys().map((name) => {
    if (!/^[^=]+$/.test(word(position, wanted, name))) throw wrongArgument(position, wanted, name);
    return `${display(name)}=${word(position, wanted, environment.get(name)!)}`;
  });
}

/** A stream in memory moves to a file first, so that both processes use the same one. */
export function forkForWait(vm: Interpreter): Value {
  const { streams } = vm;
  const shared = ([0, 1, 2] as const).map((which) => streams.current(which).share());
  const pid = vm.state(Children).fork();
  for (const which of pid === 0 ? ([1, 2] as const) : []) {
    const { fd, name } = streams.current(which);
    if (fd < 0) streams.redirectToCopy(which, shared[which], name);
  }
  return pid < 0 ? describeFailure(pid) : pid;
}
