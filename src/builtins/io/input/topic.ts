import { InputFault } from '../../../os/fault';
import { FOREVER } from '../../../os/waiting';
import { InputFiles } from '../../../records/input-files';
import { type Builtin, builtin, primitive, type Topic } from '../../../runtime/declare';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { lengthWithoutEnding } from '../../../text/fields';
import { toList } from '../../../values/lists';
import { call, isTrue } from '../../../values/values';
import { readForm } from './forms';
import { getLine, peek, readCount, readLineOnly } from './read-ahead';

const folding = (): typeof import('./fold') => require('./fold');

function timeoutOf(seconds: number | undefined): number {
  return seconds ? seconds * 1000 : FOREVER;
}

function nextLine(name: string, effects: Effect): Builtin {
  return primitive(
    `${name as 'name'} inputs:any -> string`,
    'The next line of those files, or "".',
    (_, inputs) => (inputs as InputFiles).readLine(),
    {
      effects,
      spans: [spanForm('value -> span', (_, inputs) => (inputs as InputFiles).current?.takeLineSpan())],
      lines: {
        refill: (_, inputs: InputFiles) => inputs.readLineSpan(),
        input: (_, inputs: InputFiles) => inputs.current,
      },
    },
  );
}

export const inputTopic: Topic = {
  title: 'Input',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'getline [prompt:string] [tabs:int]',
      'Returns the next line of stdin with its line end, however long it is, or 0 at the end of input. On a terminal it ' +
        'shows prompt and lets the line be edited, with a tab stop every tabs columns. A tabs of 0 or less keeps a ' +
        'history, and has Tab complete: 0 file names, -1 commands too; -2 and -3 the same, one folder at a time.',
      getLine,
      {
        spans: [spanForm('-> span', (vm) => vm.streams.stdin.takeLineSpan())],
        lines: {
          refill: (vm: Interpreter) => vm.streams.stdin.readLineSpan() ?? getLine(vm),
          input: (vm: Interpreter) => vm.streams.stdin,
        },
      },
    ),
    builtin(
      'getline_ub [seconds:count]',
      'As getline, but it consumes nothing past the line, so a program that inherits stdin gets the rest, and it ' +
        'returns at most 2048 bytes. With seconds, it returns what it has, perhaps "", when nothing arrives for that long.',
      (vm, seconds) => readLineOnly(vm.streams.stdin, timeoutOf(seconds)),
    ),
    builtin(
      'getchars count:count [seconds:count]',
      'Returns the next count bytes of stdin, fewer at the end of input, and 0 after it. With seconds, it returns what ' +
        'it has, perhaps "", when nothing arrives for that long.',
      (vm, count, seconds) => readCount(vm.streams.stdin, count, timeoutOf(seconds)),
    ),
    builtin(
      'peekchars count:count',
      'Returns what (getchars count) would, and leaves it on stdin to be read again.',
      (vm, count) => peek(vm.streams.stdin, count),
    ),
    builtin(
      'input_line_number -> int',
      'Returns the number of the line of stdin that the next byte is in. Each stream counts from 1 at its first call, ' +
        'so call it once before reading. It does not follow seek, or what another program reads.',
      (vm) => vm.streams.stdin.lineNumber(),
    ),
    builtin(
      'parallel_fold make:function step:function merge:function',
      'Folds the lines that foreach_line would read, on every core. Each process takes one stretch of them, starts from ' +
        '(make), and replaces its state with (step state line). The states are combined in order with (merge a b), and ' +
        'may hold anything but functions and open resources. Input that is small or cannot be split is folded here.',
      (vm, make, step, merge) => folding().parallelFold(vm, make, step, merge),
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'getlines',
      'Returns the remaining lines of stdin as a list, without their line ends.',
      ({ streams: { stdin } }) => {
        const lines = [];
        for (let line; (line = stdin.readLine()) !== '';) lines.push(line.slice(0, lengthWithoutEnding(line)));
        if (stdin.failure) throw new InputFault(stdin.name, stdin.failure);
        return toList(lines);
      },
    ),
    builtin(
      'read_form',
      'Reads the next form from stdin and returns it unevaluated, or the symbol eof at the end.',
      readForm,
    ),

    primitive(
      'open_inputs_with handler:any callback:function late:any',
      'As open_inputs, with a function to call at the end of each file. handler only keeps the places of the arguments.',
      (vm, _handler, callback, late) =>
        new InputFiles(vm, { finished: () => dropping(() => call(callback)), late: isTrue(late) }),
    ),
    primitive('open_inputs', 'Starts on the files that the arguments name.', (vm) => new InputFiles(vm)),
    nextLine('next_input_line', Effect.Waits),
    nextLine('next_input_line_or_callback', Effect.Waits | Effect.RunsCode),
    primitive('close_inputs inputs:any', 'Stops reading them.', (_, inputs) => {
      (inputs as InputFiles).close();
      return 1;
    }),
  ],
};
