/** Files that are read more than once, and temporary ones for what must wait. */
import { readSync } from 'node:fs';
import { orFault } from '../os/addon';
import { descriptorCalls, isRegularFile, SEEK, writeAll } from '../os/descriptors';
import { errnoOf, InputFault } from '../os/fault';
import { fileCalls } from '../os/filesystem';
import { processCalls } from '../os/process';
import { now } from '../os/waiting';
import { Draft } from './draft';
import { countNewlines, Input } from './input';

/** A writer that pauses for less, in all, has not been waiting for anything. */
export const PATIENCE_MILLISECONDS = 100;
const MOST_READ_AHEAD = 32 * 1024 * 1024;

/** A stream of an open file from an offset on, which leaves the descriptor's own offset alone. */
export function inputFrom(fd: number, offset: number, name: string): Input {
  const input = new Input(-1, name);
  input.source = (bytes, at, length) => {
    let count = 0;
    orFault(
      errnoOf(() => (count = readSync(fd, bytes, at, length, offset))),
      name,
    );
    offset += count;
    return count;
  };
  return input;
}

/** For a stream that has no decoder yet: a second one with the same bytes, if it is a regular file. */
export function twinOf({ fd, buffered, name }: Input): Input | undefined {
  return isRegularFile(fd) ? inputFrom(fd, descriptorCalls().lseek(fd, 0, SEEK.CUR) - buffered, name) : undefined;
}

/** The whole lines that a pipe has given when it first waits, or at least so many. They stay to be read. */
export function readAhead(input: Input, lines: number): string {
  const deadline = now() + PATIENCE_MILLISECONDS;
  for (let counted = 0; lines > 0 && input.buffered < MOST_READ_AHEAD;) {
    lines -= countNewlines(input.bytes.latin1Slice(input.position + counted, input.position + input.buffered));
    counted = input.buffered;
    if (lines <= 0 || !input.ready(Math.max(0, deadline - now()))) break;
    if (!input.fill()) return input.peek(input.buffered);
  }
  const text = input.peek(input.buffered);
  return text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
}

/** It has no name, so it is gone when it is closed. */
export function temporaryFile(folder = processCalls().getenv('TMPDIR') ?? '/var/tmp'): number {
  const draft = Draft.near(folder);
  if (typeof draft === 'number') return orFault(draft, 'cannot make a temporary file');
  if (draft.path) fileCalls().unlink(draft.path);
  return draft.fd;
}

/** Adds the rest of a stream to a temporary file. */
export function copyRest(input: Input, fd: number): void {
  while (input.buffered > 0 || input.fill()) {
    const { bytes, position, buffered } = input;
    orFault(writeAll(fd, bytes.subarray(position, position + buffered)), 'cannot write a temporary file');
    input.position += buffered;
  }
  if (input.failure) throw new InputFault(input.name, input.failure);
}
