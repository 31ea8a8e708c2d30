/** Lets a process and its forks empty a file only once among them all, so that none erases what another has written. */
import { fstatSync } from 'node:fs';
import { orFault } from '../os/addon';
import { descriptorCalls } from '../os/descriptors';
import { Fault } from '../os/fault';
import { sharedBytes } from '../os/memory';
import { now, pause } from '../os/waiting';

/** The memory is only reserved. A page of it is taken when a slot there is first used. */
const SLOTS = 2 ** 22;
const MOST_PROBES = 4096;
/** A process that was killed while it emptied a file is not waited for longer than this. */
const LONGEST_WAIT = 10_000;
const DONE = 1n;

export class EmptiedFiles {
  /** An open hash table. A slot is 0, or the key of a file, whose lowest bit says that it has been emptied. */
  private slots: BigUint64Array | undefined = undefined;

  /** For before a fork. */
  share(): void {
    const memory = this.slots ? undefined : sharedBytes(SLOTS * BigUint64Array.BYTES_PER_ELEMENT);
    if (typeof memory === 'object') this.slots = new BigUint64Array(memory.buffer, memory.byteOffset, SLOTS);
    else if (memory !== undefined) orFault(memory, 'cannot share memory');
  }

  /** Returns when the file has been emptied, by this process or another. */
  emptyOnce(fd: number, name: string): void {
    const { slots } = this;
    const empty = (): unknown => orFault(descriptorCalls().ftruncate(fd, 0), `cannot write to ${name}`);
    if (!slots) return void empty();
    const key = keyOf(fd);
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = (Number(key >> 40n) + probe) % SLOTS;
      const held = Atomics.compareExchange(slots, slot, 0n, key);
      if (held === 0n) {
        try {
          return void empty();
        } finally {
          Atomics.store(slots, slot, key | DONE);
        }
      }
      if ((held & ~DONE) !== key) continue;
      for (const end = now() + LONGEST_WAIT; Atomics.load(slots, slot) === key && now() < end;) pause(1);
      return;
    }
    throw new Fault(`cannot write to ${name}: the forks of one program have printed to too many files`);
  }
}

/** The time of its birth tells a new file from a removed one whose number it has been given. */
function keyOf(fd: number): bigint {
  const { dev, ino, birthtimeNs } = fstatSync(fd, { bigint: true });
  const mix = (hash: bigint, word: bigint): bigint =>
    BigInt.asUintN(64, (hash ^ word ^ (hash >> 32n)) * 0x9e3779b97f4a7c15n);
  return ([dev, ino, birthtimeNs, 0n].reduce(mix, 0n) | 2n) & ~DONE;
}
