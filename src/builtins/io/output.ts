import type { Output } from '../../io/output';
import { Fault } from '../../os/fault';
import type { CallFacts } from '../../runtime/cautions';
import { builtin, type Topic } from '../../runtime/declare';
import { Effect } from '../../runtime/traits';
import { display } from '../../syntax/printer';
import type { Value } from '../../values/values';
import { printing } from '../../services/fast-forms/text';

function printAll(output: Output, values: readonly Value[]): void {
  for (let index = 0; index < values.length; index++) output.write(display(values[index]));
}

/** awk's `print $1, $2` puts a blank between them. */
function runTogetherDoubt({ args }: CallFacts): string | false {
  const spellings = args.map(({ spelling }) => spelling);
  return (
    args.length > 1 &&
    args.every(({ isDatum }) => isDatum) &&
    spellings.some((spelling) => spelling[0] === '$') &&
    `println puts nothing between values; write (println ${spellings.join(' " " ')}), or \`{${spellings.join('}{')}}\` if that is meant`
  );
}

export const outputTopic: Topic = {
  title: 'Output',
  traits: { effects: Effect.Writes },
  builtins: [
    builtin(
      'print values:any... -> int',
      'Writes the values to stdout, with nothing between them. A string is written as it is, and in quotes inside a list. Returns 1.',
      (vm, values) => {
        printAll(vm.streams.stdout, values);
        return 1;
      },
      { prints: 'stdout', spans: [printing(false)] },
    ),
    builtin(
      'println values:any... -> int',
      'As print, followed by a newline.',
      ({ streams: { stdout } }, values) => {
        printAll(stdout, values);
        stdout.write('\n');
        return 1;
      },
      { prints: 'stdout', spans: [printing(true)], doubt: runTogetherDoubt },
    ),
    builtin(
      'newline -> int',
      'Writes a newline to stdout. Returns 1.',
      (vm) => {
        vm.streams.stdout.write('\n');
        return 1;
      },
      { spans: [printing(true)] },
    ),
    builtin(
      'warn values:any...',
      'As println, but to stderr, and at once. Returns 1.',
      (vm, values) => {
        vm.streams.warn(`${values.map(display).join('')}\n`);
        return 1;
      },
      { prints: 'elsewhere' },
    ),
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
