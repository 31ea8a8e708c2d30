/** The files of `print_to`: which file each name means, and what is done at its first use. */
import { EmptiedFiles } from '../../../io/emptied-files';
import { descriptorNamed, identityOf } from '../../../io/file-identity';
import { FilePool, PooledFile } from '../../../io/file-pool';
import { orFault } from '../../../os/addon';
import { FILE } from '../../../os/constants';
import { close, descriptorCalls, isRegularFile, isTerminal } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { fileCalls, fileStatus } from '../../../os/filesystem';
import type { Interpreter } from '../../../runtime/interpreter';
import { detach } from '../../../text/bytes';
import { area } from '../../../text/spans/arena';
import { ABSENT, KeyIndex } from '../../../values/key-index';
import { LONGEST_STORED } from '../../../values/key-store';
import { InputsInUse } from '../redirection/inputs-in-use';

/** Gives whether the path is a name of stdout or stderr, which the text has then gone to. */
export function writeIfStandard({ streams }: Interpreter, path: string, text: string): boolean {
  const fd = descriptorNamed(path);
  if (fd === 1) streams.stdout.write(text);
  else if (fd === 2) streams.warn(text);
  return fd === 1 || fd === 2;
}

/** A terminal, or the file behind stdout or stderr. Its lines go out at once, to keep their place among the others. */
class PromptFile extends PooledFile {}

export class PrintedFiles {
  private readonly pool = new FilePool();
  private names: string[] = [];
  private index = new KeyIndex(this.names);
  /** For each of the names. */
  private files: PooledFile[] = [];
  private readonly byIdentity = new Map<string | undefined, PooledFile>();
  private closesAtExit = false;

  constructor(private readonly vm: Interpreter) {
    vm.streams.others = this.pool;
  }

  print(name: string, text: string): void {
    const { vm, pool } = this;
    const entry = this.index.find(name);
    if (entry === ABSENT && writeIfStandard(vm, name, `${text}\n`)) return;
    if (vm.isWorker) throw new Fault('the workers of parallel_fold cannot share a file; run this in one process');
    const file = entry === ABSENT ? this.add(detach(name)) : this.files[entry];
    if (!(file instanceof PromptFile)) return pool.addLine(file, text);
    vm.streams.flush();
    pool.addLine(file, text);
    pool.flush();
  }

  /** For the span forms, as are the next two. Undefined leaves the call to `print`. */
  named(name: string): number {
    return this.index.find(name);
  }

  namedBySpan(start: number, end: number): number {
    return end - start > LONGEST_STORED ? ABSENT : this.index.findSpan(start, end);
  }

  printSpan(entry: number, start: number, end: number): 1 | undefined {
    if (entry === ABSENT || this.vm.isWorker) return undefined;
    const file = this.files[entry];
    if (file instanceof PromptFile) return undefined;
    this.pool.addLineFrom(file, area, start, end);
    return 1;
  }

  /** Runs `replace`, which puts a new file at the path. Lines that are printed later go to the end of that. */
  whileReplacing(path: string, replace: () => void): void {
    const identity = identityOf(path);
    const file = this.known(identity);
    replace();
    if (file?.path === undefined || identityOf(file.path) !== identityOf(path)) return;
    this.pool.close(file);
    this.byIdentity.delete(identity);
    this.byIdentity.set(identityOf(path), file);
  }

  private add(name: string): PooledFile {
    if (!this.closesAtExit) this.vm.atExit(() => this.closeAll());
    this.closesAtExit = true;
    const identity = identityOf(name);
    const file = this.known(identity) ?? this.open(name, identity);
    // A signal's handler may have printed while the file was being opened.
    if (this.index.find(name) === ABSENT) {
      this.index.addFound(this.names.push(name) - 1);
      this.files.push(file);
    }
    return file;
  }

  /** Once a file is closed and removed, the system may give its number to a new one. */
  private known(identity: string | undefined): PooledFile | undefined {
    const file = this.byIdentity.get(identity);
    return file && (file.fd >= 0 || identityOf(file.path!) === identity) ? file : undefined;
  }

  private open(name: string, identity: string | undefined): PooledFile {
    const { streams } = this.vm;
    const status = identity === undefined ? undefined : fileStatus(name);
    const type = typeof status === 'object' ? status.type : undefined;
    if (type === FILE.S_IFREG) this.vm.state(InputsInUse).protect(name);
    const standard =
      type && type !== FILE.S_IFCHR
        ? [streams.stdout.fd, streams.stderr.fd].find((fd) => identityOf(fd) === identity)
        : undefined;
    // Opening a FIFO waits for its reader.
    if (type === FILE.S_IFIFO) streams.flush();
    const shared = standard ?? descriptorNamed(name);
    const fd = orFault(
      shared === undefined ? this.pool.open(name, FILE.O_CREAT) : descriptorCalls().dup(shared, 0),
      `cannot write to ${name}`,
    );
    const isOwnFile = shared === undefined && isRegularFile(fd);
    if (isOwnFile) this.empty(fd, name);
    const path = isOwnFile ? fileCalls().realpath(name) : undefined;
    const isPrompt = standard !== undefined || (path === undefined && isTerminal(fd));
    const file = new (isPrompt ? PromptFile : PooledFile)(name, typeof path === 'string' ? path : undefined, fd);
    this.byIdentity.set(identityOf(fd), file);
    this.pool.admit(file);
    return file;
  }

  private empty(fd: number, name: string): void {
    try {
      this.vm.state(EmptiedFiles).emptyOnce(fd, name);
    } catch (error) {
      close(fd);
      throw error;
    }
  }

  /** A host may run more code after this, and then each name is new again. */
  private closeAll(): void {
    const { files } = this;
    this.index = new KeyIndex((this.names = []));
    this.files = [];
    this.byIdentity.clear();
    this.closesAtExit = false;
    try {
      this.pool.flush();
    } finally {
      this.pool.closeAll(files);
    }
  }
}
