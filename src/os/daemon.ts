/** Sessions and the system log. */
import { addon } from './addon';

interface Calls {
  setsid(): number;
  openlog(name: string): void;
  syslog(priority: number, message: string): void;
}

export const daemonCalls = addon<Calls>;

/** In the order of syslog's numbers, from 1. */
export const PRIORITIES = ['ALERT', 'CRITICAL', 'ERROR', 'WARNING', 'NOTICE', 'INFO', 'DEBUG'];
