/** The one listening socket, whose connections become stdin and stdout. */
import type { Input } from '../io/input';
import { describeFailure } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { close, descriptorCalls, FOREVER, POLL, retrying, waitFor } from '../os/descriptors';
import { Fault } from '../os/fault';
import { fileCalls, fileStatus } from '../os/filesystem';
import { dispatchSignals } from '../os/signals';
import { listenTcp, listenUnix, localPort, peerAddress, socketCalls } from '../os/sockets';
import { builtin, type Topic } from '../runtime/declare';
import type { Interpreter } from '../runtime/interpreter';
import { toList } from '../values/lists';
import type { Value } from '../values/values';
import { Child, portArgument } from './child';
import { oneOrFailure } from './processes';
import { Termination } from './signals';

const MAX_SCGI_HEADER = 1024 * 1024;
/** Nothing is wrong with the listening socket: somebody else took the connection, or its client gave up. */
const TRY_AGAIN = [ERRNO.EAGAIN, ERRNO.EINTR, ERRNO.ECONNABORTED, ERRNO.EPROTO];

class Listener {
  fd = -1;
}

/** Waits for a connection. Returns its descriptor or a negative errno, which is EINTR if `stops` says so. */
export function acceptOn(fd: number, stops = (): boolean => false): number {
  for (;;) {
    dispatchSignals();
    if (stops()) return -ERRNO.EINTR;
    const connection = socketCalls().accept(fd, 0);
    if (!TRY_AGAIN.includes(-connection)) return connection;
    descriptorCalls().poll(Int32Array.of(fd, POLL.IN), 1, FOREVER);
  }
}

function startListening(vm: Interpreter, listen: () => number | string): Value {
  const listener = vm.state(Listener);
  if (listener.fd >= 0) return 'a socket is already listening';
  vm.state(Termination);
  const fd = listen();
  if (typeof fd === 'string') return fd;
  listener.fd = fd;
  return localPort(fd) ?? 1;
}

/** Takes over the two descriptors as stdin and stdout. */
function redirectBoth({ streams }: Interpreter, input: number, output: number, name: string): void {
  try {
    streams.redirect(0, input, name);
  } catch (error) {
    close(output);
    throw error;
  }
  try {
    streams.redirect(1, output, name);
  } catch (error) {
    streams.resume(0);
    throw error;
  }
}

function accept(vm: Interpreter): Value {
  const { fd } = vm.state(Listener);
  if (fd < 0) throw new Fault('no socket is listening; call listen or listen_unix first');
  const termination = vm.state(Termination);
  if (termination.announced) return vm.exit(0);
  vm.streams.flush();
  const connection = acceptOn(fd, () => termination.requested);
  termination.announced = connection === -ERRNO.EINTR;
  if (connection < 0) return termination.announced ? -1 : describeFailure(connection);
  const copy = descriptorCalls().dup(connection, 0);
  if (copy < 0) {
    close(connection);
    return describeFailure(copy);
  }
  try {
    redirectBoth(vm, connection, copy, 'the client');
    return 1;
  } catch (error) {
    // Running out of descriptors costs this connection, and the server carries on.
    if (error instanceof Fault) return error.message;
    throw error;
  }
}

function receiveDescriptors(vm: Interpreter): Value {
  const { stdin } = vm.streams;
  const fds = new Int32Array(2);
  stdin.ready(FOREVER);
  const count = retrying(() => socketCalls().receive_pair(stdin.fd, fds));
  if (count < 0) return describeFailure(count);
  if (count === 1) close(fds[0]);
  if (count < 2) return 'no descriptors were sent';
  redirectBoth(vm, fds[0], fds[1], 'the other process');
  return 1;
}

/** A netstring of names and values, each ended by NUL. */
function readScgiHeader(input: Input): Value {
  let digits = '';
  for (let byte; digits.length < 10 && (byte = input.readByte()) >= 0;) {
    if ((digits += String.fromCharCode(byte)).endsWith(':')) break;
  }
  const length = /^\d+:$/.test(digits) ? parseInt(digits, 10) : Infinity;
  if (length > MAX_SCGI_HEADER) return 0;
  while (input.buffered <= length && input.fill());
  const words = input.take(length + 1).split('\0');
  const whole = words.join().length === length + 1 && words.pop() === ',';
  return whole && words.length % 2 === 0 ? toList(words) : 0;
}

export const networkTopic: Topic = {
  title: 'Servers',
  builtins: [
    builtin(
      'listen port:any [address:path]',
      'Listens for TCP connections on port, which is a number or the name of a service; 0 lets the system choose. ' +
        'Without an address it listens on every interface, for IPv4 and IPv6. One socket can listen at a time. Returns ' +
        'the port, or a string that describes the failure.',
      (vm, port, address = '') => startListening(vm, () => listenTcp(address, portArgument(1, port))),
    ),
    builtin(
      'listen_unix file:path',
      'As listen, on a Unix socket. A socket of that name is removed first; any other file is left alone. Returns 1.',
      (vm, path) =>
        startListening(vm, () => {
          const status = fileStatus(path);
          if (typeof status !== 'number' && status.type === FILE.S_IFSOCK) fileCalls().unlink(path);
          return listenUnix(path);
        }),
    ),
    builtin(
      'stop_listening -> bool',
      'Closes the listening socket and returns 1, or returns 0 if there is none.',
      (vm) => {
        const listener = vm.state(Listener);
        const { fd } = listener;
        listener.fd = -1;
        return fd >= 0 && close(fd) === 0;
      },
    ),
    builtin(
      'accept',
      'Waits for a connection, and redirects stdin and stdout onto it until (resume 0) and (resume 1). Returns 1, or a ' +
        'string that describes the failure. After SIGTERM it returns -1, and the next call exits with status 0 unless ' +
        'sigtermp has been called between.',
      accept,
    ),
    builtin(
      'getpeername',
      'Returns the IP address of the other end of stdin, or 0 if stdin is no TCP connection.',
      (vm) => peerAddress(vm.streams.stdin.fd) ?? 0,
    ),
    builtin(
      'get_scgi_header',
      'Reads the header of an SCGI request from stdin. Returns its names and values in turn, as one list, or 0 if it is ' +
        'malformed or longer than 1 MB.',
      (vm) => readScgiHeader(vm.streams.stdin),
    ),
    builtin(
      'send_descriptors',
      'Sends stdin and stdout over the Unix socket that child_open has opened. Returns 1, or a string that describes the failure.',
      (vm) => {
        const { channel } = vm.state(Child);
        if (!channel) return 'no child is open';
        const fds = Int32Array.of(vm.streams.stdin.share(), vm.streams.stdout.share());
        waitFor(channel.fd, POLL.OUT, FOREVER);
        return oneOrFailure(socketCalls().send_pair(channel.fd, fds));
      },
    ),
    builtin(
      'receive_descriptors',
      'Takes what send_descriptors sent over the connection that accept has made, and redirects stdin and stdout onto ' +
        'that. Returns 1, or a string that describes the failure.',
      receiveDescriptors,
    ),
  ],
};
