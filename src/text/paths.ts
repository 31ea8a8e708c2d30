/** The parts of a path, by the rules of POSIX. Node's `path.dirname` differs: it keeps doubled slashes. */

/** Where the path would end without the slashes just before `end`. */
function beforeSlashes(path: string, end: number): number {
  while (end > 0 && path[end - 1] === '/') end--;
  return end;
}

export function basename(path: string): string {
  const end = beforeSlashes(path, path.length);
  if (end === 0) return path.slice(0, 1);
  return path.slice(path.lastIndexOf('/', end - 1) + 1, end);
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/', beforeSlashes(path, path.length) - 1);
  return slash < 0 ? '.' : path.slice(0, beforeSlashes(path, slash)) || '/';
}

/** The index of the last dot in the final component, or -1. The dot that hides a file starts no suffix. */
export function suffixStart(path: string): number {
  const name = path.lastIndexOf('/') + 1;
  const dot = path.lastIndexOf('.');
  return dot > name && path.slice(name) !== '..' ? dot : -1;
}
