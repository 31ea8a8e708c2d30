/** Other processes: finding programs, starting them, and waiting for them. */
import { accessSync, statSync } from 'node:fs';
import { addon, orFault } from './addon';
import { ERRNO, FILE } from './constants';
import { retrying } from './descriptors';
import { processCalls } from './process';
import { tasks } from './tasks';
import { attend, waitOnce } from './waiting';

interface Calls {
  fork(): number;
  spawn(
    path: string,
    argv: readonly string[],
    standard: Int32Array,
    hasEnvironment: number,
    environment?: readonly string[],
  ): number;
  waitpid(pid: number, block: number, reportStops: number, ending: Int32Array): number;
  is_running(pid: number): number;
  pipe(ends: Int32Array): number;
  socketpair(ends: Int32Array): number;
  shutdown_writing(fd: number): number;
  die_with_parent(): number;
  getppid(): number;
  getpgrp(): number;
  setpgid(pid: number, group: number): number;
}

export const childCalls = addon<Calls>;

export const SHELL = '/bin/sh';
const DEFAULT_PATH = '/usr/local/bin:/usr/bin:/bin';
/** In milliseconds. */
const LONGEST_DELAY = 16;
const MANNERS = ['EXITED', 'KILLED', 'STOPPED'] as const;

export interface Ending {
  /** 0 if nothing has ended yet, or a negative errno. */
  readonly pid: number;
  readonly manner: (typeof MANNERS)[number];
  /** The exit status, or the signal. */
  readonly code: number;
}

export function waitForChild(pid: number, { block = true, reportStops = false } = {}): Ending {
  const ending = new Int32Array(2);
  const ask = (blocks: boolean): number =>
    retrying(() => childCalls().waitpid(pid, Number(blocks), Number(reportStops), ending));
  let ended = ask(block && !tasks.arePending);
  // No task can cut that call short, so while there are some it is only asked now and then.
  for (let delay = 1; block && ended === 0; delay = Math.min(2 * delay, LONGEST_DELAY)) {
    attend();
    waitOnce([], delay);
    ended = ask(!tasks.arePending);
  }
  return { pid: ended, manner: MANNERS[ending[0]], code: ending[1] };
}

/** As a shell reports it; -1 if the wait failed. */
export function statusOf({ pid, manner, code }: Ending): number {
  return pid < 0 ? -1 : manner === 'EXITED' ? code : 128 + code;
}

export function makePipe(): { read: number; write: number } {
  const ends = new Int32Array(2);
  orFault(childCalls().pipe(ends), 'cannot make a pipe');
  return { read: ends[0], write: ends[1] };
}

export function isExecutable(path: string): boolean {
  const name = Buffer.from(path, 'latin1');
  try {
    accessSync(name, FILE.X_OK);
    return statSync(name).isFile();
  } catch {
    return false;
  }
}

export function pathFolders(): string[] {
  return (processCalls().getenv('PATH') ?? DEFAULT_PATH).split(':').map((folder) => folder || '.');
}

/** Where a program is, as a shell would find it. */
export function findProgram(name: string): string | undefined {
  if (name.includes('/')) return name;
  return pathFolders()
    .map((folder) => `${folder}/${name}`)
    .find(isExecutable);
}

/** Finds the program and starts it with `start`. As in a shell, a script without `#!` is given to the shell. */
export function launch(argv: readonly string[], start: (path: string, argv: readonly string[]) => number): number {
  const path = findProgram(argv[0]);
  if (path === undefined) return -ERRNO.ENOENT;
  const result = start(path, argv);
  return result === -ERRNO.ENOEXEC ? start(SHELL, [SHELL, path, ...argv.slice(1)]) : result;
}
