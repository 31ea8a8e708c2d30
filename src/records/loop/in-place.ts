/** An edit whose text goes to a draft, which takes the file's place only if all goes well. */
import { type BigIntStats, fstatSync } from 'node:fs';
import { AtomicFile } from '../../io/atomic-file';
import { exactStatus } from '../../io/file-identity';
import { Input } from '../../io/input';
import { describeFailure, orFault } from '../../os/addon';
import { FILE } from '../../os/constants';
import { close, descriptorCalls, isRegularFile, open, SEEK } from '../../os/descriptors';
import { Fault } from '../../os/fault';
import { fileCalls } from '../../os/filesystem';
import { DataFault } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import type { Storage } from '../record-reader';
import { Edit } from './edit';

const gzip = (): typeof import('../../io/gzip') => require('../../io/gzip');

/** The files with several names that have been edited, so that a second name does not get the edit again. */
class LinkedFiles {
  readonly edited = new Set<string>();
}

export function checkEditable(input: Input, path: string): void {
  if (!isRegularFile(input.fd)) throw new Fault(`cannot edit ${path}: it is not a regular file`);
}

function haveSameText(one: Input, other: Input): boolean {
  for (;;) {
    for (const input of [one, other]) if (input.buffered === 0) input.fill();
    const count = Math.min(one.buffered, other.buffered);
    if (count === 0) return one.buffered === other.buffered && !one.failure && !other.failure;
    if (one.take(count) !== other.take(count)) return false;
  }
}

export class InPlaceEdit extends Edit {
  private file: AtomicFile;
  private readonly linkedIdentity: string | undefined;
  private readonly original: BigIntStats;
  /** The code may change the current folder. */
  private readonly place: string;

  constructor(
    vm: Interpreter,
    path: string,
    storage: Storage,
    private readonly backupSuffix: string | undefined,
  ) {
    super(vm, path, storage);
    const { dev, ino, nlink } = (this.original = fstatSync(vm.streams.stdin.fd, { bigint: true }));
    this.place = path.startsWith('/') ? path : `${fileCalls().getcwd()}/${path}`;
    this.linkedIdentity = nlink > 1 ? `${dev}:${ino}` : undefined;
    this.file = this.openFile();
    this.startWriting(this.file.output);
  }

  commit(): void {
    const { linkedIdentity, backupSuffix } = this;
    const { edited } = this.vm.state(LinkedFiles);
    this.encoder.finish();
    if (linkedIdentity && edited.has(linkedIdentity)) return;
    this.checkUntouched();
    if (backupSuffix) this.file.backUpTo(this.path + backupSuffix);
    // Compressing the same text again would give other bytes.
    if (this.storage.isCompressed && this.hasOldText()) return;
    if (this.storage.isCompressed) this.compress();
    this.file.commit();
    if (linkedIdentity) edited.add(linkedIdentity);
  }

  override abandon(): void {
    super.abandon();
    this.file.abandon();
  }

  /** What another program has done to the file meanwhile would be lost. */
  private checkUntouched(): void {
    const { original } = this;
    const now = exactStatus(this.place);
    const isSameFile = now?.dev === original.dev && now.ino === original.ino;
    if (isSameFile && now.size === original.size && now.mtimeNs === original.mtimeNs) return;
    const event = !now ? 'removed' : isSameFile ? 'changed' : 'replaced';
    throw new Fault(`the edit of ${this.path} is abandoned, since the file was ${event} meanwhile`);
  }

  private openFile(): AtomicFile {
    const file = AtomicFile.open(this.path);
    if (typeof file === 'number') throw new DataFault(`cannot edit ${this.path}: ${describeFailure(file)}`);
    return file;
  }

  private readBack({ output }: AtomicFile): Input {
    descriptorCalls().lseek(output.fd, 0, SEEK.SET);
    return new Input(output.fd, this.path);
  }

  private hasOldText(): boolean {
    const old = new Input(orFault(open(this.path, FILE.O_RDONLY), this.path), this.path);
    try {
      old.source = gzip().inflated(old.source);
      return haveSameText(old, this.readBack(this.file));
    } finally {
      close(old.fd);
    }
  }

  /** Replaces the draft by one that has its text compressed. */
  private compress(): void {
    const draft = this.file;
    const { output } = (this.file = this.openFile());
    try {
      const written = this.readBack(draft);
      written.source = gzip().deflated(written.source);
      while (written.fill()) output.write(written.take(written.buffered));
      if (written.failure) throw new Fault(`cannot write to ${this.path}: ${written.failure}`);
      output.flush();
    } finally {
      draft.abandon();
    }
  }
}
