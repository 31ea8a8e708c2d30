/** The one two-way connection that a program can have, to a process or a server. */
import { describeFailure } from '../../../os/addon';
import { FOREVER } from '../../../os/waiting';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { Effect } from '../../../runtime/traits';
import { isFixnum } from '../../../values/numbers';
import { Child, NO_CHILD, openChild, READ_SIZE, READ_TIMEOUT } from './coprocess';

export const childTopic: Topic = {
  title: 'A child process or server',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'child_open target:path [port:any]',
      'Opens a two-way connection: to the stdin and stdout of the shell command target; with a port (a number or a ' +
        'service) to the host target; or with a port of 0 to the Unix socket target. There is one at a time. ' +
        'Returns 1, or a string that describes the failure.',
      openChild,
      {
        effects: Effect.Waits | Effect.Outside,
        fails: BY_TEXT,
        variant: (args) => args.length === 1 && { signature: 'child_open target:command' },
      },
    ),
    builtin(
      'child_write part:any parts:any...',
      'Sends strings and fixnums to the child. Returns 1.',
      (vm, first, more) => {
        const texts = [first, ...more].map((part, index) => {
          if (typeof part !== 'string' && !isFixnum(part)) throw wrongArgument(index + 1, 'a string or a fixnum', part);
          return `${part}`;
        });
        vm.streams.flush();
        vm.state(Child).require().write(texts.values());
        return 1;
      },
    ),
    builtin(
      'child_read',
      'Returns up to 1024 bytes from the child, "" if none come for 30 seconds, or 0 at the end.',
      (vm) => {
        const channel = vm.state(Child).require();
        return channel.ready(READ_TIMEOUT) ? channel.read(READ_SIZE) || 0 : '';
      },
    ),
    builtin(
      'child_eof',
      "Ends the child's input, while its output can still be read. Returns 1, or a string that describes the failure.",
      (vm) => {
        const result = vm.state(Child).channel?.endWriting();
        return result === undefined ? NO_CHILD : result < 0 ? describeFailure(result) : 1;
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'child_close',
      'Closes the connection. A process that has not ended half a second later gets SIGTERM. Returns 1.',
      (vm) => {
        vm.state(Child).close();
        return 1;
      },
    ),
    builtin(
      'child_running -> bool',
      'Returns 1 if a connection is open and its process, if any, has not ended; else 0.',
      (vm) => vm.state(Child).running,
    ),
    builtin(
      'child_ready -> bool',
      'Returns 1 if child_read would not have to wait, else 0.',
      (vm) => vm.state(Child).channel?.ready(0) ?? false,
    ),
    builtin(
      'child_wait -> bool',
      'Waits until child_read has something to return, and returns 1. Returns 0 if no child is open.',
      (vm) => vm.state(Child).channel?.ready(FOREVER) ?? false,
    ),
  ],
};
