/** Moves lines between the active buffer and files or commands. A buffer changes only once all new lines are in. */
import { AtomicFile } from '../io/atomic-file';
import { Input } from '../io/input';
import { Output } from '../io/output';
import { describeFailure } from '../os/addon';
import { ERRNO, FILE } from '../os/constants';
import { close, descriptorCalls, LOCK, open } from '../os/descriptors';
import { type Builtin, builtin } from '../runtime/declare';
import type { Interpreter } from '../runtime/interpreter';
import type { Block } from '../text/lines/block';
import type { LineBuffer } from '../text/lines/line-buffer';
import { LineSplitter } from '../text/lines/splitter';
import type { Value } from '../values/values';
import { Children, shellCommand } from './children';
import { ascendingRange, insertionPoint, OpenBuffers } from './open-buffers';

const MISSING = -1;
const DENIED = -2;
const NEW_FILE_MODE = 0o644;
/** The shell's statuses for a program that it cannot run, and for one that it cannot find. */
const NOT_RUN = [126, 127];

/** `\b` is a space and `\t` a tab, unless the backslash is doubled. */
function expandBlanks(text: string): string {
  return text.replace(/\\(\\?)([bt])/g, (_, doubled, letter) =>
    doubled ? `\\${letter}` : letter === 'b' ? ' ' : '\t',
  );
}

function readInto(buffer: LineBuffer, after: number, path: string): Value {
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
function replaceFile(path: string, pieces: Iterable<string>, lock: boolean): number {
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
function appendToFile(path: string, pieces: Iterable<string>, lock: boolean): number {
  const fd = open(path, FILE.O_WRONLY | FILE.O_CREAT | FILE.O_APPEND, NEW_FILE_MODE);
  if (fd < 0) return fd;
  try {
    const locked = lock ? descriptorCalls().flock(fd, LOCK.EXCLUSIVE | LOCK.NO_WAIT) : 0;
    if (locked < 0) return locked;
    const output = new Output(fd, path);
    for (const piece of pieces) output.write(piece);
    output.finish();
    return 0;
  } finally {
    close(fd);
  }
}

function linesFrom(vm: Interpreter, command: string, input?: Iterator<string>): { blocks: Block[]; status: number } {
  const splitter = new LineSplitter();
  const onOutput = (chunk: string): void => splitter.add(chunk);
  const { status } = vm.state(Children).exchange(shellCommand(command), { input, onOutput });
  return { blocks: splitter.finish(), status };
}

export const bufferIoBuiltins: readonly Builtin[] = [
  builtin(
    'read after:int file:path',
    'Inserts the lines of file after the line after, which is 0 for the front, and returns how many there were. ' +
      'Returns -1 if file is missing, -2 if permission is denied, or a string that describes another failure. In ' +
      'file, \\b is a space and \\t a tab, unless the backslash is doubled.',
    (vm, after, path) => {
      const buffer = vm.state(OpenBuffers).active;
      vm.streams.flush();
      return readInto(buffer, insertionPoint(buffer, after), expandBlanks(path));
    },
  ),
  builtin(
    'write from:int to:int file:path lock:int [append:int]',
    'Writes the lines between from and to, in ascending order, and returns how many; 0 and 0 write none. Unless ' +
      'append is true, a regular file is replaced all or nothing, and keeps its mode. A new file gets mode 644. ' +
      'Returns a string if file cannot be opened, or if lock is true and another process has locked it. The name ' +
      'takes the escapes of read.',
    (vm, from, to, path, lock, append) => {
      const buffer = vm.state(OpenBuffers).active;
      // 1 to (lastline) is how programs say "everything", and in an empty buffer that is 1 to 0.
      const nothing = to === 0 && (from === 0 || (from === 1 && buffer.length === 0));
      const [first, last] = nothing ? [1, 0] : ascendingRange(buffer, from, to);
      vm.streams.flush();
      const result = (append ? appendToFile : replaceFile)(expandBlanks(path), buffer.pieces(first, last), lock !== 0);
      return result < 0 ? describeFailure(result) : last - first + 1;
    },
  ),
  builtin(
    'input after:int command:path -> int',
    'Runs a shell command, inserts the lines that it prints as read does, and returns how many there were. The ' +
      'command takes the escapes of read.',
    (vm, after, command) => {
      const buffer = vm.state(OpenBuffers).active;
      return buffer.insertBlocks(insertionPoint(buffer, after), linesFrom(vm, expandBlanks(command)).blocks);
    },
  ),
  builtin(
    'output from:int to:int command:path -> int',
    'Sends the lines between from and to, in ascending order, to a shell command, and waits for it. Returns how many, ' +
      'or 0 if the command could not be run or stopped reading early. The command takes the escapes of read.',
    (vm, from, to, command) => {
      const buffer = vm.state(OpenBuffers).active;
      const [first, last] = ascendingRange(buffer, from, to);
      const input = buffer.pieces(first, last);
      const { status, inputAccepted } = vm.state(Children).exchange(shellCommand(expandBlanks(command)), { input });
      return inputAccepted && !NOT_RUN.includes(status) ? last - first + 1 : 0;
    },
  ),
  builtin(
    'filter from:int to:int command:path -> int',
    'Sends the lines between from and to, in ascending order, to a shell command, replaces them with the lines that ' +
      'it prints, and returns how many those are. If the shell cannot run the command, the old lines stay.',
    (vm, from, to, command) => {
      const buffer = vm.state(OpenBuffers).active;
      const [first, last] = ascendingRange(buffer, from, to);
      const { blocks, status } = linesFrom(vm, command, buffer.pieces(first, last));
      if (blocks.length === 0 && NOT_RUN.includes(status)) return 0;
      const count = buffer.insertBlocks(last, blocks);
      buffer.delete(first, last);
      return count;
    },
  ),
];
