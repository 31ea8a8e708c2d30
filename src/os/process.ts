/** The running process: its arguments, environment, limits and end. */
import { closeSync, readFileSync } from 'node:fs';
import { addon } from './addon';

interface Calls {
  raise_stack_limit(bytes: number): number;
  stack_position(): number;
  /** If the stack has been used as far down as the address: frees what lies below the caller, and shrinks the heap. */
  recover_from_depth(address: number): void;
  /** Gives 1 if `run` was abandoned for want of memory. */
  run_until_heap_is_full(run: () => void): 1 | undefined;
  execv(path: string, argv: readonly string[]): number;
  /** Ends the process at once. Node's own exit joins threads, which a forked child does not have. */
  exit(status: number): never;
  getpid(): number;
  allowed_cores(): number;
  open_command_line(): number;
  getenv(name: string): string | undefined;
}

export const processCalls = addon<Calls>;

/** The UTF-8 bytes of JavaScript text. */
export function toBytes(text: string): string {
  return /[^\0-\x7f]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/**
 * For a server whose garbage lives longer than a filter's, and whose code is wide rather than hot: inlining it would hold up
 * the first twenty answers. No part of the code cache can be read afterwards.
 */
export function tuneForShortAnswers(): void {
  addon<{ set_v8_flags(flags: string): void }>().set_v8_flags('--semi-space-growth-factor=8 --no-turbo-inlining');
}

/** The JavaScript text that UTF-8 bytes spell. */
export function fromBytes(bytes: string): string {
  return /[^\0-\x7f]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

/** The launcher puts one more byte before an option that Node would take for its own. */
const DISGUISE = /^\x01(?=\x01*--(?:experimental-|env-file))/;

/** The arguments after the program's name, as the user gave them. */
export function commandArguments(): string[] {
  return rawArguments().map((word) => (word[0] === '\x01' ? word.replace(DISGUISE, '') : word));
}

/** The arguments that Node was given, as bytes. Node replaces what is not UTF-8, so then the kernel is asked. */
export function rawArguments(): string[] {
  const decoded = process.argv.slice(2);
  if (!decoded.some((argument) => argument.includes('\ufffd'))) return decoded.map(toBytes);
  const fd = processCalls().open_command_line();
  if (fd < 0) return decoded.map(toBytes);
  const words = readFileSync(fd, 'latin1').split('\0');
  closeSync(fd);
  return words.slice(-decoded.length - 1, -1);
}
