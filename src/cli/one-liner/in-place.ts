/** `-i`: while a file is read, stdout goes to its replacement, which takes its place only if all goes well. */
import { copyFileSync, linkSync, realpathSync, rmSync } from 'node:fs';
import { AtomicFile } from '../../io/atomic-file';
import { LineEncoder, type StoredForm } from '../../io/decoding';
import { Output } from '../../io/output';
import { describeFailure } from '../../os/addon';
import { FILE } from '../../os/constants';
import { Fault } from '../../os/fault';
import { fileStatus } from '../../os/filesystem';
import type { Interpreter } from '../../runtime/interpreter';

/** The old file itself gets the second name where links are possible, so nothing is copied and nothing is half done. */
function backUp(path: string, backupPath: string): void {
  const backup = Buffer.from(backupPath, 'latin1');
  try {
    const original = realpathSync.native(Buffer.from(path, 'latin1'), 'buffer');
    if (original.equals(backup)) throw new Fault(`${path} is a link to its own backup`);
    rmSync(backup, { force: true });
    try {
      linkSync(original, backup);
    } catch {
      copyFileSync(original, backup);
    }
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    throw errno === undefined ? error : new Fault(`cannot back up to ${backupPath}: ${describeFailure(errno)}`);
  }
}

export class InPlaceEdit {
  private readonly file: AtomicFile;
  private readonly encoder: LineEncoder;
  private readonly depth: number;

  constructor(
    private readonly vm: Interpreter,
    readonly path: string,
    { mark }: StoredForm,
    encoding: () => string | undefined,
  ) {
    const status = fileStatus(path);
    if (typeof status !== 'number' && status.type !== FILE.S_IFREG)
      throw new Fault(`cannot edit ${path}: it is not a regular file`);
    const file = AtomicFile.open(path);
    if (typeof file === 'number') throw new Fault(`cannot edit ${path}: ${describeFailure(file)}`);
    this.file = file;
    file.output.write(mark);
    this.encoder = new LineEncoder(encoding, (bytes) => file.output.write(bytes));
    const output = new Output(-1, path);
    output.sink = (text) => this.encoder.add(text);
    this.depth = vm.streams.depth(1);
    vm.streams.push(1, output);
  }

  commit(backupSuffix: string | undefined): void {
    this.resume();
    this.encoder.finish();
    this.file.output.flush();
    if (backupSuffix) backUp(this.path, this.path + backupSuffix);
    this.file.commit();
  }

  /** Does nothing after `commit`. */
  abandon(): void {
    try {
      this.resume();
    } catch {
      // What could not be written is being thrown away in any case.
    }
    this.file.abandon();
  }

  private resume(): void {
    while (this.vm.streams.depth(1) > this.depth) this.vm.streams.resume(1);
  }
}
