/** Files that vanish with the process unless they are given a name. Results are negative errnos on failure. */
import { existsSync } from 'node:fs';
import { addon } from './addon';
import { ERRNO } from './constants';

interface Calls {
  open_unnamed(folder: string, mode: number): number;
  link_following(from: string, to: string): number;
}

/** Naming a file goes through this folder, which a chroot may lack. */
const DESCRIPTORS = '/proc/self/fd';

export function openUnnamed(folder: string, mode: number): number {
  return existsSync(DESCRIPTORS) ? addon<Calls>().open_unnamed(folder, mode) : -ERRNO.EOPNOTSUPP;
}

export function giveName(fd: number, path: string): number {
  return addon<Calls>().link_following(`${DESCRIPTORS}/${fd}`, path);
}
