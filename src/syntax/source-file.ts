import { readFile } from '../io/files';
import { fileCalls } from '../os/filesystem';
import { tasks } from '../os/tasks';
import type { Source } from './place';

const bundles = (): typeof import('./bundle-format') => require('./bundle-format');

export function isBundle(text: string): boolean {
  return /^#!.*\r?\n;munger bundle \d/.test(text);
}

export function readSource(path: string): Source {
  // A timer may need what is about to be defined.
  return sourceOfFile(
    path,
    tasks.whileHeld(true, () => readFile(path)),
  );
}

export function sourceOfFile(path: string, text: string): Source {
  if (isBundle(text)) return bundles().unpackBundle(path, text);
  const folder = fileCalls().getcwd();
  return { name: path, text, workingFolder: typeof folder === 'string' ? folder : '.' };
}
