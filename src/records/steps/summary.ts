/** A step that takes in all the records, and then gives others in their place. Those go through a second loop. */
import { fixedColumns } from '../../formats/parsed-lines/fixed-columns';
import { primitive } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { intern, type Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import { RecordOutput } from '../record-output';
import { Forms, type Step } from './step';

export abstract class Summary implements Step {
  /** What its records go on to. */
  next: Step | undefined = undefined;
  protected readonly forms: Forms;
  private isDeclared = false;

  constructor(protected readonly vm: Interpreter) {
    this.forms = new Forms(vm);
  }

  abstract turn(): Value;

  finish(): void {
    const { vm, next } = this;
    const [contexts, output] = [vm.state(RecordContexts), vm.state(RecordOutput)];
    const reader = contexts.loop.reader!;
    reader.close();
    const names = this.names();
    const shape = fixedColumns(names).shape!;
    const rows = this.rows();
    const advance = (): boolean => {
      const { done, value } = rows.next();
      if (!done) contexts.loop.row = shape.table(value, true);
      return !done;
    };
    contexts.loop.hasRows = true;
    next?.begin?.();
    vm.language.evaluate(this.loopForm(advance, names), vm.place);
    next?.finish?.();
    this.declare(names);
    output.finish();
  }

  protected abstract names(): string[];

  /** The values of each record. */
  protected abstract rows(): Iterator<Value[]>;

  /** The header waits for the first record, so that an error in the forms comes with no output. */
  private declare(names: readonly string[]): void {
    if (!this.isDeclared) this.vm.state(RecordOutput).writer(false).declare?.(names);
    this.isDeclared = true;
  }

  private loopForm(advance: () => boolean, names: readonly string[]): Value {
    const { forms, next, vm } = this;
    const writeRow = (_: Interpreter, row: Value): Value => {
      this.declare(names);
      vm.state(RecordOutput).writer(false).write(row);
      return 1;
    };
    const write = forms.call(
      primitive('write_record row:any', '', writeRow, { effects: Effect.Writes }),
      intern('row'),
    );
    const advances = forms.call(primitive('next_record -> bool', '', advance, { effects: Effect.RunsCode }));
    return forms.of('while', advances, next?.prelude ?? null, next?.turn(write) ?? write);
  }
}
