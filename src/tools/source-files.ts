/** The files of Munger that an operand stands for. */
import { FILE } from '../os/constants';
import { fileStatus, isDirectory, listDirectory } from '../os/filesystem';

/** A folder stands for those at any depth, but not for what is hidden, installed, or behind a link. */
export function* sourcesIn(folder: string): Generator<string> {
  const names = listDirectory(folder);
  for (const name of typeof names === 'number' ? [] : names) {
    const path = `${folder.replace(/\/+$/, '')}/${name}`.replace(/^\.\//, '');
    const status = name.startsWith('.') || name === 'node_modules' ? -1 : fileStatus(path, false);
    if (typeof status === 'number') continue;
    if (status.type === FILE.S_IFDIR) yield* sourcesIn(path);
    else if (status.type === FILE.S_IFREG && name.endsWith('.munger')) yield path;
  }
}

export function sourcesAt(path: string): string[] {
  return isDirectory(path) ? [...sourcesIn(path)] : [path];
}
