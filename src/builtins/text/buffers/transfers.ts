/** Moves lines between a buffer and files or commands. A buffer changes only once all new lines are in. */
import { AtomicFile } from '../../../io/atomic-file';
import { Input } from '../../../io/input';
import { Output } from '../../../io/output';
import { describeFailure, orFault } from '../../../os/addon';
import { ERRNO, FILE } from '../../../os/constants';
import { close, closeCopy, descriptorCalls, LOCK, open } from '../../../os/descriptors';
import { Children, shellCommand } from '../../../runtime/children';
import type { Interpreter } from '../../../runtime/interpreter';
import { DENIED, MISSING } from '../../../runtime/system-results';
import type { Block } from '../../../text/lines/block';
import type { LineBuffer } from '../../../text/lines/line-buffer';
import { LineSplitter } from '../../../text/lines/splitter';
import type { Value } from '../../../values/values';

const NEW_FILE_MODE = 0o644;
/** The shell's statuses for a program that it cannot run, and for one that it cannot find. */
export const NOT_RUN = [126, 127];

/** `\b` is a space and `\t` a tab, unless the backslash is doubled. */
export function expandBlanks(text: string): string {
  return text.replace(/\\(\\?)([bt])/g, (_, doubled, letter) =>
    doubled ? `\\${letter}` : letter === 'b' ? ' ' : '\t',
  );
}

export function readInto(buffer: LineBuffer, after: number, path: string): Value {
  const fd = open(path, FILE.O_RDONLY);
  if (fd < 0) return fd === -ERRNO.ENOENT ? MISSING : fd === -ERRNO.EACCES ? DENIED : describeFailure(fd);
  try {
    const input = new Input(fd, path);
    const splitter = new LineSplitter();
    while (input.fill()) splitter.add(input.take(input.buffered));
    return input.failure ?? buffer.insertBlocks(after, splitter.finish());
  } finally {
    close(fd);
  }
}

/** Returns 0, or the negative errno that kept the file from opening. */
export function replaceFile(path: string, pieces: Iterable<string>, lock: boolean): number {
  const file = AtomicFile.open(path, { mode: NEW_FILE_MODE, lock });
  if (typeof file === 'number') return file;
  try {
    for (const piece of pieces) file.output.write(piece);
    file.commit();
    return 0;
  } finally {
    file.abandon();
  }
}

/** Returns as `replaceFile` does. */
export function appendToFile(path: string, pieces: Iterable<string>, lock: boolean): number {
  const fd = open(path, FILE.O_WRONLY | FILE.O_CREAT | FILE.O_APPEND, NEW_FILE_MODE);
  if (fd < 0) return fd;
  try {
    const locked = lock ? descriptorCalls().flock(fd, LOCK.EXCLUSIVE | LOCK.NO_WAIT) : 0;
    if (locked < 0) return locked;
    const output = new Output(fd, path);
    for (const piece of pieces) output.write(piece);
    output.finish();
    return orFault(closeCopy(fd), `cannot write to ${path}`);
  } finally {
    close(fd);
  }
}

export function linesFrom(
  vm: Interpreter,
  command: string,
  input?: Iterator<string>,
): { blocks: Block[]; status: number } {
  const splitter = new LineSplitter();
  const onOutput = (chunk: string): void => splitter.add(chunk);
  const { status } = vm.state(Children).exchange(shellCommand(command), { input, onOutput });
  return { blocks: splitter.finish(), status };
}
