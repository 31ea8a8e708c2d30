/** From the names that people write to the files that they mean: tildes, wildcards and symbolic links. */
import { describeFailure } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { Fault } from '../os/fault';
import { fileCalls, isDirectory } from '../os/filesystem';
import { processCalls } from '../os/process';
import { userById, userByName } from '../os/users';
import { basename, dirname } from '../text/paths';

function homeOf(user: string): string | undefined {
  const home = user ? userByName(user)?.home : processCalls().getenv('HOME') || userById(process.getuid!())?.home;
  return home && isDirectory(home) && fileCalls().access(home, FILE.R_OK) === 0 ? home : undefined;
}

/** Replaces a leading `~` or `~user` with the home directory, passed through `quote`, if that is a readable one. */
export function expandTilde(path: string, quote = (home: string): string => home): string {
  return path.replace(/^~([^/]*)(\/?)/, (written, user: string, slash: string) => {
    const home = homeOf(user);
    if (home === undefined) return written;
    return quote(home) + (home.endsWith('/') ? '' : slash);
  });
}

/** The paths that a shell pattern matches, sorted. */
export function expandPattern(pattern: string): string[] {
  const paths = fileCalls().glob(expandTilde(pattern, (home) => home.replace(/[\\*?[]/g, '\\$&')));
  if (typeof paths === 'number') throw new Fault(describeFailure(paths));
  return paths.sort();
}

/** The absolute path without links, or a negative errno. Its last component need not exist. */
export function resolvePath(path: string): string | number {
  const resolved = fileCalls().realpath(path);
  if (resolved !== -ERRNO.ENOENT || path === '') return resolved;
  const folder = fileCalls().realpath(dirname(path));
  if (typeof folder === 'number') return folder;
  const inFolder = (name: string): string => (folder === '/' ? `/${name}` : `${folder}/${name}`);
  const missing = inFolder(basename(path));
  const target = fileCalls().readlink(missing);
  if (typeof target === 'number') return missing;
  return resolvePath(target.startsWith('/') ? target : inFolder(target));
}
