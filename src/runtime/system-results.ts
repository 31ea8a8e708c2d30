/** Between the numbers of system calls and the values of programs. */
import { describeFailure } from '../os/addon';
import { ERRNO } from '../os/constants';
import type { Value } from '../values/values';
import type { Failing } from './declare';
import { wrongArgument } from './errors';

/** A number that the system would cut to 32 bits must not come to mean another process. */
export function processId(position: number, pid: number): number {
  if (pid !== (pid | 0)) throw wrongArgument(position, 'a fixnum that fits 32 bits', pid);
  return pid;
}

/** What `read` and `redirect` return for a file that they cannot open. */
export const MISSING = -1;
export const DENIED = -2;
export const OPENING_CODES = {
  [MISSING]: () => describeFailure(-ERRNO.ENOENT),
  [DENIED]: () => describeFailure(-ERRNO.EACCES),
};

/** For a call that may find its file or process gone already. */
export function harmlessIf(errno: number): Failing {
  return { isHarmless: (description) => description === describeFailure(-errno) };
}

/** For the macros that redirect, whose `or` goes on to the body after a success. */
export function failureIn(result: Value): Value {
  return result === 1 ? null : result;
}

export function oneOrFailure(result: number): Value {
  return result < 0 ? describeFailure(result) : 1;
}
