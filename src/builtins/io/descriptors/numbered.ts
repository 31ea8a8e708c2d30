/** The descriptors that a program uses by number. 0, 1 and 2 mean the current streams. */
import { Input } from '../../../io/input';
import { describeFailure } from '../../../os/addon';
import { descriptorCalls } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { attend, poll, POLL } from '../../../os/waiting';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { list, toArray, toList } from '../../../values/lists';
import type { List, Value } from '../../../values/values';
import { InputsInUse } from '../redirection/inputs-in-use';

const POLL_INVALID = 32;
/** A number that no descriptor has. */
const NEVER_OPEN = 2 ** 31 - 1;

export class Descriptors {
  /** What `with_input_fd` read from a descriptor and did not use. */
  readonly leftOver = new Map<number, string>();
  /** Lent to each `fd_read` in turn. */
  readonly reader: Input;
  /** To the program these are not open, until it has closed or replaced them. */
  readonly ofNode: Set<number>;

  constructor(vm: Interpreter) {
    this.reader = vm.streams.inputOn(-1, 'descriptor');
    this.ofNode = new Set(vm.host.nodeDescriptors);
  }
}

export function descriptor(position: number, fd: Value): number {
  if (typeof fd !== 'number' || fd < 0 || fd !== (fd | 0)) throw wrongArgument(position, 'a descriptor', fd);
  return fd;
}

export function orDescription(result: number): Value {
  return result < 0 ? describeFailure(result) : result;
}

/** The real descriptor behind a number. */
export function actual(vm: Interpreter, fd: number): number {
  if (fd === 0 || fd === 1 || fd === 2) return vm.streams.current(fd).share();
  return vm.state(Descriptors).ofNode.has(fd) ? NEVER_OPEN : fd;
}

/** For before a program closes or replaces a descriptor, which may be one of Node's. */
export function claimDescriptor(vm: Interpreter, fd: number): void {
  if (vm.host.ownsProcess) descriptorCalls().stop_timer_thread();
  vm.state(Descriptors).ofNode.delete(fd);
  vm.state(InputsInUse).descriptors.delete(fd);
}

export function readSome(vm: Interpreter, fd: number, count: number): Value {
  const { leftOver, reader } = vm.state(Descriptors);
  const kept = leftOver.get(fd);
  if (kept) {
    leftOver.set(fd, kept.slice(count));
    return kept.slice(0, count);
  }
  const input = fd === 0 ? vm.streams.stdin : reader;
  if (fd !== 0) reader.fd = actual(vm, fd);
  input.failure = undefined;
  if (count === 0 || input.buffered > 0 || input.fill(count)) return input.take(count);
  if (!input.failure) vm.state(InputsInUse).descriptors.delete(fd);
  // A string would pass for data, so a failure cannot be returned as one.
  if (/bad file descriptor|is a directory/i.test(input.failure ?? ''))
    throw new Fault(`descriptor ${fd}: ${input.failure}`);
  return 0;
}

export function select(vm: Interpreter, readerList: List, writerList: List, milliseconds: number): Value {
  const [readers, writers] = [readerList, writerList].map((fds, index) =>
    toArray(fds).map((fd) => descriptor(index + 1, fd)),
  );
  const { stdin } = vm.streams;
  const hasBuffered = (fd: number): boolean =>
    fd === 0 ? stdin.buffered > 0 || stdin.fd < 0 : !!vm.state(Descriptors).leftOver.get(fd);
  vm.streams.flush();
  attend();
  const wanted = [
    ...readers.map((fd) => [fd === 0 ? stdin.fd : actual(vm, fd), POLL.IN] as const),
    ...writers.map((fd) => [actual(vm, fd), POLL.OUT] as const),
  ];
  const events = poll(wanted, readers.some(hasBuffered) ? 0 : milliseconds);
  const invalid = events.findIndex((event) => event & POLL_INVALID);
  if (invalid >= 0) return `descriptor ${[...readers, ...writers][invalid]} is not open`;
  return list(
    toList(readers.filter((fd, index) => events[index] || hasBuffered(fd))),
    toList(writers.filter((_, index) => events[readers.length + index])),
  );
}

export function redirectOnto(vm: Interpreter, which: 0 | 1 | 2, fd: number): Value {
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
