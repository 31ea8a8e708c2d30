/**
 * Replaces a file all or nothing. The text goes to a draft, which is synced and then renamed over the old file.
 *
 * A rename would split hard links, and a draft cannot always be given the old file's owner and attributes, or be made in
 * its folder. Then the finished draft is copied over the old file, and a recovery copy of that is kept meanwhile.
 * Symbolic links are followed. Devices, pipes and names of descriptors cannot be replaced, so they are written directly.
 */
import { fchmodSync, fstatSync, futimesSync } from 'node:fs';
import { posix } from 'node:path';
import { describeFailure, orFault } from '../os/addon';
import { attributesOf, giveAttributes } from '../os/attributes';
import { ERRNO, FILE } from '../os/constants';
import { close, descriptorCalls, isRegularFile, LOCK, open, sync } from '../os/descriptors';
import { errnoOf, Fault } from '../os/fault';
import { fileCalls, fileStatus } from '../os/filesystem';
import { uninterrupted } from '../os/signals';
import { copyContents, Draft, OWNER_ONLY } from './draft';
import { Output } from './output';

const DESCRIPTOR_FOLDER = /^\/(proc\/.*|dev)\/fd$/;
const MAX_LINKS = 40;
/** Leaves room in a file's name for a suffix. */
const LONGEST_STEM = 200;

export interface AtomicFileOptions {
  /** For a file that does not exist yet, before the umask. */
  readonly mode?: number;
  /** For the file whether or not it exists, and whatever the umask. */
  readonly exactMode?: number;
  /** Holds an exclusive lock on the old file meanwhile, and fails if another process has one. */
  readonly lock?: boolean;
}

/** The absolute name that a chain of links ends at, which need not exist. Undefined if that is a descriptor. */
function followLinks(path: string): string | number | undefined {
  let name = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = fileCalls().realpath(posix.dirname(name));
    if (typeof folder === 'number') return folder;
    if (DESCRIPTOR_FOLDER.test(folder)) return undefined;
    name = posix.join(folder, posix.basename(name));
    const link = fileCalls().readlink(name);
    if (typeof link === 'number') break;
    name = link.startsWith('/') ? link : `${folder}/${link}`;
  }
  return name;
}

function syncFolder(folder: string): void {
  const fd = open(folder, FILE.O_RDONLY);
  if (fd < 0) return;
  sync(fd);
  close(fd);
}

export class AtomicFile {
  /** Takes the new contents. Its descriptor belongs to this object. */
  readonly output: Output;
  /** Undefined if `output` leads straight to the file. */
  private draft: Draft | undefined;
  private target = '';
  private oldFd = -1;
  private canReadOld = true;

  private constructor(
    private readonly path: string,
    private readonly exactMode: number | undefined,
  ) {
    this.output = new Output(-1, path);
  }

  /** Returns a negative errno if the file cannot be written. Otherwise `commit` or `abandon` must follow. */
  static open(path: string, options: AtomicFileOptions = {}): AtomicFile | number {
    const file = new AtomicFile(path, options.exactMode);
    const result = file.start(options);
    if (result >= 0) return file;
    file.abandon();
    return result;
  }

  /** Keeps a copy of the old file under another name, in place of whatever is there. */
  backUpTo(path: string): void {
    const check = (result: number): number => orFault(result, `cannot back up to ${path}`);
    const folder = fileCalls().realpath(posix.dirname(path));
    if (posix.join(`${folder}`, posix.basename(path)) === this.target)
      throw new Fault(`${this.path} is a link to its own backup`);
    const backup = Draft.create(posix.dirname(path), OWNER_ONLY);
    if (typeof backup === 'number') return void check(backup);
    try {
      const { atime, mtime } = fstatSync(this.oldFd);
      check(copyContents(this.oldFd, backup.fd));
      errnoOf(() => futimesSync(backup.fd, atime, mtime));
      giveAttributes(backup.fd, attributesOf(this.oldFd));
      check(backup.moveTo(path));
    } finally {
      backup.discard();
    }
  }

