/** A new file that is not finished yet. Where the system allows it has no name, so even a kill leaves nothing behind. */
import { readSync } from 'node:fs';
import { posix } from 'node:path';
import { ERRNO, FILE } from '../os/constants';
import { close, closeCopy, descriptorCalls, open, SEEK, sync, writeAll } from '../os/descriptors';
import { errnoOf } from '../os/fault';
import { fileCalls } from '../os/filesystem';
import { processCalls } from '../os/process';
import { giveName, openUnnamed } from '../os/unnamed-files';

export const OWNER_ONLY = 0o600;
const COPY_SIZE = 256 * 1024;

/** Gives one open file the contents of another, on the disk. Returns 0 or a negative errno. */
export function copyContents(from: number, to: number): number {
  const bytes = Buffer.allocUnsafeSlow(COPY_SIZE);
  descriptorCalls().lseek(to, 0, SEEK.SET);
  for (let done = 0, count = 0; ; done += count) {
    const result = errnoOf(() => (count = readSync(from, bytes, 0, COPY_SIZE, done))) || writeAll(to, bytes, count);
    if (result < 0) return result;
    if (count === 0) return descriptorCalls().ftruncate(to, done) || sync(to) || closeCopy(to);
  }
}

/** Results are negative errnos on failure. */
export class Draft {
  fd = -1;
  path: string | undefined;

  private constructor(readonly folder: string) {}

  static create(folder: string, mode: number): Draft | number {
    const draft = new Draft(folder);
    draft.fd = openUnnamed(folder, mode);
    if (draft.fd < 0)
      draft.fd = draft.claimName('', (path) => open(path, FILE.O_RDWR | FILE.O_CREAT | FILE.O_EXCL, mode));
    return draft.fd < 0 ? draft.fd : draft;
  }

  /** A private draft in this folder if it can be, and otherwise in one for temporary files. */
  static near(folder: string): Draft | number {
    const here = Draft.create(folder, OWNER_ONLY);
    if (typeof here !== 'number') return here;
    // Unlike /tmp, /var/tmp outlives a crash of the machine.
    for (const other of [processCalls().getenv('TMPDIR'), '/var/tmp', '/tmp']) {
      const draft = other ? Draft.create(other, OWNER_ONLY) : here;
      if (typeof draft !== 'number') return draft;
    }
    return here;
  }

  /** Gives it a name of its own that starts with `stem`. */
  nameAfter(stem: string): number {
    const { path: old } = this;
    const result = this.claimName(stem, (path) => (old ? fileCalls().link(old, path) : giveName(this.fd, path)));
    if (old && result >= 0) fileCalls().unlink(old);
    // Where there are no links, the name that it has will do.
    return old ? 0 : result;
  }

  moveTo(path: string): number {
    const result = (this.path ? 0 : this.nameAfter('')) || fileCalls().rename(this.path!, path);
    if (result === 0) this.path = undefined;
    return result;
  }

  /** Removes it too, unless it has been moved. */
  discard(): void {
    if (this.path) fileCalls().unlink(this.path);
    if (this.fd >= 0) close(this.fd);
    this.path = undefined;
    this.fd = -1;
  }

  private claimName(stem: string, claim: (path: string) => number): number {
    for (let serial = 0; ; serial++) {
      const path = posix.join(this.folder, `${stem}.munger-${processCalls().getpid()}-${serial}`);
      const result = claim(path);
      if (result >= 0) this.path = path;
      if (result !== -ERRNO.EEXIST) return result;
    }
  }
}
