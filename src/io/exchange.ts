/** Feeds one descriptor while draining others, so that neither side of a conversation can block the other. */
import { ERRNO } from '../os/constants';
import { descriptorCalls } from '../os/descriptors';
import { FOREVER, poll, POLL } from '../os/waiting';
import { allocateBytes } from '../text/bytes';

const CHUNK_SIZE = 64 * 1024;

export interface Feed {
  /** Must not block. */
  readonly fd: number;
  readonly chunks: Iterator<string>;
  /** Called once: `whole` is false if the reader left early. */
  readonly done: (whole: boolean) => void;
}

export interface Drain {
  readonly fd: number;
  readonly receive: (chunk: string) => void;
}

/** At least a chunk's worth, unless the pieces run out. */
function gather(chunks: Iterator<string>): Buffer {
  let text = '';
  for (let next; text.length < CHUNK_SIZE && !(next = chunks.next()).done;) text += next.value;
  return Buffer.from(text, 'latin1');
}

/** Returns when the feed is done, and, if `untilEnd`, every drain has reached its end. */
export function exchange(feed: Feed | undefined, drains: readonly Drain[], untilEnd = true): void {
  const bytes = allocateBytes(CHUNK_SIZE);
  let unsent: Buffer = bytes.subarray(0, 0);
  for (let open = drains; feed || (untilEnd && open.length > 0);) {
    if (feed && unsent.length === 0 && (unsent = gather(feed.chunks)).length === 0) {
      feed.done(true);
      feed = undefined;
      continue;
    }
    const ready = poll([...open.map(({ fd }) => [fd, POLL.IN] as const), [feed?.fd ?? -1, POLL.OUT]], FOREVER);
    if (feed && ready[open.length]) {
      const count = descriptorCalls().write(feed.fd, unsent, 0, unsent.length);
      if (count >= 0) unsent = unsent.subarray(count);
      else if (!isTransient(count)) {
        feed.done(false);
        feed = undefined;
      }
    }
    open = open.filter(({ fd, receive }, index) => {
      if (!ready[index]) return true;
      const count = descriptorCalls().read(fd, bytes, 0, bytes.length);
      if (count > 0) receive(bytes.latin1Slice(0, count));
      return count > 0 || isTransient(count);
    });
  }
}

function isTransient(result: number): boolean {
  return result === -ERRNO.EAGAIN || result === -ERRNO.EINTR;
}
