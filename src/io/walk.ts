import { orFault } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { fileStatus, isDirectory, listDirectory } from '../os/filesystem';

/** The sorted paths of all that lies below a folder, but for folders and links to them. */
export function walk(top: string): string[] {
  const files: string[] = [];
  const folders = [top];
  for (let folder; (folder = folders.pop()) !== undefined;) {
    const names = listDirectory(folder);
    // Here and below, what another process has just removed is no failure.
    if (typeof names === 'number') {
      if (names !== -ERRNO.ENOENT || folder === top) orFault(names, folder);
      continue;
    }
    for (const name of names) {
      const path = folder.endsWith('/') ? folder + name : `${folder}/${name}`;
      const status = fileStatus(path, false);
      if (typeof status === 'number') {
        if (status !== -ERRNO.ENOENT) orFault(status, path);
      } else if (status.type === FILE.S_IFDIR) folders.push(path);
      else if (status.type !== FILE.S_IFLNK || !isDirectory(path)) files.push(path);
    }
  }
  return files.sort();
}
