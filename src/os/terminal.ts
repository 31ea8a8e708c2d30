import { addon } from './addon';

interface Calls {
  /** The mode is 0 for normal, 1 for raw and 2 for quiet. */
  terminal_mode(fd: number, mode: number): number;
  terminal_features(fd: number, enter: string, leave: string): void;
  terminal_restore(): void;
  /** Takes a signal's default fate with the terminal restored, and after a stop sets it up again. */
  terminal_suffer(signal: number): void;
  terminal_size(fd: number): [rows: number, columns: number] | undefined;
  tcgetpgrp(fd: number): number;
  tcsetpgrp(fd: number, group: number): number;
  wcwidth(codePoint: number): number;
}

export const terminalCalls = addon<Calls>;