  /** Puts the new contents in place, or throws and leaves the old file as it was. */
  commit(): void {
    const { draft, oldFd } = this;
    try {
      this.output.finish();
      const isNew = oldFd < 0;
      const canRename =
        draft?.folder === posix.dirname(this.target) &&
        (isNew || (fstatSync(oldFd).nlink <= 1 && giveAttributes(draft.fd, attributesOf(oldFd))));
      if (canRename) this.giveMode(draft.fd);
      if (canRename) this.check(sync(draft.fd));
      this.check(this.closeOutput());
      if (!draft) return;
      if (isNew) this.check(draft.moveTo(this.target));
      else if (!canRename || draft.moveTo(this.target) < 0) uninterrupted(() => this.copyOver(draft));
    } finally {
      this.abandon();
    }
  }

  /** Discards the new contents. After `commit` it does nothing, so it suits a `finally`. */
  abandon(): void {
    this.closeOutput();
    this.draft?.discard();
    if (this.oldFd >= 0) close(this.oldFd);
    this.draft = undefined;
    this.oldFd = -1;
  }

  private check(result: number): void {
    orFault(result, `cannot write to ${this.path}`);
  }

  private giveMode(fd: number): void {
    const { exactMode } = this;
    if (exactMode !== undefined) this.check(errnoOf(() => fchmodSync(fd, exactMode)));
  }

  private copyOver(draft: Draft): void {
    const { oldFd, target } = this;
    const attributes = attributesOf(oldFd);
    const recovery = Draft.near(posix.dirname(target));
    if (typeof recovery === 'number') return this.check(recovery);
    try {
      this.check(copyContents(this.canReadOld ? oldFd : draft.fd, recovery.fd));
      this.check(recovery.nameAfter(`${posix.basename(target).slice(0, LONGEST_STEM)}.recovery`));
      syncFolder(recovery.folder);
      this.giveMode(oldFd);
      const result = copyContents(draft.fd, oldFd);
      if (result < 0 && copyContents(recovery.fd, oldFd) < 0) {
        const { path } = recovery;
        recovery.path = undefined;
        throw new Fault(
          `cannot write to ${this.path}: ${describeFailure(result)}; it may be damaged, but ${path} is whole`,
        );
      }
      if (result < 0 || this.exactMode === undefined) giveAttributes(oldFd, attributes);
      this.check(result);
    } finally {
      recovery.discard();
    }
  }

  private start({ mode = 0o666, lock = false }: AtomicFileOptions): number {
    const status = fileStatus(this.path);
    this.canReadOld =
      typeof status !== 'number' && status.type === FILE.S_IFREG && fileCalls().access(this.path, FILE.R_OK) === 0;
    // A rename asks only for the folder's permission, so this is what protects a read-only file.
    this.oldFd = open(this.path, this.canReadOld ? FILE.O_RDWR : FILE.O_WRONLY);
    if (this.oldFd >= 0) {
      const locked = lock ? descriptorCalls().flock(this.oldFd, LOCK.EXCLUSIVE | LOCK.NO_WAIT) : 0;
      if (locked < 0) return locked;
      if (!isRegularFile(this.oldFd)) return this.writeDirectly();
    } else if (this.oldFd !== -ERRNO.ENOENT || /(^|\/)$/.test(this.path)) {
      return this.oldFd;
    }
    const target = followLinks(this.path);
    if (typeof target === 'number') return target;
    if (target === undefined)
      return this.oldFd < 0 ? this.oldFd : descriptorCalls().ftruncate(this.oldFd, 0) || this.writeDirectly();
    const folder = posix.dirname((this.target = target));
    const draft = this.oldFd < 0 ? Draft.create(folder, this.exactMode ?? mode) : Draft.near(folder);
    if (typeof draft === 'number') return draft;
    this.draft = draft;
    return (this.output.fd = descriptorCalls().dup(draft.fd, 0));
  }

  private writeDirectly(): number {
    this.output.fd = this.oldFd;
    this.oldFd = -1;
    return this.output.fd;
  }

  private closeOutput(): number {
    const { fd } = this.output;
    this.output.fd = -1;
    return fd >= 0 ? close(fd) : 0;
  }
}
