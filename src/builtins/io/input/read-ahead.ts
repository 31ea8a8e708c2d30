/** The ways to read stdin that differ in how far they read ahead. */
import type { Input } from '../../../io/input';
import { descriptorCalls, SEEK } from '../../../os/descriptors';
import { FOREVER } from '../../../os/waiting';
import type { Interpreter } from '../../../runtime/interpreter';
import { terminal } from '../../../terminal/terminal';

const UNBUFFERED_LINE_LIMIT = 2048;

/** Up to `count` bytes; fewer at the end of input, or when none arrives for `milliseconds`. 0 if input has ended. */
export function readCount(input: Input, count: number, milliseconds: number): string | 0 {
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
export function readLineOnly(input: Input, milliseconds: number): string | 0 {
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

export function peek(input: Input, count: number): string | 0 {
  if (input.isTerminal) terminal.leaveModes();
  while (input.buffered < count) if (!input.fill(count - input.buffered)) break;
  return count > 0 && input.buffered === 0 ? 0 : input.peek(count);
}

export function getLine(vm: Interpreter, prompt?: string, tabs?: number): string | 0 {
  const { stdin } = vm.streams;
  if (!stdin.isTerminal || !vm.host.ownsProcess) return stdin.readLine() || 0;
  // A filter need not load the editor.
  return (require('../line-editing/edited-line') as typeof import('../line-editing/edited-line')).editedLine(
    vm,
    prompt,
    tabs,
  );
}
