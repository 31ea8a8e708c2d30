/** Divides files among processes. A range is a range of bytes, and stands for the lines that start in it. */
import { orFault } from '../os/addon';
import { FILE } from '../os/constants';
import { close, descriptorCalls, open, read, SEEK } from '../os/descriptors';
import { fileStatus } from '../os/filesystem';
import { allocateBytes } from '../text/bytes';
import { arena } from '../text/spans/arena';
import { Input } from './input';
import type { Streams } from './streams';

const NEWLINE = 10;
export const MAX_WORKERS = 256;
/** Less than two blocks are done sooner than a process is started for them. Tests that make blocks tiny get tiny shares. */
export const SMALLEST_SHARE = 2 * arena.blockSize;

export interface FileRange {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** How UTF-16, UTF-32 and gzip start. In those, a byte 10 need not end a line. */
const UNCUTTABLE = /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff|\x1f\x8b\x08)/;

/** Undefined unless it is a regular file that can be read and cut at newline bytes. */
function wholeFile(path: string): FileRange | undefined {
  const status = path === '-' ? -1 : fileStatus(path);
  if (typeof status === 'number' || status.type !== FILE.S_IFREG) return undefined;
  const fd = open(path, FILE.O_RDONLY);
  if (fd < 0) return undefined;
  const input = new Input(fd, path);
  // The files of /proc claim to be empty.
  const hidesSize = input.fill(4) && status.size === 0;
  close(fd);
  return hidesSize || UNCUTTABLE.test(input.text) ? undefined : { path, start: 0, end: status.size };
}

/** Consecutive shares of about `sizeFor(total)` bytes each. Undefined if any of the files cannot be divided. */
export function divideFiles(paths: readonly string[], sizeFor: (total: number) => number): FileRange[][] | undefined {
  const files = paths.map(wholeFile).filter((file) => file !== undefined);
  if (files.length < paths.length) return undefined;
  const size = sizeFor(files.reduce((total, { end }) => total + end, 0));
  const shares: FileRange[][] = [];
  let room = 0;
  for (const { path, end: length } of files) {
    for (let start = 0; start < length;) {
      if (room === 0) shares.push([]);
      room ||= size;
      const end = Math.min(length, start + room);
      shares[shares.length - 1].push({ path, start, end });
      room -= end - start;
      start = end;
    }
  }
  return shares;
}

/** Enough for the rest of a line, usually. A worker looks for thousands, and fresh memory for each would be slow. */
const glance = allocateBytes(1024);

/** The offset of the first line that starts at `offset` or after. */
function lineStartFrom(fd: number, offset: number): number {
  if (offset === 0) return 0;
  let at = descriptorCalls().lseek(fd, offset - 1, SEEK.SET);
  for (let count; (count = read(fd, glance, 0, glance.length)) > 0; at += count) {
    const newline = glance.indexOf(NEWLINE);
    if (newline >= 0 && newline < count) return at + newline + 1;
  }
  return at;
}

/** Redirects stdin to a range's lines. */
export function redirectToRange(streams: Streams, { path, start, end }: FileRange): void {
  const fd = orFault(open(path, FILE.O_RDONLY), path);
  const offset = lineStartFrom(fd, start);
  let left = lineStartFrom(fd, end) - offset;
  descriptorCalls().lseek(fd, offset, SEEK.SET);
  streams.redirect(0, fd, path);
  const { source } = streams.stdin;
  streams.stdin.source = (bytes, at, room) => {
    const count = left > 0 ? source(bytes, at, Math.min(room, left)) : 0;
    left -= count;
    return count;
  };
}
