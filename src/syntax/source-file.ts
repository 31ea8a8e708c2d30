import { readFile } from '../io/files';
import { fileCalls } from '../os/filesystem';
import type { Source } from './place';

export function readSource(path: string): Source {
  const folder = fileCalls().getcwd();
  return { name: path, text: readFile(path), workingFolder: typeof folder === 'string' ? folder : '.' };
}
