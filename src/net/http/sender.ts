/**
 * Sends one message at a time to a socket that does not block. A small message takes one write. Of a large one, only
 * the place in its string or file is kept, so a slow reader costs no copy.
 */
import { close, descriptorCalls, SEEK } from '../../os/descriptors';
import { mustWait, sendStaged, staging } from '../buffers';
import { SENDING_TURN } from '../peer';
import type { FilePart } from './file-bodies';

/** Copying a body this short once more costs less than staging it by itself. */
const LONGEST_JOINED = 1024;

export class Sender {
  private head = '';
  private text = '';
  private file: FilePart | undefined = undefined;

  constructor(private readonly socket: number) {}

  get busy(): boolean {
    return this.head !== '' || this.text !== '' || this.file !== undefined;
  }

  load(head: string, body: string | FilePart): void {
    const text = typeof body === 'string' ? body : '';
    const joins = text.length <= LONGEST_JOINED;
    this.head = joins ? head + text : head;
    this.text = joins ? '' : text;
    this.file = typeof body === 'string' ? undefined : body;
  }

  /** Returns the count of bytes that the socket took, or -1 if the message can never be finished. */
  send(): number {
    let total = 0;
    while (this.busy && total < SENDING_TURN) {
      const { file } = this;
      const count = file && this.head === '' ? this.sendFile(file) : this.sendText();
      if (mustWait(count)) break;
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
    const { head, text, file } = this;
    const textLength = stage(text, stage(head, 0));
    let length = textLength;
    if (file && file.length <= staging.length - textLength) {
      calls.lseek(file.fd, file.offset, SEEK.SET);
      length += Math.max(0, calls.read(file.fd, staging, textLength, file.length));
    }
    const count = sendStaged(this.socket, length);
    if (count > 0) this.head = head.slice(count);
    if (count > head.length) this.text = text.slice(count - head.length);
    if (file && count > textLength) advance(file, count - textLength);
    return count;
  }

  private sendFile(file: FilePart): number {
    const count = descriptorCalls().sendfile(this.socket, file.fd, file.offset, Math.min(file.length, SENDING_TURN));
    if (count > 0) advance(file, count);
    return count;
  }
}

/** Copies as much as fits, and returns where it ends. */
function stage(text: string, at: number): number {
  const length = Math.min(text.length, staging.length - at);
  return length === 0 ? at : at + staging.latin1Write(text.slice(0, length), at, length);
}

function advance(file: FilePart, count: number): void {
  file.offset += count;
  file.length -= count;
}
