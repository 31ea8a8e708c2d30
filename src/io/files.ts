/** Whole files, by names that are bytes. */
import { orFault } from '../os/addon';
import { FILE } from '../os/constants';
import { close, open } from '../os/descriptors';
import { Input } from './input';

export function readFile(path: string): string {
  const fd = orFault(open(path, FILE.O_RDONLY), path);
  try {
    return new Input(fd, path).readAll();
  } finally {
    close(fd);
  }
}

export function canRead(path: string): boolean {
  const fd = open(path, FILE.O_RDONLY);
  if (fd >= 0) close(fd);
  return fd >= 0;
}
