/** Descriptors by number. 0, 1 and 2 mean the current streams, so these calls mix safely with `getline` and `print`. */
import { Input } from '../io/input';
import { describeFailure } from '../os/addon';
import { childCalls } from '../os/children';
import { FILE } from '../os/constants';
import { close, descriptorCalls, FOREVER, open, poll, POLL, writeAll } from '../os/descriptors';
import { Fault } from '../os/fault';
import { dispatchSignals } from '../os/signals';
import { connect, listenTcp, localPort, LOOPBACK } from '../os/sockets';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { list, toArray, toList } from '../values/lists';
import type { List, Value } from '../values/values';
import { portArgument } from './child';
import { needOwnProcess } from './children';
import { acceptOn } from './network';
import { oneOrFailure } from './processes';

const POLL_INVALID = 32;
const LONGEST_WAIT = 2 ** 31 - 1;
const MODES = new Map([
  ['r', FILE.O_RDONLY],
  ['w', FILE.O_WRONLY | FILE.O_CREAT | FILE.O_TRUNC],
  ['a', FILE.O_WRONLY | FILE.O_CREAT | FILE.O_APPEND],
]);

class Descriptors {
  /** What `with_input_fd` read from a descriptor and did not use. */
  readonly leftOver = new Map<number, string>();
  /** Lent to each `fd_read` in turn. */
  readonly reader: Input;

  constructor(vm: Interpreter) {
    this.reader = vm.streams.inputOn(-1, 'descriptor');
  }
}

function descriptor(position: number, fd: Value): number {
  if (typeof fd !== 'number' || fd < 0 || fd !== (fd | 0)) throw wrongArgument(position, 'a descriptor', fd);
  return fd;
}

function orDescription(result: number): Value {
  return result < 0 ? describeFailure(result) : result;
}

/** The real descriptor behind a number. */
function actual({ streams }: Interpreter, fd: number): number {
  return fd === 0 || fd === 1 || fd === 2 ? streams.current(fd).share() : fd;
}

function readSome(vm: Interpreter, fd: number, count: number): Value {
  const { leftOver, reader } = vm.state(Descriptors);
  const kept = leftOver.get(fd);
  if (kept) {
    leftOver.set(fd, kept.slice(count));
    return kept.slice(0, count);
  }
  const input = fd === 0 ? vm.streams.stdin : reader;
  reader.fd = fd;
  input.failure = undefined;
  if (count === 0 || input.buffered > 0 || input.fill(count)) return input.take(count);
  // A string would pass for data, so a failure cannot be returned as one.
  if (/bad file descriptor|is a directory/i.test(input.failure ?? ''))
    throw new Fault(`descriptor ${fd}: ${input.failure}`);
  return 0;
}

function select(vm: Interpreter, readerList: List, writerList: List, milliseconds: number): Value {
  const [readers, writers] = [readerList, writerList].map((fds, index) =>
    toArray(fds).map((fd) => descriptor(index + 1, fd)),
  );
  const { stdin } = vm.streams;
  const hasBuffered = (fd: number): boolean =>
    fd === 0 ? stdin.buffered > 0 || stdin.fd < 0 : !!vm.state(Descriptors).leftOver.get(fd);
  vm.streams.flush();
  dispatchSignals();
  const wanted = [
    ...readers.map((fd) => [fd === 0 ? stdin.fd : fd, POLL.IN] as const),
    ...writers.map((fd) => [actual(vm, fd), POLL.OUT] as const),
  ];
  const events = poll(wanted, readers.some(hasBuffered) ? 0 : Math.min(milliseconds, LONGEST_WAIT));
  const invalid = events.findIndex((event) => event & POLL_INVALID);
  if (invalid >= 0) return `descriptor ${wanted[invalid][0]} is not open`;
  return list(
    toList(readers.filter((fd, index) => events[index] || hasBuffered(fd))),
    toList(writers.filter((_, index) => events[readers.length + index])),
  );
}

function redirectOnto(vm: Interpreter, which: 0 | 1 | 2, fd: number): Value {
  const { streams } = vm;
  if (fd === which) {
    streams.push(which, streams.current(which));
    return 1;
  }
  const copy = descriptorCalls().dup(actual(vm, fd), 0);
  if (copy < 0) return describeFailure(copy);
  const { leftOver } = vm.state(Descriptors);
  streams.redirect(which, copy, `descriptor ${fd}`, () => {
    if (stream instanceof Input) leftOver.set(fd, stream.take(stream.buffered));
  });
  const stream = streams.current(which);
  if (stream instanceof Input) {
    stream.unread(leftOver.get(fd) ?? '');
    leftOver.delete(fd);
  }
  return 1;
}

export const descriptorTopic: Topic = {
  title: 'Descriptors',
  builtins: [
    builtin(
      'fd_open file:path mode:string',
      'Opens file to read ("r"), replace ("w") or append ("a"), and returns the descriptor. Like the other fd_ functions, ' +
        'it returns a string that describes a failure.',
      (vm, path, mode) => {
        const flags = MODES.get(mode);
        if (flags === undefined) throw wrongArgument(2, '"r", "w" or "a"', mode);
        vm.streams.flush();
        return orDescription(open(path, flags));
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
    ),
    builtin(
      'fd_listen port:any [address:path]',
      'Listens on a TCP port, on 127.0.0.1 unless address says otherwise ("::" is every interface). Returns the descriptor.',
      (_, port, address = LOOPBACK) => listenTcp(address, portArgument(1, port)),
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
        return orDescription(acceptOn(descriptor(1, fd)));
      },
    ),
    builtin(
      'fd_read fd:any count:count',
      'Waits for input, and returns up to count bytes of it, or 0 at the end or when the connection is lost. A descriptor ' +
        'that cannot be read at all is an error.',
      (vm, fd, count) => readSome(vm, descriptor(1, fd), count),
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
      return oneOrFailure(close(number));
    }),
    builtin(
      'select readers:list writers:list [milliseconds:count]',
      'Waits until a descriptor in readers can be read or one in writers can be written, or for milliseconds at most. ' +
        'Returns (readable writable), two lists of descriptors.',
      (vm, readers, writers, milliseconds = FOREVER) => select(vm, readers, writers, milliseconds),
    ),
    primitive('redirect_to_fd fd:any which:standard', 'Redirects a stream onto a copy of fd.', (vm, fd, which) =>
      redirectOnto(vm, which, descriptor(1, fd)),
    ),
  ],
};
