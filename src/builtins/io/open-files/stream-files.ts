/** The files behind the standard streams. Each call first brings the descriptor into step with the stream's buffer. */
import { fstatSync } from 'node:fs';
import type { Standard, Streams } from '../../../io/streams';
import { describeFailure, orFault } from '../../../os/addon';
import { ERRNO } from '../../../os/constants';
import { descriptorCalls, LOCK, SEEK } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { fileCalls } from '../../../os/filesystem';
import { wrongArgument } from '../../../runtime/errors';
import { oneOrFailure } from '../../../runtime/system-results';
import type { Value } from '../../../values/values';

const ORIGINS = new Map(Object.entries({ SEEK_SET: SEEK.SET, SEEK_CUR: SEEK.CUR, SEEK_END: SEEK.END }));
const TEMPORARY_FOLDER = '/tmp';

/** The stream's descriptor, with nothing waiting to be written to it and nothing read ahead from its file. */
export function settled(streams: Streams, which: Standard): number {
  streams.flush();
  if (which === 0) streams.stdin.giveBack();
  return streams.current(which).fd;
}

export function seek(streams: Streams, which: Standard, offset: number, origin: string): number {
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

export function lock(streams: Streams, which: Standard, kind: number): Value {
  const result = descriptorCalls().flock(settled(streams, which), kind | LOCK.NO_WAIT);
  return result === -ERRNO.EWOULDBLOCK ? 0 : oneOrFailure(result);
}

export function redirectToTemporary(streams: Streams): string {
  // Flushing may fail, and must not leave a file behind then.
  streams.flush();
  const created = fileCalls().mkstemp(`${TEMPORARY_FOLDER}/mungerXXXXXX`);
  if (typeof created === 'number') throw new Fault(`${TEMPORARY_FOLDER}: ${describeFailure(created)}`);
  const [fd, path] = created;
  streams.redirect(1, fd, path);
  return path;
}

export const LOCK_OUTCOME = 'Returns 1, 0 if another lock is in the way, or a string that describes the failure.';
