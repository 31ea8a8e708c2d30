/** `-i`: while a file is read, what goes to stdout is its new text, in the file's own encoding. */
import { LineEncoder } from '../../io/decoding';
import { Output } from '../../io/output';
import { processCalls } from '../../os/process';
import type { Interpreter } from '../../runtime/interpreter';
import type { Storage } from '../record-reader';

export abstract class Edit {
  protected encoder!: LineEncoder;
  private hasText = false;
  private readonly depth: number;
  private readonly pid = processCalls().getpid();

  /** For the file that is now stdin, before any record of it has been read. */
  constructor(
    protected readonly vm: Interpreter,
    readonly path: string,
    protected readonly storage: Storage,
  ) {
    this.depth = vm.streams.depth(1);
  }

  /** False in a fork. */
  get isOurs(): boolean {
    return this.pid === processCalls().getpid();
  }

  /** Ends the writing, and says whether there has been any. */
  finishWriting(): boolean {
    this.resume();
    return this.hasText;
  }

  abstract commit(): void;

  /** Does nothing after `commit`. */
  abandon(): void {
    try {
      this.resume();
    } catch {
      // What could not be written is being thrown away in any case.
    }
  }

  protected startWriting(draft: Output): void {
    const { vm, storage } = this;
    draft.write(storage.mark);
    this.encoder = new LineEncoder(storage.encoding, draft);
    const output = new Output(-1, this.path);
    output.sink = (text) => {
      this.hasText ||= text !== '';
      this.encoder.add(text);
    };
    vm.streams.push(1, output);
    vm.streams.confineNewest();
  }

  private resume(): void {
    while (this.vm.streams.depth(1) > this.depth) this.vm.streams.resume(1);
  }
}
