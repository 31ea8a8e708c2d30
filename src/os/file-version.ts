/** A text that changes whenever a file does, for the validator of an HTTP answer. */
import { type FileStatus, fileStatus } from './filesystem';
import { pause } from './waiting';

/** In milliseconds. The kernel stamps a write with the time of its last tick, which may be this old. */
const TICK = 10;

let last = { changed: 0, size: -1, version: '' };

function age({ changed }: FileStatus): number {
  return Date.now() - 1000 * changed;
}

/** Or a negative errno. */
export function fileVersion(path: string): string | number {
  let status = fileStatus(path);
  if (typeof status === 'number') return status;
  // Another write in the same tick would get the same stamp, so the tick is waited out.
  if (Math.abs(age(status)) <= TICK) {
    pause(Math.ceil(TICK - age(status)) + 1);
    if (typeof (status = fileStatus(path)) === 'number') return status;
  }
  // Working out the text costs as much as the system call, and a server asks about the same file again and again.
  if (status.changed !== last.changed || status.size !== last.size) {
    const microseconds = Math.round((status.changed % 1) * 1e6);
    last = {
      changed: status.changed,
      size: status.size,
      version: `${Math.floor(status.changed)}.${microseconds}-${status.size}`,
    };
  }
  const { version } = last;
  return Math.abs(age(status)) <= TICK ? `${version}-${process.hrtime.bigint()}` : version;
}
