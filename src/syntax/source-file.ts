import { readFile } from '../io/files';
import { currentFolder } from '../os/filesystem';
import type { Source } from './place';

export function readSource(path: string): Source {
  const folder = currentFolder();
  return { name: path, text: readFile(path), workingFolder: typeof folder === 'string' ? folder : '.' };
}
