/** Files as the bodies of answers. A small one that is asked for again costs one `stat`, which shows that it is the same. */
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
const MOST_KEPT = 256;
/** A file system's clock may be this coarse, so a file that is newer could change again and show the same time. */
const SETTLING_SECONDS = 2;

const kept = new Map<string, { readonly status: FileStatus; readonly text: string }>();
let keptInSecond = 0;

/** Nothing is kept for more than a second, since `stat` need not show a write through `mmap`, or by another machine. */
function recall(path: string, second: number): string | undefined {
  if (second !== keptInSecond && kept.size > 0) kept.clear();
  keptInSecond = second;
  const old = kept.get(path);
  const status = old && fileStatus(path);
  if (!old || typeof status !== 'object') return undefined;
  const { changed, inode, device, size } = old.status;
  const isSame =
    status.changed === changed && status.inode === inode && status.device === device && status.size === size;
  return isSame ? old.text : undefined;
}

function keep(path: string, fd: number, status: FileStatus, second: number): void {
  if (status.size > LARGEST_KEPT || kept.size >= MOST_KEPT || status.changed > second - SETTLING_SECONDS) return;
  if (descriptorCalls().read(fd, staging, 0, status.size) === status.size)
    kept.set(path, { status, text: staging.latin1Slice(0, status.size) });
}

/** A part that reaches past the end of the file is cut short. */
export function fileBody(path: string, offset = 0, length = Infinity): FilePart | string {
  const second = Math.floor(Date.now() / 1000);
  const text = recall(path, second);
  if (text !== undefined) return text.slice(offset, offset + length);
  // Without O_NONBLOCK, opening a FIFO would stop the server.
  const fd = orFault(open(path, FILE.O_RDONLY | FILE.O_NONBLOCK), `cannot open ${path}`);
  const status = fileStatus(fd);
  if (typeof status === 'number' || status.type !== FILE.S_IFREG) {
    close(fd);
    throw new Fault(`cannot send ${path}: it is not a regular file`);
  }
  keep(path, fd, status, second);
  return { fd, offset, length: Math.max(0, Math.min(length, status.size - offset)) };
}
