import { Fault } from '../../../os/fault';
import { builtin, type Topic } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { type Display, displayAll, displayByManual, displayModern } from '../../../runtime/modern/showing';
import { Effect } from '../../../runtime/traits';
import type { Value } from '../../../values/values';
import { printing } from '../../text/strings/spans';

type Printer = (vm: Interpreter, values: readonly Value[]) => number;

function printer(show: Display, ending: string): Printer {
  return (vm, values) => {
    const { stdout } = vm.streams;
    for (let index = 0; index < values.length; index++) stdout.write(show(vm, values[index]));
    if (ending) stdout.write(ending);
    return 1;
  };
}

function warner(show: Display): Printer {
  return (vm, values) => {
    vm.streams.warn(`${displayAll(vm, values, show)}\n`);
    return 1;
  };
}

export const outputTopic: Topic = {
  title: 'Output',
  traits: { effects: Effect.Writes },
  builtins: [
    builtin(
      'print values:any... -> int',
      'Writes the values to stdout, with nothing between them. A string is written as it is, and in quotes inside a list. Returns 1.',
      printer(displayByManual, ''),
      {
        prints: 'stdout',
        spans: [printing(false)],
        modern: {
          doc: 'a table or stack is written as JSON, here and wherever values are shown as print shows them. A built-in function is an error.',
          body: printer(displayModern, ''),
        },
      },
    ),
    builtin('println values:any... -> int', 'As print, followed by a newline.', printer(displayByManual, '\n'), {
      prints: 'stdout',
      spans: [printing(true)],
      modern: { body: printer(displayModern, '\n') },
    }),
    builtin(
      'newline -> int',
      'Writes a newline to stdout. Returns 1.',
      (vm) => {
        vm.streams.stdout.write('\n');
        return 1;
      },
      { prints: 'stdout', spans: [printing(true)] },
    ),
    builtin('warn values:any...', 'As println, but to stderr, and at once. Returns 1.', warner(displayByManual), {
      prints: 'elsewhere',
      modern: { body: warner(displayModern) },
    }),
    builtin(
      'flush_stdout',
      'Writes what stdout has buffered. Returns 0, or -1 if that fails. It is seldom needed: output is flushed before ' +
        'the program waits for anything, and at exit.',
      (vm) => {
        try {
          vm.streams.flush();
          return 0;
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          vm.streams.stdout.postpone(error);
          return -1;
        }
      },
      { effects: Effect.Writes, fails: { codes: { [-1]: (vm) => vm.streams.stdout.takePostponed() } } },
    ),
  ],
};
