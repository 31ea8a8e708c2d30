/**
 * Replaces a file all or nothing. The text goes to a new file in the same folder, which is renamed over the old one
 * when complete. Where the system allows, the new file has no name until then, so even a kill leaves nothing behind.
 * Symbolic links are followed, and the mode and owner are kept; other hard links keep the old contents. Devices, pipes
 * and names of descriptors cannot be replaced, so they are written directly.
 */
import {
  fchmodSync,
  fchownSync,
  fstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  type Stats,
  unlinkSync,
} from 'node:fs';
import { posix } from 'node:path';
import { orFault } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { close, descriptorCalls, LOCK, open } from '../os/descriptors';
import { giveName, openUnnamed } from '../os/unnamed-files';
import { Output } from './output';

const DESCRIPTOR_FOLDER = /^\/(proc\/.*|dev)\/fd$/;
const MAX_LINKS = 40;
const PERMISSION_BITS = 0o7777;
const OWNER_ONLY = 0o600;
const UNCHANGED = -1;

export interface AtomicFileOptions {
  /** For a file that does not exist yet, before the umask. */
  readonly mode?: number;
  /** Holds an exclusive lock on the old file meanwhile, and fails if another process has one. */
  readonly lock?: boolean;
}

const bytesOf = (path: string): Buffer => Buffer.from(path, 'latin1');

/** Runs one of Node's calls, and gives 0 or a negative errno as the addon's do. */
function attempt(call: () => void): number {
  try {
    call();
    return 0;
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    return errno;
  }
}

/** The absolute name that a chain of links ends at, which need not exist. Undefined if that is a descriptor. */
function followLinks(path: string): string | undefined {
  let name = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = realpathSync.native(bytesOf(posix.dirname(name)), 'latin1');
    if (DESCRIPTOR_FOLDER.test(folder)) return undefined;
    name = posix.join(folder, posix.basename(name));
    let link = '';
    if (attempt(() => (link = readlinkSync(bytesOf(name), 'latin1'))) < 0) break;
    name = link.startsWith('/') ? link : `${folder}/${link}`;
  }
  return name;
}

/** Only root may give a file away, so the owner, and failing that the group, is kept where that is allowed. */
function copyOwnerAndMode(fd: number, { uid, gid, mode }: Stats): number {
  if (attempt(() => fchownSync(fd, uid, gid)) < 0) attempt(() => fchownSync(fd, UNCHANGED, gid));
  const sameMode = (fstatSync(fd).mode & PERMISSION_BITS) === (mode & PERMISSION_BITS);
  return sameMode ? 0 : attempt(() => fchmodSync(fd, mode & PERMISSION_BITS));
}

export class AtomicFile {
  /** Takes the new contents. Its descriptor belongs to this object. */
  readonly output: Output;
  /** The file to replace, unless `output` leads straight to it. */
  private target: string | undefined;
  private temporaryName: string | undefined;
  private oldFd = -1;
  private oldStatus: Stats | undefined;

  private constructor(private readonly path: string) {
    this.output = new Output(-1, path);
  }

  /** Returns a negative errno if the file cannot be written. Otherwise `commit` or `abandon` must follow. */
  static open(path: string, options: AtomicFileOptions = {}): AtomicFile | number {
    const file = new AtomicFile(path);
    const result = file.start(options);
    if (result >= 0) return file;
    file.abandon();
    return result;
  }

  /** Puts the new contents in place, or throws and leaves the old file as it was. */
  commit(): void {
    const { output, target, oldStatus } = this;
    const check = (result: number): number => orFault(result, `cannot write to ${this.path}`);
    try {
      output.finish();
      if (target === undefined) return;
      // After the last write, which would clear the set-user-ID bit.
      if (oldStatus) check(copyOwnerAndMode(output.fd, oldStatus));
      if (this.temporaryName === undefined) check(this.claimName(target, (name) => giveName(output.fd, name)));
      check(this.closeOutput());
      check(attempt(() => renameSync(bytesOf(this.temporaryName!), bytesOf(target))));
      this.temporaryName = undefined;
    } finally {
      this.abandon();
    }
  }

  /** Discards the new contents. After `commit` it does nothing, so it suits a `finally`. */
  abandon(): void {
    const { temporaryName, oldFd } = this;
    this.closeOutput();
    if (temporaryName !== undefined) attempt(() => unlinkSync(bytesOf(temporaryName)));
    if (oldFd >= 0) close(oldFd);
    this.temporaryName = this.target = undefined;
    this.oldFd = -1;
  }

  private start({ mode = 0o666, lock = false }: AtomicFileOptions): number {
    // A rename asks only for the folder's permission, so this is what protects a read-only file.
    const oldFd = (this.oldFd = open(this.path, FILE.O_WRONLY));
    if (oldFd >= 0) {
      const locked = lock ? descriptorCalls().flock(oldFd, LOCK.EXCLUSIVE | LOCK.NO_WAIT) : 0;
      if (locked < 0) return locked;
      this.oldStatus = fstatSync(oldFd);
      if (!this.oldStatus.isFile()) return this.writeDirectly();
    } else if (oldFd !== -ERRNO.ENOENT || /(^|\/)$/.test(this.path)) {
      return oldFd;
    }
    const followed = attempt(() => (this.target = followLinks(this.path)));
    if (followed < 0) return followed;
    if (this.target !== undefined) return (this.output.fd = this.create(this.target, oldFd >= 0 ? OWNER_ONLY : mode));
    if (oldFd < 0) return oldFd;
    return descriptorCalls().ftruncate(oldFd, 0) || this.writeDirectly();
  }

  private writeDirectly(): number {
    this.output.fd = this.oldFd;
    this.oldFd = -1;
    return this.output.fd;
  }

  private create(target: string, mode: number): number {
    const fd = openUnnamed(posix.dirname(target), mode);
    return fd >= 0
      ? fd
      : this.claimName(target, (name) => open(name, FILE.O_WRONLY | FILE.O_CREAT | FILE.O_EXCL, mode));
  }

  /** Offers `claim` names beside the target until it finds one free. */
  private claimName(target: string, claim: (name: string) => number): number {
    for (let serial = 0; ; serial++) {
      const name = posix.join(posix.dirname(target), `.munger-${process.pid}-${serial}`);
      const result = claim(name);
      if (result >= 0) this.temporaryName = name;
      if (result !== -ERRNO.EEXIST) return result;
    }
  }

  private closeOutput(): number {
    const { fd } = this.output;
    this.output.fd = -1;
    return fd >= 0 ? close(fd) : 0;
  }
}
