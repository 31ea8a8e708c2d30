/**
 * gzip as a stream, by the zlib that is in Node. Its public calls either need the event loop or want the whole input at
 * once, so this drives the handle behind them, as the packages minizlib and pngjs do. That also inflates straight into
 * the reader's buffer, so a small file that holds a huge text takes no more memory than any other.
 */
import { constants, Gunzip, Gzip } from 'node:zlib';
import { Fault } from '../os/fault';
import { allocateBytes } from '../text/bytes';
import type { ByteSource } from './input';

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

/** A call that fails does not say how much it wrote. With `Z_BLOCK`, that is nothing from before the damaged block. */
function through(Engine: unknown, usualFlush: number, source: ByteSource): ByteSource {
  const { _handle: handle, _writeState: state } = new (Engine as new () => Internals)();
  if (!handle?.writeSync || !state) throw new Fault(`Munger cannot use the zlib of Node ${process.version}`);
  const raw = allocateBytes(CHUNK_SIZE);
  let [used, filled, idleCalls] = [0, 0, 0];
  let [isAtEnd, isDone, hasMore] = [false, false, false];
  let failure: string | undefined;
  handle.onerror = (message, code) => (failure = describe(message, code));
  return (bytes, offset, length) => {
    let count = 0;
    while (!isDone && !failure && count < length) {
      if (used === filled && !hasMore && !isAtEnd) {
        if (count > 0) break;
        [used, filled, idleCalls] = [0, source(raw, 0, CHUNK_SIZE), 0];
        isAtEnd = filled === 0;
      }
      const flush = isAtEnd ? constants.Z_FINISH : usualFlush;
      const isDraining = used === filled;
      handle.writeSync!(flush, raw, used, filled - used, bytes, offset + count, length - count);
      if (failure) break;
      const [room, unused] = state;
      idleCalls = unused === filled - used && room === length - count ? idleCalls + 1 : 0;
      [used, count] = [filled - unused, length - room];
      hasMore = !isDraining || idleCalls === 0;
      // zlib stops at the NULs that pad some files. One idle call may just have come to the end of a block.
      if (idleCalls > 1 && !isDraining) while (used < filled && raw[used] === 0) used++;
      if ((isDone = isAtEnd && room > 0)) handle.close();
    }
    if (failure && count === 0) throw new Fault(failure);
    return count;
  };
}

export const inflated = (source: ByteSource): ByteSource => through(Gunzip, constants.Z_BLOCK, source);
export const deflated = (source: ByteSource): ByteSource => through(Gzip, constants.Z_NO_FLUSH, source);
