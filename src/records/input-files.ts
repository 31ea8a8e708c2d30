/** The inputs of a filter: the remaining command-line arguments in turn, or stdin if there are none. */
import { decodeInput } from '../io/decoding';
import { Input } from '../io/input';
import { describeFailure } from '../os/addon';
import { FILE } from '../os/constants';
import { open } from '../os/descriptors';
import type { Interpreter } from '../runtime/interpreter';
import { Opaque } from '../values/values';

export interface InputEvents {
  /** A source has become stdin. */
  opened?(name: string): void;
  /** A source is finished, and was read to its end if `whole`. It comes before the argument pointer moves on, unless `late`. */
  finished?(whole: boolean): void;
  readonly late?: boolean;
}

/** The first file, if its start has had to be read already. */
export class OpenedAhead {
  input: Input | undefined = undefined;
}

/** The outermost loop over files that is under way, or the last that was. */
export class OutermostLoop {
  files: InputFiles | undefined = undefined;
}

export class InputFiles extends Opaque {
  /** By their identities, the files that `with_output_file` has emptied for a record of this loop. */
  readonly emptied = new Map<string | undefined, object>();
  private reader = false;
  private started = false;
  private readonly depth: number;

  constructor(
    private readonly vm: Interpreter,
    private readonly events: InputEvents = {},
  ) {
    super();
    this.depth = vm.streams.depth(0);
  }

  get kind(): string {
    return 'INPUTS';
  }

  /** The next line of any source, or '' after the last. */
  readLine(): string {
    for (;;) {
      const line = this.reader ? this.vm.streams.stdin.readLine() : '';
      if (line !== '' || !this.advance()) return line;
    }
  }

  get current(): Input | undefined {
    return this.reader ? this.vm.streams.stdin : undefined;
  }

  /** As `readLine`, but it may replace the arena's block and give a span. */
  readLineSpan(): true | string {
    for (;;) {
      const { stdin } = this.vm.streams;
      const line = this.reader ? (stdin.readLineSpan() ?? stdin.readLine()) : '';
      if (line !== '' || !this.advance()) return line;
    }
  }

  /** Makes the next readable source stdin. False if there is none. */
  advance(): boolean {
    const { vm, events } = this;
    let finishing = this.reader;
    const { failure } = vm.streams.stdin;
    this.finishFile();
    for (; ; finishing = false) {
      const more = vm.argumentIndex + 1 < vm.argv.length;
      const name = more ? vm.argv[++vm.argumentIndex] : this.started ? undefined : '-';
      this.started = true;
      if (finishing && events.late) events.finished?.(!failure);
      if (name === undefined) return false;
      if (this.open(name)) return true;
    }
  }

  /** The first half of `advance`. */
  finishFile(): void {
    if (!this.reader) return;
    const { name, failure } = this.vm.streams.stdin;
    this.close();
    if (failure) this.skip(name, failure);
    if (!this.events.late) this.events.finished?.(!failure);
  }

  close(): void {
    this.reader = false;
    while (this.vm.streams.depth(0) > this.depth) this.vm.streams.resume(0);
  }

  private open(name: string): boolean {
    if (name !== '-') {
      this.vm.streams.flush();
      const ahead = this.vm.state(OpenedAhead);
      const early = ahead.input?.name === name ? ahead.input : undefined;
      const fd = early?.fd ?? open(name, FILE.O_RDONLY);
      ahead.input = undefined;
      const isOption = fd < 0 && this.vm.argv[1] === '-e' && /^--?[a-zA-Z]/.test(name);
      if (fd < 0) return this.skip(name, describeFailure(fd) + (isOption ? '; options go before the files' : ''));
      this.vm.streams.redirect(0, fd, name);
      if (early?.buffered) this.vm.streams.stdin.unread(early.take(early.buffered));
    }
    const outermost = this.vm.state(OutermostLoop);
    if (!outermost.files?.current) outermost.files = this;
    this.reader = this.vm.readsArguments = true;
    this.events.opened?.(name);
    if (this.vm.inputEncoding) decodeInput(this.vm.streams.stdin, this.vm.inputEncoding);
    return true;
  }

  private skip(name: string, cause: string): false {
    this.vm.hasFailed = true;
    this.vm.streams.warn(`munger: ${name}: ${cause}\n`);
    return false;
  }
}
