/** Where `-p`, `emit` and `--sql` write records. Each output stream has its own writer, which ends when it does. */
import type { Format } from '../formats/format';
import { LINES } from '../formats/lines/format';
import type { RecordWriter, WriterTarget } from '../formats/records';
import type { Output } from '../io/output';
import { Pattern } from '../regex/pattern';
import type { Interpreter } from '../runtime/interpreter';
import { RecordContexts } from './contexts';
import { RecordReader } from './record-reader';

const terminalText = (): typeof import('./terminal-text') => require('./terminal-text');

interface Open {
  readonly writer: RecordWriter;
  readonly destination: WriterTarget;
}

/** While records are gathered to be put in another order. */
interface Reordering {
  readonly capture: Output;
  readonly target: Output;
  wrap(writer: RecordWriter): RecordWriter;
  open?: Open;
}

/** A file that is written in several visits. */
export interface Revisited {
  open?: Open;
}

export class RecordOutput {
  /** The streams that go to such a file, whose header must be written only once. */
  readonly visits = new WeakMap<Output, Revisited>();
  /** From `--to`. Without it, records go out in the format that they came in. */
  format: Format | undefined = undefined;
  /** Colours what `-w` has looked for. */
  highlight: ((text: string) => string) | undefined = undefined;
  private readonly open = new Map<Output, Open>();
  private last: Open | undefined = undefined;
  private lastOutput: Output | undefined = undefined;
  private reordering: Reordering | undefined = undefined;

  constructor(private readonly vm: Interpreter) {
    // What is held back is the parent's to write.
    vm.afterFork((parentEnds) => {
      if (!parentEnds) for (const output of this.open.keys()) output.beforeFinish = output.beforeWait = undefined;
    });
  }

  /** What the writer for stdout keeps from one record to the next. */
  get carried(): string | undefined {
    const open = this.open.get(this.vm.streams.stdout);
    return open ? open.writer.carried : 'unopened';
  }

  /** The one for stdout. It `mirrors` the input if it is to get a value for each record. */
  writer(mirrors: boolean): RecordWriter {
    const { stdout } = this.vm.streams;
    if (this.lastOutput !== stdout) {
      this.last = this.open.get(stdout) ?? this.begin(stdout, mirrors);
      this.lastOutput = stdout;
    }
    return this.last!.writer;
  }

  finish(output = this.vm.streams.stdout): void {
    this.forget(output)?.writer.finish();
  }

  colourMatches(patterns: readonly Pattern[]): void {
    const { wantsColour, withMatchesColoured } = terminalText();
    if (patterns.length > 0 && wantsColour()) this.highlight = (text) => withMatchesColoured(text, patterns);
  }

  /** For a stream that is about to stand in for stdout. Its writer gets wrapped, and puts its header on the real one. */
  reorder(capture: Output, wrap: Reordering['wrap']): void {
    this.reordering = { capture, target: this.vm.streams.stdout, wrap };
  }

  /** Makes that writer, if there is one, the real stream's. */
  endReordering(): RecordWriter | undefined {
    const { capture, target, open } = this.reordering!;
    this.reordering = undefined;
    this.forget(capture);
    if (!open) return undefined;
    open.destination.output = open.destination.top!;
    return this.remember(target, open).writer;
  }

  private forget(output: Output): Open | undefined {
    const open = this.open.get(output);
    this.open.delete(output);
    this.lastOutput = output.beforeFinish = undefined;
    return open;
  }

  private remember(output: Output, open: Open): Open {
    output.beforeFinish = () => this.finish(output);
    this.open.set(output, open);
    return open;
  }

  private shown(output: Output, { isJson }: RecordWriter, { isTerminal } = output): Output {
    if (!isTerminal) return output;
    const { withoutControls, wantsColour, colouredJson } = terminalText();
    const colour = this.highlight ?? (isJson && wantsColour() ? colouredJson : (text: string): string => text);
    return output.through((text) => colour(withoutControls(text)), true);
  }

  private begin(output: Output, mirrors: boolean): Open {
    const file = this.visits.get(output) ?? {};
    const reordering = this.reordering?.capture === output ? this.reordering : undefined;
    if (!file.open?.writer.canResume) {
      const around = this.vm.state(RecordContexts).reader ?? new RecordReader(this.vm, { format: LINES });
      const destination = { output, around, top: reordering?.target };
      file.open = {
        destination,
        writer: this.format?.writer!(destination) ?? around.source.writer(destination, mirrors),
      };
    }
    const { destination, writer } = file.open;
    destination.output = this.shown(output, writer, reordering?.target);
    if (!reordering) return this.remember(output, file.open);
    destination.top = this.shown(reordering.target, writer);
    reordering.open = file.open;
    return this.remember(output, { destination, writer: reordering.wrap(writer) });
  }
}
