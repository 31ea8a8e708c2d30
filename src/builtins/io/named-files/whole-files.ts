/** Reads and writes whole files, in step with what the program's streams hold. */
import { AtomicFile } from '../../../io/atomic-file';
import { descriptorNamed } from '../../../io/file-identity';
import { readFile } from '../../../io/files';
import { BrokenPipe } from '../../../io/output';
import { orFault } from '../../../os/addon';
import { Fault } from '../../../os/fault';
import type { Interpreter } from '../../../runtime/interpreter';
import { PrintedFiles, writeIfStandard } from './printed-files';

export function readWhole({ streams }: Interpreter, path: string): string {
  if (descriptorNamed(path) === 0) return streams.stdin.readAll();
  streams.flush();
  return readFile(path);
}

function replace(path: string, text: string): void {
  const file = AtomicFile.open(path);
  if (typeof file === 'number') return void orFault(file, `cannot write to ${path}`);
  try {
    file.output.write(text);
    file.commit();
  } catch (error) {
    // Only the end of stdout's reader is a reason to stop quietly.
    throw error instanceof BrokenPipe ? new Fault(`cannot write to ${error.message}`) : error;
  } finally {
    file.abandon();
  }
}

export function writeWhole(vm: Interpreter, path: string, text: string): void {
  if (writeIfStandard(vm, path, text)) return;
  vm.streams.flush();
  if (vm.streams.others) vm.state(PrintedFiles).whileReplacing(path, () => replace(path, text));
  else replace(path, text);
}
