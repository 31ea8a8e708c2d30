/** Tells whether two names or descriptors lead to one file. */
import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { errnoOf } from '../os/fault';

/** Undefined if there is no such file, or it is out of reach. */
export function exactStatus(file: string | number): BigIntStats | undefined {
  let status: BigIntStats | undefined;
  errnoOf(() => {
    if (typeof file === 'string')
      status = statSync(Buffer.from(file, 'latin1'), { bigint: true, throwIfNoEntry: false });
    else if (file >= 0) status = fstatSync(file, { bigint: true });
  });
  return status;
}

export function identityOf(file: string | number): string | undefined {
  const status = exactStatus(file);
  return status && `${status.dev}:${status.ino}`;
}

/** The number in a name such as /dev/stdout or /dev/fd/3. */
export function descriptorNamed(path: string): number | undefined {
  const standard = ['/dev/stdin', '/dev/stdout', '/dev/stderr'].indexOf(path);
  if (standard >= 0) return standard;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d{1,9})$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
