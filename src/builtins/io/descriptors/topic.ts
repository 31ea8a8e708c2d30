/** Descriptors by number. 0, 1 and 2 mean the current streams, so these calls mix safely with `getline` and `print`. */
import { describeFailure } from '../../../os/addon';
import { childCalls } from '../../../os/children';
import { FILE } from '../../../os/constants';
import { close, descriptorCalls, open, writeAll } from '../../../os/descriptors';
import { connect, listenTcp, localPort, LOOPBACK } from '../../../os/sockets';
import { FOREVER } from '../../../os/waiting';
import { needOwnProcess } from '../../../runtime/children';
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { failureIn, oneOrFailure } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { list } from '../../../values/lists';
import { acceptOn } from '../../system/servers/listener';
import { portArgument } from '../../system/servers/ports';
import { InputsInUse } from '../redirection/inputs-in-use';
import {
  actual,
  claimDescriptor,
  descriptor,
  Descriptors,
  orDescription,
  readSome,
  redirectOnto,
  select,
} from './numbered';
const MODES = new Map([
  ['r', FILE.O_RDONLY],
  ['w', FILE.O_WRONLY | FILE.O_CREAT | FILE.O_TRUNC],
  ['a', FILE.O_WRONLY | FILE.O_CREAT | FILE.O_APPEND],
]);

export const descriptorTopic: Topic = {
  title: 'Descriptors',
  traits: { effects: Effect.Waits, fails: BY_TEXT },
  builtins: [
    builtin(
      'fd_open file:path mode:string',
      'Opens file to read ("r"), replace ("w") or append ("a"), and returns the descriptor. Like the other fd_ functions, ' +
        'it returns a string that describes a failure.',
      (vm, path, mode) => {
        const flags = MODES.get(mode);
        if (flags === undefined) throw wrongArgument(2, '"r", "w" or "a"', mode);
        if (mode === 'w') vm.state(InputsInUse).protect(path);
        vm.streams.flush();
        const fd = open(path, flags);
        if (fd >= 0 && mode === 'r') vm.state(InputsInUse).descriptors.add(fd);
        return orDescription(fd);
      },
    ),
    builtin(
      'fd_temporary',
      'Opens a new file to read and write, and returns the descriptor. The file has no name, and is gone once closed.',
      () => orDescription(descriptorCalls().anonymous_file()),
    ),
    builtin('fd_pipe', 'Makes a pipe, and returns its descriptors as (read write).', () => {
      const ends = new Int32Array(2);
      const result = childCalls().pipe(ends);
      return result < 0 ? describeFailure(result) : list(ends[0], ends[1]);
    }),
    builtin(
      'fd_connect host:path port:any',
      'Connects to a TCP port, or with a port of 0 to the Unix socket host. Returns the descriptor.',
      (vm, host, port) => {
        vm.streams.flush();
        return connect(host, portArgument(2, port));
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'fd_listen port:any [address:path]',
      'Listens on a TCP port, on 127.0.0.1 unless address says otherwise ("::" is every interface). Returns the descriptor.',
      (_, port, address = LOOPBACK) => listenTcp(address, portArgument(1, port)),
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'fd_port fd:any',
      'Returns the local port of a TCP socket, such as one that listens on port 0, or else 0.',
      (_, fd) => localPort(descriptor(1, fd)) ?? 0,
    ),
    builtin(
      'fd_accept fd:any',
      'Waits for a connection to a listening descriptor, and returns its descriptor.',
      (vm, fd) => {
        vm.streams.flush();
        return orDescription(acceptOn(actual(vm, descriptor(1, fd))));
      },
    ),
    builtin(
      'fd_read fd:any count:count',
      'Waits for input, and returns up to count bytes of it, or 0 at the end or when the connection is lost. A descriptor ' +
        'that cannot be read at all is an error.',
      (vm, fd, count) => readSome(vm, descriptor(1, fd), count),
      { fails: undefined },
    ),
    builtin('fd_write fd:any text:string', 'Writes all of text, and returns its length.', (vm, fd, text) => {
      vm.streams.flush();
      return orDescription(writeAll(actual(vm, descriptor(1, fd)), Buffer.from(text, 'latin1')));
    }),
    builtin(
      'fd_dup fd:any [to:any]',
      'Returns a copy of a descriptor. With to, the copy has that number, and programs that are started inherit it.',
      (vm, fd, to) => {
        const from = actual(vm, descriptor(1, fd));
        if (to === undefined) return orDescription(descriptorCalls().dup(from, 3));
        const target = descriptor(2, to);
        vm.streams.flush();
        // A failure must leave the target as it is.
        const type = descriptorCalls().file_type(from);
        if (type < 0) return describeFailure(type);
        claimDescriptor(vm, target);
        const result = descriptorCalls().dup2(from, actual(vm, target));
        if (result < 0 || from === target) return orDescription(result);
        vm.state(Descriptors).leftOver.delete(target);
        if (target === 0) vm.streams.stdin.take(Infinity);
        return target;
      },
    ),
    builtin('fd_close fd:any', 'Closes a descriptor. Returns 1.', (vm, fd) => {
      const number = descriptor(1, fd);
      if (number <= 2) needOwnProcess(vm);
      vm.streams.flush();
      vm.state(Descriptors).leftOver.delete(number);
      claimDescriptor(vm, number);
      return oneOrFailure(close(number));
    }),
    builtin(
      'select readers:list writers:list [milliseconds:count]',
      'Waits until a descriptor in readers can be read or one in writers can be written, or for milliseconds at most. ' +
        'Returns (readable writable), two lists of descriptors.',
      (vm, readers, writers, milliseconds = FOREVER) => select(vm, readers, writers, milliseconds),
      { effects: Effect.Waits | Effect.Outside },
    ),
    primitive(
      'redirect_to_fd fd:any which:standard',
      'Redirects a stream onto a copy of fd. Success is ().',
      (vm, fd, which) => failureIn(redirectOnto(vm, which, descriptor(1, fd))),
    ),
  ],
};
