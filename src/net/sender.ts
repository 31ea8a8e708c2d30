/**
 * Sends one message at a time to a socket that does not block. A small message takes one write. Of a large one, only
 * the place in its string or file is kept, so a slow reader costs no copy.
 */
import { ERRNO } from '../os/constants';
import { close, descriptorCalls, SEEK } from '../os/descriptors';
import { allocateBytes, type ByteBuffer } from '../text/bytes';
import type { FilePart } from './answer';

const STAGING_SIZE = 64 * 1024;
/** How much one connection may send before the others have their turn. */
const TURN = 1024 * 1024;

/** Shared by all connections: nothing stays in it between calls. */
let staging: ByteBuffer | undefined;

export class Sender {
  private text = '';
  private file: FilePart | undefined = undefined;

  constructor(private readonly socket: number) {}

  get busy(): boolean {
    return this.text !== '' || this.file !== undefined;
  }

  load(head: string, body: string | FilePart): void {
    this.text = typeof body === 'string' ? head + body : head;
    this.file = typeof body === 'string' ? undefined : body;
  }

  /** Returns the count of bytes that the socket took, or -1 if the message can never be finished. */
  send(): number {
    let total = 0;
    while (this.busy && total < TURN) {
      const { file } = this;
      const count = file && this.text === '' ? this.sendFile(file) : this.sendText();
      if (count === -ERRNO.EAGAIN || count === -ERRNO.EINTR) break;
      // Nothing sent means that the file has shrunk.
      if (count <= 0) return -1;
      total += count;
      if (file?.length === 0) this.releaseFile();
    }
    return total;
  }

  releaseFile(): void {
    if (this.file) close(this.file.fd);
    this.file = undefined;
  }

  private sendText(): number {
    const calls = descriptorCalls();
    const { text, file } = this;
    staging ??= allocateBytes(STAGING_SIZE);
    const textLength = Math.min(text.length, STAGING_SIZE);
    staging.latin1Write(text.slice(0, textLength), 0, textLength);
    let length = textLength;
    if (file && file.length <= STAGING_SIZE - textLength) {
      calls.lseek(file.fd, file.offset, SEEK.SET);
      length += Math.max(0, calls.read(file.fd, staging, textLength, file.length));
    }
    const count = calls.write(this.socket, staging, 0, length);
    if (count > 0) this.text = text.slice(count);
    if (file && count > textLength) advance(file, count - textLength);
    return count;
  }

  private sendFile(file: FilePart): number {
    const count = descriptorCalls().sendfile(this.socket, file.fd, file.offset, Math.min(file.length, TURN));
    if (count > 0) advance(file, count);
    return count;
  }
}

function advance(file: FilePart, count: number): void {
  file.offset += count;
  file.length -= count;
}
