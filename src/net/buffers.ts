/** Buffers that all connections share. Nothing stays in them between calls. */
import { ERRNO } from '../os/constants';
import { socketCalls } from '../os/sockets';
import { allocateBytes, type ByteBuffer } from '../text/bytes';

export const incoming = allocateBytes(32 * 1024);
export const staging = allocateBytes(64 * 1024);

const NO_BYTES = allocateBytes(0);

export function mustWait(result: number): boolean {
  return result === -ERRNO.EAGAIN || result === -ERRNO.EINTR;
}

export function receive(fd: number): number {
  return socketCalls().recv(fd, incoming);
}

export function sendStaged(fd: number, length: number): number {
  return socketCalls().send(fd, staging, length);
}

/** Bytes that arrive in pieces. It is one buffer that doubles, since a list of tiny pieces would take many times the limit. */
export class Gathering {
  length = 0;
  private bytes: ByteBuffer = NO_BYTES;

  constructor(private readonly limit: number) {}

  /** False, with nothing added, past the limit. */
  add(piece: Uint8Array): boolean {
    const length = this.length + piece.length;
    if (length > this.limit) return false;
    if (length > this.bytes.length) {
      const larger = Buffer.allocUnsafe(Math.min(2 * length, this.limit)) as ByteBuffer;
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    this.bytes.set(piece, this.length);
    this.length = length;
    return true;
  }

  take(): string {
    const text = this.length === 0 ? '' : this.bytes.latin1Slice(0, this.length);
    this.bytes = NO_BYTES;
    this.length = 0;
    return text;
  }
}
