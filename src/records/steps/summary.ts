/** A step that takes in all the records, and then gives others in their place. Those go through a second loop. */
import { eachLeaf } from '../../formats/cells';
import { fixedColumns } from '../../formats/parsed-lines/fixed-columns';
import { primitive } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import type { Table } from '../../values/table';
import { intern, type Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import { RecordOutput } from '../record-output';
import { Forms, type Step } from './step';

/** The records that a summary gives. */
export interface Results {
  readonly names: readonly string[];
  readonly count: number;
  /** Makes a record the current one. */
  moveTo(number: number): void;
  values(): Value[];
}

/** A key that is an object takes a column for each of its own. */
function columnsOf(row: Table): string[] {
  const names: string[] = [];
  eachLeaf(row, (name) => names.push(name));
  return names;
}

export abstract class Summary implements Step {
  /** What its records go on to. */
  next: Step | undefined = undefined;
  /** Whether the records that come still have the columns of the input. */
  hasInputColumns = true;
  /** Whether `next` needs the records in `row`. Otherwise only those that are written are made. */
  protected setsRow = true;
  protected readonly forms: Forms;
  private isDeclared = false;

  constructor(protected readonly vm: Interpreter) {
    this.forms = new Forms(vm);
  }

  abstract turn(): Value;

  finish(): void {
    const { vm, next } = this;
    const { loop } = vm.state(RecordContexts);
    loop.reader!.close();
    const results = this.results();
    loop.hasRows = true;
    next?.begin?.();
    vm.language.evaluate(this.loopOver(results), vm.place);
    next?.finish?.();
    this.declare(results.names);
    vm.state(RecordOutput).finish();
  }

  protected abstract results(): Results;

  protected get header(): readonly string[] {
    return (this.hasInputColumns && this.vm.state(RecordContexts).loop.reader!.source.table?.header.columns) || [];
  }

  /** The header waits for the first record, so that an error in the forms comes with no output. */
  private declare(names: readonly string[]): void {
    if (!this.isDeclared) this.vm.state(RecordOutput).writer(false).declare?.(names);
    this.isDeclared = true;
  }

  private loopOver(results: Results): Value {
    const { forms, next, vm } = this;
    const shape = fixedColumns(results.names).shape!;
    let number = 0;
    const advance = (): boolean => number < results.count && (results.moveTo(number++), true);
    const writeRow = (_: Interpreter, row: Value): Value => {
      if (!this.isDeclared) this.declare(columnsOf(row as Table));
      vm.state(RecordOutput).writer(false).write(row);
      return 1;
    };
    const made = forms.call(
      primitive('row', '', () => shape.table(results.values(), true), { effects: Effect.RunsCode }),
    );
    const [setting, row] = this.setsRow ? [forms.of('setq', intern('row'), made), intern('row')] : [null, made];
    const write = forms.call(primitive('write_record row:any', '', writeRow, { effects: Effect.Writes }), row);
    const advances = forms.call(primitive('next_record -> bool', '', advance, { effects: Effect.State }));
    return forms.of('while', advances, next?.prelude ?? null, setting, next?.turn(write) ?? write);
  }
}
