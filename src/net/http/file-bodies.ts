/**
 * Files as the bodies of answers. The bytes are read for each request, since no `stat` is sure to show every write. A small
 * file is kept open for up to a second, which spares a server for such files a fifth of its time.
 */
import { orFault } from '../../os/addon';
import { FILE } from '../../os/constants';
import { close, descriptorCalls, open } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { type FileStatus, fileStatus } from '../../os/filesystem';
import { staging } from '../buffers';

/** A part of an open file. Whoever holds it closes it. */
export interface FilePart {
  readonly fd: number;
  offset: number;
  length: number;
}

const LARGEST_KEPT = 32 * 1024;
const MOST_KEPT = 64;

const kept = new Map<string, { readonly fd: number; readonly status: FileStatus }>();
let keptInSecond = 0;

/** Closes those that have had their second. */
export function closeStaleFiles(): void {
  const second = Math.floor(Date.now() / 1000);
  if (second === keptInSecond) return;
  keptInSecond = second;
  for (const { fd } of kept.values()) close(fd);
  kept.clear();
}

/** The files of /proc and /sys hold more or less than they claim, so only the size that is claimed ends the reading early. */
function contentsOf(fd: number, { size }: FileStatus, path: string): string {
  let text = '';
  for (let count; (count = descriptorCalls().pread(fd, staging, 0, staging.length, text.length)) !== 0;) {
    text += staging.latin1Slice(0, count < 0 ? orFault(count, `cannot read ${path}`) : count);
    if (text.length === size) break;
  }
  return text;
}

/** If the name still leads to the file that is open, and its permissions cannot have changed. */
function recall(path: string): string | undefined {
  const old = kept.get(path);
  const status = old && fileStatus(path);
  if (!old || typeof status !== 'object') return undefined;
  const { changed, inode, device } = old.status;
  const isSame = status.changed === changed && status.inode === inode && status.device === device;
  return isSame ? contentsOf(old.fd, status, path) : undefined;
}

function readSmall(fd: number, status: FileStatus, path: string): string {
  const keeps = !kept.has(path) && kept.size < Math.min(MOST_KEPT, descriptorCalls().descriptor_limit() / 16);
  if (keeps) kept.set(path, { fd, status });
  try {
    return contentsOf(fd, status, path);
  } finally {
    if (!keeps) close(fd);
  }
}

/** A part that reaches past the end of the file is cut short. */
export function fileBody(path: string, offset = 0, length = Infinity): FilePart | string {
  const text = recall(path);
  if (text !== undefined) return text.slice(offset, offset + length);
  // Without O_NONBLOCK, opening a FIFO would stop the server.
  const fd = orFault(open(path, FILE.O_RDONLY | FILE.O_NONBLOCK), `cannot open ${path}`);
  const status = fileStatus(fd);
  if (typeof status === 'number' || status.type !== FILE.S_IFREG) {
    close(fd);
    throw new Fault(`cannot send ${path}: it is not a regular file`);
  }
  if (status.size <= LARGEST_KEPT) return readSmall(fd, status, path).slice(offset, offset + length);
  return { fd, offset, length: Math.max(0, Math.min(length, status.size - offset)) };
}
