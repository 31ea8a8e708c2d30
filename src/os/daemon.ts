/** Sessions, the system log and shared memory. */
import { addon } from './addon';

interface Calls {
  setsid(): number;
  openlog(name: string): void;
  syslog(priority: number, message: string): void;
  mmap_shared(length: number): ArrayBuffer | number;
  /** The array must not be touched again. */
  munmap(memory: Uint8Array): number;
}

export const daemonCalls = addon<Calls>;

/** In the order of syslog's numbers, from 1. */
export const PRIORITIES = ['ALERT', 'CRITICAL', 'ERROR', 'WARNING', 'NOTICE', 'INFO', 'DEBUG'];
