/** The part of a one-liner's loop that comes after the tests: its code, and what becomes of the record then. */
import { primitive } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { FIELD } from '../../syntax/shorthand';
import { span } from '../../text/spans/arena';
import { list, toArray } from '../../values/lists';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, type List, Pair, Sym, type Value } from '../../values/values';
import { RecordContexts } from '../contexts';
import { Forms, OF_STEP } from '../steps/step';
import type { LoopPlan } from './plan';

/** The forms that write a value, and that write the record as it came or else give 0. */
export interface Writing {
  write(value: Value): Value;
  readonly copy: Value | undefined;
}

export class Action {
  /** The forms that come first for each record. */
  readonly preludes: Value[] = [];
  private readonly forms: Forms;

  constructor(
    private readonly vm: Interpreter,
    private readonly plan: LoopPlan,
    private readonly writing: Writing,
  ) {
    this.forms = new Forms(vm);
    if (plan.step?.prelude) this.preludes.push(plan.step.prelude);
  }

  scoped(code: List): Value {
    return this.forms.of('letn', null, this.forms.of('progn', ...toArray(code)));
  }

  form(): Value {
    const { forms, plan, writing } = this;
    const { body, step } = plan;
    if (body === undefined) {
      const written = this.printed(this.whole(plan.convertsFields), writing.write);
      const passed = plan.copiesRecords && writing.copy ? forms.of('or', writing.copy, written) : written;
      return step?.turn(passed) ?? passed;
    }
    const code = this.scoped(body);
    if (!step) return plan.prints ? this.printed(code, writing.write) : code;
    if (plan.options.prints)
      return this.watched((otherwise) => this.printed(code, (value) => this.passedOn(value), otherwise));
    if (plan.prints || plan.summarises || plan.options.isQuiet)
      return forms.of('progn', code, step.turn(this.printed(this.whole(plan.convertsFields), writing.write)));
    if (!plan.codeMayPrint) return forms.of('progn', code, step.turn(null));
    return this.watched((ifPrinted) => forms.of('progn', code, ifPrinted));
  }

  private whole(asFields: boolean): Value {
    const { kind } = this.plan;
    const record = this.vm.state(RecordContexts).loop;
    if (asFields)
      return this.forms.call(
        primitive('fields_of_line', '', () => record.fieldList(), { effects: Effect.SeesVariables }),
      );
    return kind === 'mixed' ? list(FIELD, 0) : intern(kind === 'rows' ? 'row' : 'line');
  }

  private printed(code: Value, use: (value: Value) => Value, ifDropped: Value = null): Value {
    const { forms } = this;
    const value = new Sym('value');
    const bindings = list(
      list(value, forms.of('printed_by_loop', code, ...(this.plan.convertsFields ? [this.whole(true)] : []))),
    );
    return forms.of('letn', bindings, forms.of('if', forms.of('eq', value, null), ifDropped, use(value)));
  }

  /** What the code prints by itself is a record for the step too. `make` is given the form that sees to that. */
  private watched(make: (ifPrinted: Value) => Value): Value {
    const { forms, plan, vm } = this;
    if (!plan.codeMayPrint || plan.summarises) return make(null);
    let before = 0;
    const note = primitive('note_output -> int', '', () => (before = vm.streams.stdout.activity()), OF_STEP);
    const hasPrinted = primitive('has_printed -> bool', '', () => vm.streams.stdout.activity() > before, OF_STEP);
    return forms.of('progn', forms.call(note), make(forms.of('when', forms.call(hasPrinted), plan.step!.turn(null))));
  }

  /** The fields of a later step are those of the code's value. */
  private passedOn(value: Value): Value {
    const { forms, plan, vm } = this;
    const turn = plan.step!.turn(this.writing.write(value));
    if (plan.kind === 'rows') return forms.of('progn', forms.of('setq', intern('row'), value), turn);
    const record = vm.state(RecordContexts).loop;
    const asLine = (_: Interpreter, result: Value): string => {
      record.hasRows = result instanceof Table || result instanceof Pair || result instanceof Stack;
      if (record.hasRows) record.row = result;
      return record.hasRows ? '' : record.textOf(result);
    };
    const lineFor = primitive('line_for value:any -> string', '', asLine, {
      effects: Effect.SeesVariables,
      spans: [spanForm('span -> span', (_, start, end) => ((record.hasRows = false), span(start, end)))],
    });
    const restore = (): boolean => (record.hasRows = record.reader!.source.hasRows);
    this.preludes.push(forms.call(primitive('restore_record -> bool', '', restore, OF_STEP)));
    return forms.of('progn', forms.of('setq', intern('line'), forms.call(lineFor, value)), turn);
  }
}
