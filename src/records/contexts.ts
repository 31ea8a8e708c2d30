/** The stack of loops over records. `$name` is a field of the innermost. */
import { AgreedMarks } from '../formats/numerals/marks';
import type { Interpreter } from '../runtime/interpreter';
import type { Held } from '../values/spans';
import type { Value } from '../values/values';
import { LoopRecord } from './loop-record';
import type { Reading } from './reading';

export interface RecordContext {
  readonly reading: Reading | undefined;
  /** Otherwise the record is a line. */
  readonly hasRows: boolean;
  /** Undefined before the first. */
  row: Value | undefined;
  /** The row as it lies in the block, if compiled code has it in no variable. */
  heldRow?(): Held;
}

export class RecordContexts {
  /** The bottom of the stack. Unless a one-liner is running, it has no reading. */
  readonly loop: LoopRecord;
  current: RecordContext;
  /** Whether that is not the bottom. Compiled code asks for each field. */
  isNested = false;
  /** That of the `foreach_row` which ended last. */
  private finished: Reading | undefined = undefined;
  private readonly stack: RecordContext[];

  constructor(private readonly vm: Interpreter) {
    this.stack = [(this.current = this.loop = new LoopRecord(vm))];
  }

  /** The input that records are written like, and that a failure is placed in. */
  get reading(): Reading | undefined {
    return this.current.reading ?? this.finished;
  }

  push(context: RecordContext): void {
    this.stack.push((this.current = context));
    this.isNested = true;
    this.nameMark();
  }

  pop(): void {
    this.finished = this.stack.pop()!.reading;
    this.current = this.stack.at(-1)!;
    this.isNested = this.current !== this.loop;
    this.nameMark();
  }

  /** Gives the bottom of the stack the reading of a one-liner or a query. */
  startLoop(reading: Reading): void {
    this.loop.reading = reading;
    this.nameMark();
  }

  private nameMark(): void {
    const named = this.stack.findLast(({ reading }) => reading?.choices.decimal);
    this.vm.state(AgreedMarks).named = named?.reading!.choices.decimal;
  }
}
