/** The one listening socket, whose connections become stdin and stdout. */
import { describeFailure } from '../../../os/addon';
import { ERRNO } from '../../../os/constants';
import { close, descriptorCalls, retrying } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { localPort, socketCalls } from '../../../os/sockets';
import { attend, FOREVER, POLL, waitOnce } from '../../../os/waiting';
import type { Interpreter } from '../../../runtime/interpreter';
import type { Value } from '../../../values/values';
import { Termination } from '../signals/dispositions';

/** Nothing is wrong with the listening socket: somebody else took the connection, or its client gave up. */
const TRY_AGAIN = [ERRNO.EAGAIN, ERRNO.EINTR, ERRNO.ECONNABORTED, ERRNO.EPROTO];

export class Listener {
  fd = -1;
}

/** Waits for a connection. Returns its descriptor or a negative errno, which is EINTR if `stops` says so. */
export function acceptOn(fd: number, stops = (): boolean => false): number {
  for (;;) {
    attend();
    if (stops()) return -ERRNO.EINTR;
    const connection = socketCalls().accept(fd, 0);
    if (!TRY_AGAIN.includes(-connection)) return connection;
    waitOnce([[fd, POLL.IN]], FOREVER);
  }
}

export function startListening(vm: Interpreter, listen: () => number | string): Value {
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

export function accept(vm: Interpreter): Value {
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

export function receiveDescriptors(vm: Interpreter): Value {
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
