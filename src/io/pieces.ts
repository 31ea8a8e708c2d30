/** Divides files among processes. A piece is a range of bytes, and stands for the lines that start in it. */
import { orFault } from '../os/addon';
import { FILE } from '../os/constants';
import { close, descriptorCalls, open, SEEK } from '../os/descriptors';
import { fileStatus } from '../os/filesystem';
import { Input } from './input';

export const MAX_WORKERS = 256;
/** Less than this is done sooner than a process is started for it. */
export const SMALLEST_SHARE = 256 * 1024;

export interface Piece {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** Those of UTF-16 and UTF-32, in which a byte 10 need not end a line. */
const WIDE_MARK = /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/;

/** Undefined unless it is a regular file that can be read and cut at newline bytes. */
function wholeFile(path: string): Piece | undefined {
  const status = path === '-' ? -1 : fileStatus(path);
  if (typeof status === 'number' || status.type !== FILE.S_IFREG) return undefined;
  const fd = open(path, FILE.O_RDONLY);
  if (fd < 0) return undefined;
  const input = new Input(fd, path);
  // The files of /proc claim to be empty.
  const hidesSize = input.fill(4) && status.size === 0;
  close(fd);
  return hidesSize || WIDE_MARK.test(input.text) ? undefined : { path, start: 0, end: status.size };
}

/** Consecutive shares of about `sizeFor(total)` bytes each. Undefined if any of the files cannot be divided. */
export function divideFiles(paths: readonly string[], sizeFor: (total: number) => number): Piece[][] | undefined {
  const files = paths.map(wholeFile).filter((file) => file !== undefined);
  if (files.length < paths.length) return undefined;
  const size = sizeFor(files.reduce((total, { end }) => total + end, 0));
  const shares: Piece[][] = [];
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

/** The offset of the first line that starts at `offset` or after. */
function lineStartFrom(fd: number, offset: number): number {
  if (offset === 0) return 0;
  descriptorCalls().lseek(fd, offset - 1, SEEK.SET);
  return offset - 1 + new Input(fd, 'input').readLine().length;
}

/** Opens a piece's file at its first line. The caller owns the descriptor. */
export function openPiece({ path, start, end }: Piece): { fd: number; offset: number; length: number } {
  const fd = orFault(open(path, FILE.O_RDONLY), path);
  const [offset, limit] = [lineStartFrom(fd, start), lineStartFrom(fd, end)];
  descriptorCalls().lseek(fd, offset, SEEK.SET);
  return { fd, offset, length: limit - offset };
}

/** How many lines come before an offset in a file. It reads them, so it is only for messages. */
export function countLinesBefore(path: string, offset: number): number {
  const fd = open(path, FILE.O_RDONLY);
  const input = new Input(fd, path);
  let lines = 0;
  for (let done = 0, line; done < offset && (line = input.readLine()) !== ''; done += line.length) lines++;
  close(fd);
  return lines;
}
