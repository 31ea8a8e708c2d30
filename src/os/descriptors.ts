/** Blocking I/O on descriptors, whatever their mode. Results are counts, or negative errnos. */
import { addon } from './addon';
import { ERRNO, FILE } from './constants';
import { dispatchSignals } from './signals';
import { FOREVER, POLL, waitFor } from './waiting';

interface Calls {
  open(path: string, flags: number, mode: number): number;
  close(fd: number): number;
  read(fd: number, bytes: Uint8Array, offset: number, length: number): number;
  pread(fd: number, bytes: Uint8Array, offset: number, length: number, position: number): number;
  write(fd: number, bytes: Uint8Array, offset: number, length: number): number;
  sendfile(to: number, from: number, offset: number, length: number): number;
  lseek(fd: number, offset: number, whence: number): number;
  dup(fd: number, lowest: number): number;
  dup2(from: number, to: number): number;
  keep_on_exec(fd: number): number;
  flock(fd: number, operation: number): number;
  fsync(fd: number): number;
  ftruncate(fd: number, length: number): number;
  isatty(fd: number): number;
  /** One of the S_IF constants. */
  file_type(fd: number): number;
  set_nonblocking(fd: number, on: number): number;
  anonymous_file(): number;
  /** How many the process may have open. */
  descriptor_limit(): number;
  /** It waits even while a signal awaits dispatch. */
  await_writable(fd: number): number;
  /** Makes it safe to close or replace the descriptors that Node has opened for itself. */
  stop_timer_thread(): number;
}

/** The bare calls: they may fail with EINTR or EAGAIN, and may write only a part. */
export const descriptorCalls = addon<Calls>;

export const SEEK = { SET: 0, CUR: 1, END: 2 };
export const LOCK = { SHARED: 1, EXCLUSIVE: 2, NO_WAIT: 4, RELEASE: 8 };

/** Repeats a call that a signal interrupted, after running the signal's handler. */
export function retrying(call: () => number): number {
  for (;;) {
    const result = call();
    if (result !== -ERRNO.EINTR) return result;
    dispatchSignals();
  }
}

export function open(path: string, flags: number, mode = 0o666): number {
  return retrying(() => descriptorCalls().open(path, flags, mode));
}

export function close(fd: number): number {
  return descriptorCalls().close(fd);
}

/** Some file systems report a failed write only at a `close`. This gets that report, and leaves the file open. */
export function closeCopy(fd: number): number {
  const copy = descriptorCalls().dup(fd, 0);
  return copy < 0 ? copy : close(copy);
}

/** Waits until a file is on the disk. One that cannot be synced at all has not failed. */
export function sync(fd: number): number {
  const result = descriptorCalls().fsync(fd);
  return result === -ERRNO.EINVAL || result === -ERRNO.ENOTSUP ? 0 : result;
}

export function read(fd: number, bytes: Uint8Array, offset: number, length: number): number {
  for (;;) {
    const count = descriptorCalls().read(fd, bytes, offset, length);
    if (count === -ERRNO.EAGAIN) waitFor(fd, POLL.IN, FOREVER);
    else if (count === -ERRNO.EINTR) dispatchSignals();
    else return count;
  }
}

/** Writes everything. Signal handlers wait until it is done, since one might write to the same stream. */
export function writeAll(fd: number, bytes: Uint8Array, length = bytes.length): number {
  for (let done = 0; done < length;) {
    const count = descriptorCalls().write(fd, bytes, done, length - done);
    if (count >= 0) done += count;
    else if (count === -ERRNO.EAGAIN) descriptorCalls().await_writable(fd);
    else if (count !== -ERRNO.EINTR) return count;
  }
  return length;
}

export function isTerminal(fd: number): boolean {
  return fd >= 0 && descriptorCalls().isatty(fd) === 1;
}

export function isRegularFile(fd: number): boolean {
  return fd >= 0 && descriptorCalls().file_type(fd) === FILE.S_IFREG;
}

export function isSocket(fd: number): boolean {
  return descriptorCalls().file_type(fd) === FILE.S_IFSOCK;
}
