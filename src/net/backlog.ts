/** Text that waits to be sent. A message to many slow readers is held once, and each of them has only its place in it. */
import { copyText, detach } from '../text/bytes';
import { mustWait, sendStaged, staging } from './buffers';
import { SENDING_TURN } from './peer';

/** Shorter texts are joined, since a place in the list would cost more than they do. */
const TINY = 16;

let last = { given: '', kept: '' };

/** A slice that waits would keep alive all that was read with it. */
function keptForm(text: string): string {
  if (text !== last.given) last = { given: text, kept: detach(text) };
  return last.kept;
}

export class Backlog {
  length = 0;
  /** The socket has refused the last write. */
  isBlocked = false;
  private texts: string[] = [];
  private first = 0;

  add(text: string): void {
    const { texts } = this;
    this.length += text.length;
    if (!this.isBlocked) texts.push(text);
    else if (text.length < TINY && texts[texts.length - 1].length < 4 * TINY) texts.push(detach(texts.pop()! + text));
    else texts.push(keptForm(text));
  }

  /** Returns the count of bytes that the socket took, or -1 if it has failed. */
  sendTo(socket: number): number {
    let total = 0;
    while (this.length > 0 && total < SENDING_TURN) {
      const count = sendStaged(socket, this.stage());
      if (mustWait(count)) break;
      if (count < 0) return -1;
      this.drop(count);
      total += count;
    }
    if (this.length === 0) this.clear();
    else if (!this.isBlocked || 2 * this.first > this.texts.length) {
      const rest = this.texts.slice(this.first);
      [this.texts, this.first] = [this.isBlocked ? rest : rest.map(keptForm), 0];
      this.isBlocked = true;
    }
    return total;
  }

  clear(): void {
    this.texts = [];
    this.length = this.first = 0;
    this.isBlocked = false;
  }

  private stage(): number {
    const { texts } = this;
    let at = 0;
    for (let index = this.first; index < texts.length && at < staging.length; index++)
      at = copyText(texts[index].slice(0, staging.length - at), staging, at);
    return at;
  }

  private drop(count: number): void {
    const { texts } = this;
    if ((this.length -= count) === 0) return;
    for (; count >= texts[this.first].length; texts[this.first++] = '') count -= texts[this.first].length;
    texts[this.first] = texts[this.first].slice(count);
  }
}
