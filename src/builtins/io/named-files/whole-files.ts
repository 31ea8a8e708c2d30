/** Reads and writes whole files, in step with what the program's streams hold. */
import { AtomicFile } from '../../../io/atomic-file';
import { descriptorNamed } from '../../../io/file-identity';
import { readFile } from '../../../io/files';
import { Input } from '../../../io/input';
import { BrokenPipe, Output } from '../../../io/output';
import { orFault } from '../../../os/addon';
import { FILE } from '../../../os/constants';
import { close, open } from '../../../os/descriptors';
import { Fault, InputFault } from '../../../os/fault';
import { fileStatus, type FileStatus } from '../../../os/filesystem';
import type { Interpreter } from '../../../runtime/interpreter';
import { PrintedFiles, writeIfStandard } from './printed-files';

const PLAIN_PERMISSIONS = 0o777;

export function readWhole({ streams }: Interpreter, path: string): string {
  if (descriptorNamed(path) === 0) return streams.stdin.readAll();
  streams.flush();
  return readFile(path);
}

/** `mode` is for the file whether or not it is new. */
function replace(path: string, fill: (output: Output) => void, mode?: number): void {
  const file = AtomicFile.open(path, { exactMode: mode });
  if (typeof file === 'number') return void orFault(file, `cannot write to ${path}`);
  try {
    fill(file.output);
    file.commit();
  } catch (error) {
    // Only the end of stdout's reader is a reason to stop quietly.
    throw error instanceof BrokenPipe ? new Fault(`cannot write to ${error.message}`) : error;
  } finally {
    file.abandon();
  }
}

function inStep(vm: Interpreter, path: string, replacing: () => void): void {
  vm.streams.flush();
  if (vm.streams.others) vm.state(PrintedFiles).whileReplacing(path, replacing);
  else replacing();
}

export function writeWhole(vm: Interpreter, path: string, text: string): void {
  if (writeIfStandard(vm, path, text)) return;
  inStep(vm, path, () => replace(path, (output) => output.write(text)));
}

export function copyWhole(vm: Interpreter, from: string, to: string): void {
  // Opening a FIFO must not wait for its writer.
  const input = new Input(orFault(open(from, FILE.O_RDONLY | FILE.O_NONBLOCK), from), from);
  const copy = (output: Output): void => {
    while (input.fill()) output.write(input.take(input.buffered));
    if (input.failure) throw new InputFault(from, input.failure);
  };
  try {
    if (!input.isFile) throw new Fault(`${from} is not a regular file`);
    // A copy has another owner, who must not come to lend it their rights.
    inStep(vm, to, () => replace(to, copy, (fileStatus(input.fd) as FileStatus).permissions & PLAIN_PERMISSIONS));
  } finally {
    close(input.fd);
  }
}
