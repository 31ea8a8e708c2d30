/**
 * `--sort`. While the loop runs, stdout is a stream in memory, and whatever is written for a record becomes the body of its
 * entry. So records are kept as the bytes that are to go out, and nothing is read twice.
 */
import type { RecordWriter } from '../../../formats/records';
import { Output } from '../../../io/output';
import { type Batch, bodyAt, endAt, Gatherer, isMarkedAt } from '../../../io/sorting/entries';
import { Sorter } from '../../../io/sorting/sorter';
import { processCalls } from '../../../os/process';
import { primitive, type Traits } from '../../../runtime/declare';
import { asDataFault } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { area } from '../../../text/spans/arena';
import { NULL, type Value } from '../../../values/values';
import type { ShareOutput } from '../../parallel/job';
import { RecordOutput } from '../../record-output';
import { takingBatches } from '../batches';
import { operand } from '../operands';
import { Forms, OF_STEP, type Step, type Written } from '../step';
import { soleKeyOf, textOf } from '../written';
import { leadingNumber, SortKey } from './key';
import { PostponingWriter, ValueCodec } from './postponed';
import { UnwantedRows } from './unwanted';

export interface OrderingKey extends Written {
  readonly isReversed: boolean;
}

interface Surroundings {
  /** The code may print by itself, and then leave a record before that has got its key. */
  readonly mayPrint: boolean;
  /** Nothing but this step is done with a record, and a failure ends the run. */
  readonly isAlone: boolean;
}

const WRITING: Traits = { effects: Effect.Writes };
const BATCH = 1000;

export class Ordering implements Step {
  readonly prelude: Value | undefined;
  private readonly forms: Forms;
  private readonly key = new SortKey();
  private readonly codec = new ValueCodec();
  private readonly isAlone: boolean;
  private sorter!: Sorter;
  private capture!: Output;
  private destination!: Output;
  private depth = 0;
  /** What has been written for the current record, besides the ranges that are still in `capture`. */
  private text = '';
  private values = '';
  private slot: Buffer | undefined = undefined;

  readonly output: ShareOutput = {
    begin: (slot) => {
      if (!this.slot) this.sorter = new Sorter(this.limit, Infinity);
      this.destination.divert(() => processCalls().exit(1) as never);
      this.slot = slot;
      this.sorter.clear();
      this.discard();
    },
    end: () => {
      this.endStray();
      const { entries } = this.sorter;
      if (entries.length <= this.slot!.length) this.slot!.set(entries);
      return entries.length;
    },
    write: (entries) => {
      this.endStray();
      this.sorter.addAll(entries);
    },
  };

  constructor(
    private readonly vm: Interpreter,
    private readonly keys: readonly OrderingKey[],
    private readonly limit: number,
    { mayPrint, isAlone }: Surroundings,
  ) {
    this.forms = new Forms(vm);
    this.isAlone = isAlone;
    const endStray = primitive('end_stray -> int', '', () => (this.endStray(), 1), WRITING);
    this.prelude = mayPrint ? this.forms.call(endStray) : undefined;
  }

  turn(write: Value): Value {
    const { forms, key } = this;
    const additions = this.keys.map((written, at) => {
      const { isReversed } = written;
      const add = (_: Interpreter, value: Value): number => {
        if (at === 0) key.clear();
        key.add(value, isReversed);
        return 1;
      };
      const addSpan = spanForm('span', (_, start, end) => {
        if (at === 0) key.clear();
        key.addText(area, start, end, isReversed);
        return 1;
      });
      const adds = primitive('add_key value:any -> int', '', add, { ...OF_STEP, spans: [addSpan] });
      return forms.call(adds, forms.around(operand('comparable', textOf(written)), written));
    });
    const isWanted = primitive('is_wanted -> bool', '', () => this.sorter.wants(key.area) || this.discard(), WRITING);
    const end = primitive('end_entry -> int', '', () => (this.endEntry(), 1), WRITING);
    return forms.of(
      'progn',
      ...additions,
      forms.of('when', forms.call(isWanted), write, forms.call(end)),
      this.restOfBlock(),
    );
  }

