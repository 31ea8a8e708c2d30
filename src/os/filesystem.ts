/** The file system, by names that are bytes. Where a result may be a number, a negative one is an errno. */
import { addon } from './addon';
import { FILE } from './constants';

interface Calls {
  stat(path: string, fields: Float64Array): number;
  lstat: Calls['stat'];
  fstat(fd: number, fields: Float64Array): number;
  chdir(path: string): number;
  getcwd(): string | number;
  realpath(path: string): string | number;
  readlink(path: string): string | number;
  mkdir(path: string, mode: number): number;
  rmdir(path: string): number;
  unlink(path: string): number;
  rename(from: string, to: string): number;
  link(from: string, to: string): number;
  symlink(target: string, path: string): number;
  /** Judges by the effective user and group, as `open` will. */
  access(path: string, mode: number): number;
  chmod(path: string, mode: number): number;
  /** An id of -1 is left as it is. */
  chown(path: string, uid: number, gid: number): number;
  umask(mask: number): number;
  /** Creates a private file. The template ends in XXXXXX. */
  mkstemp(template: string): [fd: number, path: string] | number;
  scandir(path: string): string[] | number;
  /** The matches, in no order. */
  glob(pattern: string): string[] | number;
}

export const fileCalls = addon<Calls>;

export interface FileStatus {
  /** One of the S_IF constants. */
  readonly type: number;
  readonly permissions: number;
  readonly uid: number;
  readonly gid: number;
  /** In seconds since 1970, as is `modified`. */
  readonly accessed: number;
  readonly modified: number;
  readonly size: number;
  readonly device: number;
  readonly inode: number;
  /** When its bytes or attributes last changed, with the fraction of a second. No program can set this. */
  readonly changed: number;
  /** The fraction of `modified`. */
  readonly nanoseconds: number;
  /** `inode` is rounded beyond 2^53, which some file systems reach. These two halves are exact. */
  readonly inodeHigh: number;
  readonly inodeLow: number;
}

const fields = new Float64Array(12);

export function fileStatus(file: string | number, followLinks = true): FileStatus | number {
  const calls = fileCalls();
  const result =
    typeof file === 'number' ? calls.fstat(file, fields) : (followLinks ? calls.stat : calls.lstat)(file, fields);
  if (result < 0) return result;
  return {
    type: fields[0] & FILE.S_IFMT,
    permissions: fields[0] & ~FILE.S_IFMT,
    uid: fields[1],
    gid: fields[2],
    accessed: fields[3],
    modified: fields[4],
    size: fields[5],
    device: fields[6],
    inode: fields[7],
    changed: fields[8],
    nanoseconds: fields[9],
    inodeHigh: fields[10],
    inodeLow: fields[11],
  };
}

export function isDirectory(path: string): boolean {
  const status = fileStatus(path);
  return typeof status !== 'number' && status.type === FILE.S_IFDIR;
}

/** The names in a directory, sorted, without `.` and `..`. */
export function listDirectory(path: string): string[] | number {
  const names = fileCalls().scandir(path);
  return typeof names === 'number' ? names : names.filter((name) => name !== '.' && name !== '..').sort();
}

export function changeDirectory(path: string): number {
  const result = fileCalls().chdir(path);
  const { isMainThread } = require('node:worker_threads') as typeof import('node:worker_threads');
  // Node remembers the working directory until its own chdir is called, which only the main thread may do.
  if (result === 0 && isMainThread) process.chdir('.');
  return result;
}

/** The mask can only be read by setting it. */
export function currentUmask(): number {
  const mask = fileCalls().umask(0o077);
  fileCalls().umask(mask);
  return mask;
}
