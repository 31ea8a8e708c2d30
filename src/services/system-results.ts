/** Between the numbers of system calls and the values of programs. */
import { describeFailure } from '../os/addon';
import { wrongArgument } from '../runtime/errors';
import type { Value } from '../values/values';

/** A number that the system would cut to 32 bits must not come to mean another process. */
export function processId(position: number, pid: number): number {
  if (pid !== (pid | 0)) throw wrongArgument(position, 'a fixnum that fits 32 bits', pid);
  return pid;
}

export function oneOrFailure(result: number): Value {
  return result < 0 ? describeFailure(result) : 1;
}