  begin(): void {
    const { streams } = this.vm;
    this.sorter = new Sorter(this.limit);
    this.capture = new Output(-1, streams.stdout.name);
    this.destination = streams.stdout;
    this.capture.sink = (text) => (this.text += text);
    const hold = (value: Value): unknown => (this.values += `${this.codec.encode(value)}\n`);
    this.vm.state(RecordOutput).reorder(this.capture, (writer) => new PostponingWriter(writer, hold));
    this.depth = streams.depth(1);
    streams.push(1, this.capture);
  }

  finish(): void {
    const { streams } = this.vm;
    while (streams.depth(1) > this.depth + 1) streams.resume(1);
    this.endStray();
    const writer = this.vm.state(RecordOutput).endReordering();
    streams.resume(1);
    const gatherer = new Gatherer((bytes, length) =>
      writer?.replay && !streams.stdout.isTerminal
        ? writer.replay(bytes, length)
        : streams.stdout.writeBytes(bytes, length),
    );
    try {
      this.sorter.drain((batch) => {
        for (let at = 0; at < batch.offsets.length; at += BATCH) this.writeOut(batch, at, gatherer, writer);
      });
      gatherer.flush();
    } catch (error) {
      throw asDataFault(error);
    }
  }

  private writeOut(
    { store: { bytes, view }, offsets }: Batch,
    from: number,
    gatherer: Gatherer,
    writer?: RecordWriter,
  ): void {
    for (let at = from, last = Math.min(from + BATCH, offsets.length); at < last; at++) {
      const start = bodyAt(view, offsets[at]);
      const end = endAt(view, offsets[at]);
      if (!isMarkedAt(view, offsets[at])) gatherer.add(bytes, start, end);
      else {
        gatherer.copyFrom(bytes);
        gatherer.flush();
        this.writeValues(bytes.latin1Slice(start, end), writer!);
      }
    }
    gatherer.copyFrom(bytes);
  }

  private writeValues(body: string, writer: RecordWriter): void {
    const lines = body.split('\n');
    if (lines[0] !== '') this.vm.streams.stdout.write(JSON.parse(lines[0]) as string);
    for (let at = 1; at + 1 < lines.length; at += 2) writer.write(this.codec.decode(lines[at], lines[at + 1]));
  }

  private restOfBlock(): Value {
    const [{ form, isReversed }] = this.keys;
    const field = soleKeyOf(form);
    if (!this.isAlone || this.limit === Infinity || field === undefined) return null;
    const unwanted = new UnwantedRows(field, isReversed ? -1 : 1, this.limit, this.keys.length === 1);
    return takingBatches(this.vm, (batch, count) => {
      const { bound } = this.sorter;
      return unwanted.countIn(batch, count, bound && leadingNumber(bound, isReversed));
    });
  }

  private endEntry(): void {
    const { sorter, capture, values } = this;
    sorter.begin(this.key.area);
    if (values === '' && this.text === '') capture.handOver(sorter);
    else capture.flush();
    const { text } = this;
    if (values !== '') sorter.addText(`${text && JSON.stringify(text)}\n${values}`);
    else if (text !== '') sorter.addText(text);
    this.text = this.values = '';
    try {
      sorter.end(values !== '');
    } catch (error) {
      throw asDataFault(error);
    }
  }

  private discard(): false {
    if (this.prelude) this.capture.flush();
    this.text = this.values = '';
    return false;
  }

  /** What has been printed with no key goes last. */
  private endStray(): void {
    this.capture.flush();
    if (this.text === '' && this.values === '') return;
    this.key.clear();
    for (const { isReversed } of this.keys) this.key.add(NULL, isReversed);
    this.endEntry();
  }
}
