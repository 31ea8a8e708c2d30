/** The stack of loops over records. `$name` is a field of the innermost. */
import { AgreedMarks } from '../formats/numerals/marks';
import type { Interpreter } from '../runtime/interpreter';
import { Fields } from '../text/fields';
import type { Held } from '../values/spans';
import type { Value } from '../values/values';
import { LoopRecord } from './loop-record';
import type { RecordReader } from './record-reader';

export interface RecordContext {
  readonly reader: RecordReader | undefined;
  /** Otherwise the record is a line. */
  readonly hasRows: boolean;
  /** Undefined before the first. */
  row: Value | undefined;
  /** The row as it lies in the block, if compiled code has it in no variable. */
  heldRow?(): Held;
  /** If its records are text. */
  readonly fieldsOf?: (text: string) => Fields;
}

export class RecordContexts {
  /** The bottom of the stack. Unless a one-liner is running, it has no reading. */
  readonly loop: LoopRecord;
  current: RecordContext;
  /** Whether that is not the bottom. Compiled code asks for each field. */
  isNested = false;
  /** That of the `foreach_row` which ended last. */
  private finished: RecordReader | undefined = undefined;
  private readonly stack: RecordContext[];

  constructor(private readonly vm: Interpreter) {
    this.stack = [(this.current = this.loop = new LoopRecord(vm))];
  }

  /** The input that records are written like, and that a failure is placed in. */
  get reader(): RecordReader | undefined {
    return this.current.reader ?? this.finished;
  }

  push(context: RecordContext): void {
    this.stack.push((this.current = context));
    this.isNested = true;
    this.nameMark();
  }

  pop(): void {
    this.finished = this.stack.pop()!.reader;
    this.current = this.stack.at(-1)!;
    this.isNested = this.current !== this.loop;
    this.nameMark();
  }

  /** Gives the bottom of the stack the reading of a one-liner or a query. */
  startLoop(reader: RecordReader): void {
    this.loop.reader = reader;
    this.nameMark();
  }

  private nameMark(): void {
    const named = this.stack.findLast(({ reader }) => reader?.choices.decimal);
    this.vm.state(AgreedMarks).named = named?.reader!.choices.decimal;
  }
}
