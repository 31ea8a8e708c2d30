/** The system's files of time zones. The C library takes a zone that it cannot read for UTC, so each is checked first. */
import { FILE } from './constants';
import { close, open, read } from './descriptors';
import { environmentCalls } from './environment';
import { processCalls } from './process';
import { localFields } from './time';

const USUAL_FOLDER = '/usr/share/zoneinfo';
const MAGIC = 'TZif';

export function zoneFile(name: string): string | undefined {
  if (!/^[\w+-]+(\/[\w+-]+)*$/.test(name)) return undefined;
  const folder = processCalls().getenv('TZDIR');
  const path = `${folder?.startsWith('/') ? folder : USUAL_FOLDER}/${name}`;
  const fd = open(path, FILE.O_RDONLY);
  if (fd < 0) return undefined;
  const start = Buffer.alloc(MAGIC.length);
  read(fd, start, 0, start.length);
  close(fd);
  return start.toString() === MAGIC ? path : undefined;
}

/** Makes a file the local zone meanwhile. The C library can be told of a zone only through TZ. */
export function inZoneFile<Result>(path: string, action: () => Result): Result {
  const before = processCalls().getenv('TZ');
  environmentCalls().setenv('TZ', `:${path}`);
  try {
    return action();
  } finally {
    if (before === undefined) environmentCalls().unsetenv('TZ');
    else environmentCalls().setenv('TZ', before);
    // This has it read TZ again, which its other users in the process may not do.
    localFields(0);
  }
}
