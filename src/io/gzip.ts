/**
 * gzip as a stream, by the zlib that is in Node. Its public calls either need the event loop or want the whole input at
 * once, so this drives the handle behind them, as the packages minizlib and pngjs do. That also inflates straight into
 * the reader's buffer, so a small file that holds a huge text takes no more memory than any other.
 */
import { constants, Gunzip, Gzip } from 'node:zlib';
import { Fault } from '../os/fault';
import { allocateBytes } from '../text/bytes';
import type { Source } from './input';

const CHUNK_SIZE = 64 * 1024;

type Stretch = [bytes: Uint8Array, offset: number, length: number];

interface Internals {
  readonly _handle?: {
    writeSync?(flush: number, ...stretches: [...Stretch, ...Stretch]): void;
    onerror(message: string, code: number): void;
    close(): void;
  };
  /** The room that is left in the output, and the input that was not used. */
  readonly _writeState?: Uint32Array;
}

function describe(message: string, code: number): string {
  if (code === constants.Z_BUF_ERROR) return 'the gzip data is cut short';
  return `the gzip data is damaged (${message})`;
}

function through(Engine: unknown, source: Source): Source {
  const { _handle: handle, _writeState: state } = new (Engine as new () => Internals)();
  if (!handle?.writeSync || !state) throw new Fault(`Munger cannot use the zlib of Node ${process.version}`);
  const raw = allocateBytes(CHUNK_SIZE);
  let [used, filled] = [0, 0];
  let [isAtEnd, isDone, hasMore] = [false, false, false];
  let failure: string | undefined;
  handle.onerror = (message, code) => (failure = describe(message, code));
  return (bytes, offset, length) => {
    while (!isDone && !failure) {
      if (used === filled && !hasMore && !isAtEnd) {
        [used, filled] = [0, source(raw, 0, CHUNK_SIZE)];
        isAtEnd = filled === 0;
      }
      const flush = isAtEnd ? constants.Z_FINISH : constants.Z_NO_FLUSH;
      handle.writeSync!(flush, raw, used, filled - used, bytes, offset, length);
      if (failure) break;
      const [room, unused] = state;
      used = filled - unused;
      hasMore = room === 0;
      // zlib stops at the NULs that pad some files.
      if (!hasMore) while (used < filled && raw[used] === 0) used++;
      if ((isDone = isAtEnd && !hasMore)) handle.close();
      if (room < length) return length - room;
    }
    if (failure) throw new Fault(failure);
    return 0;
  };
}

export const inflated = (source: Source): Source => through(Gunzip, source);
export const deflated = (source: Source): Source => through(Gzip, source);
