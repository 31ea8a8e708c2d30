/** All that says who may use a file: its owner, its mode, and its extended attributes, of which the ACL is one. */
import { fchmodSync, fchownSync, fstatSync } from 'node:fs';
import { addon } from './addon';
import { ERRNO } from './constants';
import { errnoOf } from './fault';

interface Calls {
  flistxattr(fd: number): string | number;
  fgetxattr(fd: number, name: string): string | number;
  fsetxattr(fd: number, name: string, value: string, length: number): number;
  fremovexattr(fd: number, name: string): number;
}

export interface Attributes {
  readonly uid: number;
  readonly gid: number;
  readonly mode: number;
  /** Undefined if some cannot be read. */
  readonly extended: ReadonlyMap<string, string> | undefined;
}

const PERMISSION_BITS = 0o7777;
/** The kernel works these out from the contents. */
const CHECKSUMS = ['security.ima', 'security.evm'];

function extendedAttributes(fd: number): Map<string, string> | undefined {
  const calls = addon<Calls>();
  const names = calls.flistxattr(fd);
  const values = new Map<string, string>();
  if (typeof names === 'number') return names === -ERRNO.ENOTSUP ? values : undefined;
  for (const name of names.split('\0').slice(0, -1)) {
    const value = calls.fgetxattr(fd, name);
    if (typeof value === 'number') return undefined;
    if (!CHECKSUMS.includes(name)) values.set(name, value);
  }
  return values;
}

function giveExtended(fd: number, wanted: Attributes['extended']): boolean {
  const calls = addon<Calls>();
  const present = extendedAttributes(fd);
  if (!wanted || !present) return false;
  // A new file has the default ACL of its folder.
  const removed = [...present.keys()].every((name) => wanted.has(name) || calls.fremovexattr(fd, name) === 0);
  const isGiven = ([name, value]: [string, string]): boolean =>
    present.get(name) === value || calls.fsetxattr(fd, name, value, value.length) === 0;
  return removed && [...wanted].every(isGiven);
}

export function attributesOf(fd: number): Attributes {
  const { uid, gid, mode } = fstatSync(fd);
  return { uid, gid, mode: mode & PERMISSION_BITS, extended: extendedAttributes(fd) };
}

/**
 * Whether the file now has them all. The mode comes last, so a file that cannot have the rest is not opened up. Writing
 * clears the set-user-ID bit and capabilities, so call this after the last write.
 */
export function giveAttributes(fd: number, { uid, gid, mode, extended }: Attributes): boolean {
  const before = fstatSync(fd);
  if ((before.uid !== uid || before.gid !== gid) && errnoOf(() => fchownSync(fd, uid, gid)) < 0) return false;
  if (!giveExtended(fd, extended)) return false;
  const hasMode = (): boolean => (fstatSync(fd).mode & PERMISSION_BITS) === mode;
  return hasMode() || (errnoOf(() => fchmodSync(fd, mode)) === 0 && hasMode());
}
