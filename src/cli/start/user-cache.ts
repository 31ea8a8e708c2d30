/**
 * A code cache in the user's own folder, for where no install script has made one for this Node. It has every function, since
 * the first run cannot know what later ones will need. Without any cache, a start takes nearly twice as long.
 */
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

/** In milliseconds. Caches of other releases may be in use meanwhile, and are made again if they are. */
const KEPT_FOR = 30 * 24 * 60 * 60 * 1000;

/** `compileAll` gives the contents. Any failure just leaves the user without a cache. */
export function writeUserCache(folder: string, name: string, compileAll: () => Buffer): void {
  const draft = `${folder}/${name}.${process.pid}`;
  try {
    // Under sudo, the home folder may be somebody else's.
    if (statSync(folder.replace(/(\/\.cache)?\/munger$/, '')).uid !== process.geteuid!()) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const other of readdirSync(folder).map((each) => `${folder}/${each}`))
      if (Date.now() - statSync(other).mtimeMs > KEPT_FOR) rmSync(other);
    const fd = openSync(draft, 'wx', 0o600);
    try {
      writeFileSync(fd, compileAll());
      fsyncSync(fd);
      renameSync(draft, `${folder}/${name}`);
    } finally {
      closeSync(fd);
      rmSync(draft, { force: true });
    }
  } catch {
    return;
  }
}
