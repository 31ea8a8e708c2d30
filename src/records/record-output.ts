/** Where `-p`, `emit` and `--sql` write records. Each output stream has its own writer, which ends when it does. */
import type { Format } from '../formats/format';
import { LINES } from '../formats/lines/format';
import type { RecordWriter, WriterTarget } from '../formats/records';
import type { Output } from '../io/output';
import type { Interpreter } from '../runtime/interpreter';
import { RecordContexts } from './contexts';
import { RecordReader } from './record-reader';

interface Open {
  readonly writer: RecordWriter;
  readonly destination: WriterTarget;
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
  private readonly open = new Map<Output, Open>();
  private last: Open | undefined = undefined;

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
    if (this.last?.destination.output !== stdout) this.last = this.open.get(stdout) ?? this.begin(stdout, mirrors);
    return this.last.writer;
  }

  finish(output = this.vm.streams.stdout): void {
    const open = this.open.get(output);
    this.open.delete(output);
    this.last = output.beforeFinish = undefined;
    open?.writer.finish();
  }

  private begin(output: Output, mirrors: boolean): Open {
    const file = this.visits.get(output) ?? {};
    if (!file.open?.writer.canResume) {
      const around = this.vm.state(RecordContexts).reader ?? new RecordReader(this.vm, { format: LINES });
      const destination = { output, around };
      file.open = {
        destination,
        writer: this.format?.writer!(destination) ?? around.source.writer(destination, mirrors),
      };
    }
    file.open.destination.output = output;
    output.beforeFinish = () => this.finish(output);
    this.open.set(output, file.open);
    return file.open;
  }
}
