/** The files behind the standard streams. Each call first brings the descriptor into step with the stream's buffer. */
import { fstatSync } from 'node:fs';
import type { Standard, Streams } from '../io/streams';
import { describeFailure, orFault } from '../os/addon';
import { ERRNO } from '../os/constants';
import { descriptorCalls, LOCK, SEEK } from '../os/descriptors';
import { Fault } from '../os/fault';
import { fileCalls } from '../os/filesystem';
import { builtin, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Value } from '../values/values';
import { oneOrFailure } from './processes';

const ORIGINS = new Map(Object.entries({ SEEK_SET: SEEK.SET, SEEK_CUR: SEEK.CUR, SEEK_END: SEEK.END }));
const TEMPORARY_FOLDER = '/tmp';

/** The stream's descriptor, with nothing waiting to be written to it and nothing read ahead from its file. */
function settled(streams: Streams, which: Standard): number {
  streams.flush();
  if (which === 0) streams.stdin.giveBack();
  return streams.current(which).fd;
}

function seek(streams: Streams, which: Standard, offset: number, origin: string): number {
  const whence = ORIGINS.get(origin);
  if (whence === undefined) throw wrongArgument(3, '"SEEK_SET", "SEEK_CUR" or "SEEK_END"', origin);
  const fd = settled(streams, which);
  const { name } = streams.current(which);
  const position = orFault(descriptorCalls().lseek(fd, offset, whence), name);
  // A stream that is being decoded cannot give back what it holds.
  if (which === 0) streams.stdin.take(streams.stdin.buffered);
  else extendTo(fd, position, name);
  return position;
}

function extendTo(fd: number, length: number, name: string): void {
  const status = fstatSync(fd);
  if (status.isFile() && status.size < length) orFault(descriptorCalls().ftruncate(fd, length), name);
}

function lock(streams: Streams, which: Standard, kind: number): Value {
  const result = descriptorCalls().flock(settled(streams, which), kind | LOCK.NO_WAIT);
  return result === -ERRNO.EWOULDBLOCK ? 0 : oneOrFailure(result);
}

function redirectToTemporary(streams: Streams): string {
  // Flushing may fail, and must not leave a file behind then.
  streams.flush();
  const created = fileCalls().mkstemp(`${TEMPORARY_FOLDER}/mungerXXXXXX`);
  if (typeof created === 'number') throw new Fault(`${TEMPORARY_FOLDER}: ${describeFailure(created)}`);
  const [fd, path] = created;
  streams.redirect(1, fd, path);
  return path;
}

const LOCK_OUTCOME = 'Returns 1, 0 if another lock is in the way, or a string that describes the failure.';

export const openFileTopic: Topic = {
  title: 'Open files',
  builtins: [
    builtin(
      'seek descriptor:standard offset:int origin:string -> int',
      'Moves to offset bytes from origin in the file on descriptor, and returns the new position. The origin is ' +
        '"SEEK_SET" for the start, "SEEK_CUR" for where the program has got to, or "SEEK_END". An output file grows ' +
        'with zero bytes to reach the position. A failure, as on a pipe, is an error.',
      (vm, which, offset, origin) => seek(vm.streams, which, offset, origin),
    ),
    builtin(
      'truncate length:int',
      'Cuts the file on stdout to length, or fills it to that with zero bytes. The position stays where it is. ' +
        'Returns 1, or a string that describes the failure.',
      (vm, length) => oneOrFailure(descriptorCalls().ftruncate(settled(vm.streams, 1), length)),
    ),
    builtin('readlock', `Takes a shared flock(2) lock on the file on stdin, without waiting. ${LOCK_OUTCOME}`, (vm) =>
      lock(vm.streams, 0, LOCK.SHARED),
    ),
    builtin('writelock', `Takes an exclusive lock on the file on stdout, without waiting. ${LOCK_OUTCOME}`, (vm) =>
      lock(vm.streams, 1, LOCK.EXCLUSIVE),
    ),
    builtin(
      'unlock descriptor:int',
      'Flushes output, then releases the lock on descriptor 0 or 1. Returns 1, or a string that describes the failure.',
      (vm, which) => {
        if (which !== 0 && which !== 1) throw wrongArgument(1, '0 or 1', which);
        return lock(vm.streams, which, LOCK.RELEASE);
      },
    ),
    builtin(
      'temporary -> string',
      'Sends stdout to a new file in /tmp that only its owner can read, until (resume 1). Returns the name of the ' +
        'file, which is yours to unlink.',
      (vm) => redirectToTemporary(vm.streams),
    ),
  ],
};
