/** Memory that a parent shares with its workers. Each slot holds the output of one share until that has its turn. */
import { orFault } from '../../os/addon';
import { sharedBytes, unshareBytes } from '../../os/memory';
import type { ByteBuffer } from '../../text/bytes';

/** Pages that are never written cost nothing. */
const SLOT_SIZE = 24 * 1024 * 1024;

export class Slots {
  private readonly slots: ByteBuffer[] = [];

  /** Must come before the fork that is to use it. */
  add(): number {
    const memory = sharedBytes(SLOT_SIZE);
    if (typeof memory === 'number') return orFault(memory, 'cannot share memory');
    return this.slots.push(memory as ByteBuffer) - 1;
  }

  bytesOf(slot: number): ByteBuffer {
    return this.slots[slot];
  }

  free(): void {
    for (const bytes of this.slots.splice(0)) unshareBytes(bytes);
  }
}
