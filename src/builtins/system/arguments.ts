/** The command line, read through a pointer that steps over it. */
import { builtin, type Topic } from '../../runtime/declare';
import { wrongArgument } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { toArray, toList } from '../../values/lists';

/** Points at an argument and returns it. If there is none at that index, returns 0 and leaves the pointer. */
function moveTo(vm: Interpreter, index: number): string | 0 {
  if (index < 0 || index >= vm.argv.length) return 0;
  vm.argumentIndex = index;
  return vm.argv[index];
}

export const argumentTopic: Topic = {
  title: 'Command-line arguments',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'arguments',
      "Returns the arguments after the script's name as a list, wherever the argument pointer is.",
      (vm) => toList(vm.argv.slice(2)),
    ),
    builtin(
      'current',
      "Returns the argument at the argument pointer. The pointer starts at the interpreter's name, which is followed by the script's name and then the script's arguments.",
      (vm) => moveTo(vm, vm.argumentIndex),
    ),
    builtin(
      'next',
      'Moves the argument pointer forward, and returns the argument there. At the last argument, stays and returns 0.',
      (vm) => moveTo(vm, vm.argumentIndex + 1),
    ),
    builtin(
      'prev',
      'Moves the argument pointer back, and returns the argument there. At the first argument, stays and returns 0.',
      (vm) => moveTo(vm, vm.argumentIndex - 1),
    ),
    builtin(
      'rewind',
      "Moves the argument pointer to the first argument, the interpreter's name, and returns that.",
      (vm) => moveTo(vm, 0),
    ),
    builtin(
      'set_arguments items:list',
      'Puts the strings in items in place of the arguments after the current one, for next and foreach_line. Returns 1.',
      (vm, items) => {
        const words = toArray(items);
        if (!words.every((word): word is string => typeof word === 'string' && !word.includes('\0')))
          throw wrongArgument(1, 'a list of strings without NUL', items);
        vm.argv = [...vm.argv.slice(0, vm.argumentIndex + 1), ...words];
        return 1;
      },
    ),
  ],
};
