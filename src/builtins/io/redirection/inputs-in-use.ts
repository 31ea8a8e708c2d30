/** The files that the program is reading or is about to, which it must not empty. */
import { identityOf } from '../../../io/file-identity';
import { FILE } from '../../../os/constants';
import { Fault } from '../../../os/fault';
import { fileStatus } from '../../../os/filesystem';
import type { Interpreter } from '../../../runtime/interpreter';

export class InputsInUse {
  /** Those that `fd_open` has opened to read, until they are closed or have given their end. */
  readonly descriptors = new Set<number>();
  /** The last place of each file among the arguments. */
  private places = new Map<string | undefined, number>();
  private surveyed: readonly string[] | undefined;

  constructor(private readonly vm: Interpreter) {}

  /** For before a file is emptied. */
  protect(file: string | number, name = `${file}`): void {
    const status = fileStatus(file);
    if (typeof status === 'object' && status.type === FILE.S_IFREG && this.includes(identityOf(file)))
      throw new Fault(`cannot write to ${name}: it is also an input, and would be emptied`);
  }

  private includes(identity: string | undefined): boolean {
    const { streams, argv, argumentIndex, readsArguments } = this.vm;
    if ([...streams.unfinishedInputs(), ...this.descriptors].some((fd) => identityOf(fd) === identity)) return true;
    if (!readsArguments) return false;
    if (this.surveyed !== argv) this.places = new Map(argv.map((path, index) => [identityOf(path), index]));
    this.surveyed = argv;
    return (this.places.get(identity) ?? -1) > argumentIndex;
  }
}
