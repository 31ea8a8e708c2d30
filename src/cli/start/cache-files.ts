/** Writes V8's code cache, without which a start takes nearly twice as long. */
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';

/** In milliseconds. The cache of another release or Node may still be in use, and is then made again. */
const KEPT_FOR = 30 * 24 * 60 * 60 * 1000;

/** The old one may be mapped, so it is not overwritten. `contents` is not called unless there is somewhere to write. */
export function replaceCache(path: string, mode: number, contents: () => Buffer): void {
  const draft = `${path}.${process.pid}`;
  const fd = openSync(draft, 'wx', mode);
  try {
    writeFileSync(fd, contents());
    fsyncSync(fd);
    renameSync(draft, path);
  } finally {
    closeSync(fd);
    rmSync(draft, { force: true });
  }
}

/** Any failure just leaves the user without a cache. */
export function offerUserCache(path: string, contents: () => Buffer): void {
  const folder = path.slice(0, path.lastIndexOf('/'));
  try {
    // Under sudo, the home folder may be somebody else's.
    if (statSync(folder.replace(/(\/\.cache)?\/munger$/, '')).uid !== process.geteuid!()) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const other of readdirSync(folder).map((name) => `${folder}/${name}`))
      if (Date.now() - statSync(other).mtimeMs > KEPT_FOR) rmSync(other);
    replaceCache(path, 0o600, contents);
  } catch {
    return;
  }
}
