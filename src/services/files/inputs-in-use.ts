/** The files that the program is reading or is about to, which printing must not empty. */
import { identityOf } from '../../io/file-identity';
import type { Interpreter } from '../../runtime/interpreter';

export class InputsInUse {
  /** The last place of each file among the arguments. */
  private places = new Map<string | undefined, number>();
  private surveyed: readonly string[] | undefined;

  constructor(private readonly vm: Interpreter) {}

  includes(identity: string): boolean {
    const { streams, argv, argumentIndex, readsArguments } = this.vm;
    if (streams.inputs().some(({ fd }) => identityOf(fd) === identity)) return true;
    if (!readsArguments) return false;
    if (this.surveyed !== argv) this.places = new Map(argv.map((path, index) => [identityOf(path), index]));
    this.surveyed = argv;
    return (this.places.get(identity) ?? -1) > argumentIndex;
  }
}
