/** The files behind the standard streams. Each call first brings the descriptor into step with the stream's buffer. */
import { descriptorCalls, LOCK } from '../../../os/descriptors';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { oneOrFailure } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { InputsInUse } from '../redirection/inputs-in-use';
import { lock, LOCK_OUTCOME, redirectToTemporary, seek, settled } from './stream-files';

const LOCKING = { fails: { codes: { 0: 'another lock is in the way' } } };

export const openFileTopic: Topic = {
  title: 'Open files',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'seek descriptor:standard offset:int origin:string -> int',
      'Moves to offset bytes from origin in the file on descriptor, and returns the new position. The origin is ' +
        '"SEEK_SET" for the start, "SEEK_CUR" for where the program has got to, or "SEEK_END". An output file grows ' +
        'with zero bytes to reach the position. A failure, as on a pipe, is an error.',
      (vm, which, offset, origin) => seek(vm.streams, which, offset, origin),
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'truncate length:int',
      'Cuts the file on stdout to length, or fills it to that with zero bytes. The position stays where it is. ' +
        'Returns 1, or a string that describes the failure.',
      (vm, length) => {
        const fd = settled(vm.streams, 1);
        if (length === 0) vm.state(InputsInUse).protect(fd, vm.streams.stdout.name);
        return oneOrFailure(descriptorCalls().ftruncate(fd, length));
      },
      { effects: Effect.Waits | Effect.Outside, fails: BY_TEXT },
    ),
    builtin(
      'readlock',
      `Takes a shared flock(2) lock on the file on stdin, without waiting. ${LOCK_OUTCOME}`,
      (vm) => lock(vm.streams, 0, LOCK.SHARED),
      LOCKING,
    ),
    builtin(
      'writelock',
      `Takes an exclusive lock on the file on stdout, without waiting. ${LOCK_OUTCOME}`,
      (vm) => lock(vm.streams, 1, LOCK.EXCLUSIVE),
      LOCKING,
    ),
    builtin(
      'unlock descriptor:int',
      'Flushes output, then releases the lock on descriptor 0 or 1. Returns 1, or a string that describes the failure.',
      (vm, which) => {
        if (which !== 0 && which !== 1) throw wrongArgument(1, '0 or 1', which);
        return lock(vm.streams, which, LOCK.RELEASE);
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'temporary -> string',
      'Sends stdout to a new file in /tmp that only its owner can read, until (resume 1). Returns the name of the ' +
        'file, which is yours to unlink.',
      (vm) => redirectToTemporary(vm.streams),
      { effects: Effect.Waits | Effect.Outside },
    ),
  ],
};
