import { LateGate } from '../compiler/optimizations/line-skipping';
import type { Input } from '../io/input';
import { terminal } from '../io/terminal';
import { descriptorCalls, FOREVER, SEEK } from '../os/descriptors';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { call } from '../values/values';
import { InputFiles } from './input-files';

const UNBUFFERED_LINE_LIMIT = 2048;

/** Up to `count` bytes; fewer at the end of input, or when none arrives for `milliseconds`. 0 if input has ended. */
function readCount(input: Input, count: number, milliseconds: number): string | 0 {
  if (input.isTerminal) terminal.leaveModes();
  let text = input.take(count);
  while (text.length < count) {
    if (milliseconds !== FOREVER && !input.ready(milliseconds)) break;
    // With nothing buffered, reading no more than is asked leaves the rest of a pipe for a child process.
    if (!input.fill(count - text.length)) return text || 0;
    text += input.take(count - text.length);
  }
  return text;
}

/** As `readCount`, for a line. What follows the line stays with the descriptor, where another program can read it. */
function readLineOnly(input: Input, milliseconds: number): string | 0 {
  if (input.isTerminal) terminal.leaveModes();
  // A file can take back what was read too far. A pipe cannot, so it is read a byte at a time.
  const step = descriptorCalls().lseek(input.fd, 0, SEEK.CUR) < 0 ? 1 : UNBUFFERED_LINE_LIMIT;
  let line = '';
  for (let last = ''; last !== '\n' && line.length < UNBUFFERED_LINE_LIMIT; line += last) {
    if (input.buffered === 0) {
      if (milliseconds !== FOREVER && !input.ready(milliseconds)) return line;
      if (!input.fill(step)) return line || 0;
    }
    last = input.take(1);
  }
  input.giveBack();
  return line;
}

function peek(input: Input, count: number): string | 0 {
  if (input.isTerminal) terminal.leaveModes();
  while (input.buffered < count) if (!input.fill(count - input.buffered)) break;
  return count > 0 && input.buffered === 0 ? 0 : input.text.slice(input.position, input.position + count);
}

function timeoutOf(seconds: number | undefined): number {
  return seconds ? seconds * 1000 : FOREVER;
}

export const inputTopic: Topic = {
  title: 'Input',
  builtins: [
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
    primitive(
      'open_inputs handler:function [callback:function] [late:any]',
      'Starts on the files that the arguments name, whose lines or rows are for handler.',
      (vm, handler, callback, late) => {
        const inputs = new InputFiles(vm, { finished: callback && (() => call(callback)), late: !!late });
        inputs.gate = LateGate.forHandler(vm, handler);
        return inputs;
      },
    ),
    primitive('next_input_line inputs:any -> string', 'The next line of those files, or "".', (_, inputs) =>
      (inputs as InputFiles).readLine(),
    ),
    primitive('close_inputs inputs:any', 'Stops reading them.', (_, inputs) => {
      (inputs as InputFiles).close();
      return 1;
    }),
  ],
};
