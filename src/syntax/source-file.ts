import { readFile } from '../io/files';
import { fileCalls } from '../os/filesystem';
import type { Source } from './place';

export function readSource(path: string): Source {
  return sourceOfFile(path, readFile(path));
}

export function sourceOfFile(path: string, text: string): Source {
  const folder = fileCalls().getcwd();
  return { name: path, text, workingFolder: typeof folder === 'string' ? folder : '.' };
}
