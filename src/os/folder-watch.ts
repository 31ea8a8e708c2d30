/** What happens to the files of some folders, as inotify tells of it. It may tell nothing, so users must also look. */
import { addon } from './addon';
import { close, descriptorCalls } from './descriptors';

interface Calls {
  inotify_init(): number;
  inotify_add_watch(fd: number, path: string, mask: number): number;
}

/** The kernel's own bits. */
export enum Change {
  Written = 0x2,
  ClosedAfterWriting = 0x8,
  MovedFrom = 0x40,
  MovedTo = 0x80,
  Created = 0x100,
  Deleted = 0x200,
  /** Some events were dropped, as the queue was full. */
  Unknown = 0x4000,
}

/** The two events of one rename have the same `cookie`. */
export type ChangeListener = (change: Change, name: string, cookie: number) => void;

const WANTED =
  Change.Written | Change.ClosedAfterWriting | Change.MovedFrom | Change.MovedTo | Change.Created | Change.Deleted;
const HEADER_SIZE = 16;

export class FolderWatch {
  /** Negative if the system has none to give, and then no wait looks at it. */
  readonly fd = addon<Calls>().inotify_init();
  /** Each with the number of its folder. */
  private readonly listeners = new Map<ChangeListener, number>();
  private readonly bytes = Buffer.allocUnsafeSlow(64 * 1024);

  /** A listener has one folder at a time. */
  listen(folder: string, listener: ChangeListener): void {
    this.listeners.set(listener, addon<Calls>().inotify_add_watch(this.fd, folder, WANTED));
  }

  forget(listener: ChangeListener): void {
    this.listeners.delete(listener);
  }

  /** Tells the listeners of all that has happened. */
  drain(): void {
    const { bytes } = this;
    let count;
    do {
      count = descriptorCalls().read(this.fd, bytes, 0, bytes.length);
      for (let at = 0, end; at < count; at = end) {
        const [folder, change, cookie, length] = [0, 4, 8, 12].map((field) => bytes.readInt32LE(at + field));
        end = at + HEADER_SIZE + length;
        const [name] = bytes.toString('latin1', at + HEADER_SIZE, end).split('\0', 1);
        for (const [listener, own] of this.listeners)
          if (own === folder || change === Change.Unknown) listener(change, name, cookie);
      }
    } while (count > bytes.length / 2);
  }

  close(): void {
    if (this.fd >= 0) close(this.fd);
  }
}
