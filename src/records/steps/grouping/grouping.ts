/**
 * `--by` and `--stats`. The operand of each statistic becomes a form of the loop. What is around the statistics is left for
 * the end, where it is evaluated once for each group.
 */
import { LOOP_VARIABLES } from '../../../compiler/resolve/fields';
import { intrinsicOf } from '../../../compiler/resolve/reach';
import { distinctNames } from '../../../formats/cells';
import { Fault } from '../../../os/fault';
import { type Builtin, primitive, type Traits } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { spanForm } from '../../../runtime/span-form';
import { Effect } from '../../../runtime/traits';
import { places } from '../../../syntax/place';
import { FIELD, QUOTE } from '../../../syntax/shorthand';
import { isEqual, list, toList } from '../../../values/lists';
import { compareNumbers, isNumeric } from '../../../values/numbers';
import { call, intern, NULL, type Numeric, Pair, type Procedure, Sym, type Value } from '../../../values/values';
import { takingBatches } from '../batches';
import { operand, type OperandKind } from '../operands';
import { type Statistic, STATISTICS } from '../statistics/statistics';
import { OF_STEP, type Written } from '../step';
import { type Results, Summary } from '../summary';
import { elementsOf, misuse, soleKeyOf, textOf } from '../written';
import { Collection, GroupKey, Groups, type Taker } from './groups';
import { type Column, fieldName } from './names';

const RESULT: Traits = { effects: Effect.Looks, actsAsField: true };

const isPercent = (value: Numeric): boolean => compareNumbers(value, 0) >= 0 && compareNumbers(value, 100) <= 0;

function readsRecord(form: Value): boolean {
  if (form instanceof Pair) return [FIELD, intern('field'), intern('nf')].includes(form.car as Sym);
  return form instanceof Sym && LOOP_VARIABLES.includes(form.name);
}

export class Grouping extends Summary {
  readonly gathering: Groups;
  /** The forms for each record, and for each group. */
  readonly operands: Written[] = [];
  readonly finals: readonly Written[];
  /** The form of each of the `operands`, with what takes its value. */
  private readonly takers: { readonly form: Value; readonly taker: Builtin }[] = [];
  private readonly collected: Value[] = [];
  /** For each column, what gives its value in the current group. */
  private columns: readonly (() => Value)[] = [];
  /** The same for the forms that are just a statistic, which need not be compiled. */
  private readonly bare = new Map<Value, () => Value>();
  /** A statistic of the current column has been of nothing. */
  private hasMetNull = false;

  constructor(
    vm: Interpreter,
    private readonly keys: readonly Column[],
    private readonly statistics: readonly Column[],
    /** Nothing but this step is done with a record. */
    private readonly isAlone: boolean,
  ) {
    super(vm);
    this.setsRow = false;
    const groups = (this.gathering = new Groups(vm));
    for (const written of keys) {
      const key = new GroupKey(groups, groups.keys.length === 0);
      groups.keys.push(key);
      this.take(written, 'cell', key);
    }
    this.finals = statistics.map((column) => this.overGroup(column, false));
  }

  /** A form as it is evaluated for a group. If it `seesColumns`, its fields are those of the group's record. */
  overGroup(written: Written, seesColumns: boolean): Written {
    const { form, place } = written;
    const placed = (made: Value): Written => (places.set(made as Pair, place), { form: made, place });
    if (seesColumns && readsRecord(form)) return this.ofColumn(written);
    const key = this.keys.findIndex((each) => isEqual(each.form, form) || each.name([]) === fieldName(form));
    if (key >= 0)
      return placed(this.forms.call(primitive('group_key', '', () => this.gathering.keyValue(key), RESULT)));
    if (readsRecord(form)) {
      const text = textOf(written);
      const fix = `write (first ${text}) or another statistic of it, or add it to --by; the statistics are ${[...STATISTICS.keys()].join(', ')}`;
      throw misuse(place, `${text} is neither a key nor inside a statistic`, fix);
    }
    if (!(form instanceof Pair) || form.car === QUOTE) return written;
    const args = elementsOf(form.cdr, place);
    const name = form.car instanceof Sym ? form.car.name : '';
    const isBinary = (name === 'min' || name === 'max') && args.length > 1;
    if (STATISTICS.has(name) && !isBinary) return placed(this.statistic(name, args, written));
    const head = form.car instanceof Pair ? this.overGroup({ form: form.car, place }, seesColumns).form : form.car;
    // A function of the program's may have fields in it.
    this.setsRow ||= seesColumns && !intrinsicOf(this.vm.library.cell(intern(name)).value);
    return placed(new Pair(head, toList(args.map((arg) => this.overGroup(arg, seesColumns).form))));
  }

  begin(): void {
    this.gathering.begin();
  }

  /** Every form is evaluated before anything is added, so that a record which fails leaves no trace. */
  turn(): Value {
    const { forms, gathering: groups, takers, keys } = this;
    const names = takers.map(() => new Sym('operand'));
    const calls = takers.map(({ taker }, at) => forms.call(taker, names[at]));
    const enter = forms.call(primitive('enter_group -> int', '', () => (groups.enter(), 1), OF_STEP));
    const bindings = toList(takers.map(({ form }, at) => list(names[at], form)));
    return forms.of('letn', bindings, ...calls.toSpliced(keys.length, 0, enter), this.restOfBlock());
  }

  protected results(): Results {
    const { gathering: groups } = this;
    this.columns = [
      ...this.keys.map((_, key) => () => groups.keyValue(key)),
      ...this.finals.map((final) => this.bare.get(final.form) ?? this.compiled(final)),
    ];
    return {
      names: this.names(this.header),
      count: groups.sizes.length,
      moveTo: (group) => (groups.current = group),
      values: () => this.columns.map((valueOf) => valueOf()),
    };
  }

  private names(header: readonly string[] = []): string[] {
    return distinctNames([...this.keys, ...this.statistics].map((column) => column.name(header)));
  }

  /** A column that is known by now can be read without the whole record being made. */
  private ofColumn(written: Written): Written {
    const names = this.names();
    const field = soleKeyOf(written.form);
    const column = typeof field === 'string' ? names.indexOf(field) : (field ?? 0) - 1;
    const isKnown = column >= 0 && column < names.length;
    this.setsRow ||= !isKnown;
    const reads = primitive('column', '', () => this.columns[column](), RESULT);
    return isKnown ? { ...written, form: this.forms.call(reads) } : written;
  }

  private restOfBlock(): Value {
    const { vm, gathering, operands } = this;
    const fields = operands.flatMap(({ form }) => soleKeyOf(form) ?? []);
    if (!this.isAlone || fields.length < operands.length) return null;
    return takingBatches(vm, (batch, count) => gathering.takeBatch(batch, count, fields));
  }

  /** What is worked out from a statistic of nothing is null too. */
  private compiled(final: Written): () => Value {
    const { vm, forms } = this;
    const lambda = forms.of('lambda', null, forms.around(operand('cell', ''), final));
    const procedure = vm.language.evaluate(lambda, final.place) as Procedure;
    return () => {
      this.hasMetNull = false;
      try {
        return call(procedure);
      } catch (error) {
        if (error instanceof Fault && this.hasMetNull) return NULL;
        throw error;
      }
    };
  }

  private statistic(name: string, args: readonly Written[], { place }: Written): Value {
    const { forms, gathering: groups } = this;
    const statistic = STATISTICS.get(name)!;
    const bare = (form: Value, valueOf: () => Value): Value => (this.bare.set(form, valueOf), form);
    const size = (): number => groups.sizes[groups.current];
    if (name === 'count' && args.length === 0)
      return bare(forms.call(primitive('count -> int', '', size, { effects: Effect.Looks })), size);
    const takesPercent = name === 'percentile';
    if (args.length !== (takesPercent ? 2 : 1))
      throw misuse(place, `${name} is written (${name}${takesPercent ? ' percent' : ''} form)`);
    const percent = takesPercent ? this.overGroup(args[0], false).form : 0;
    if (isNumeric(percent) && !isPercent(percent)) throw misuse(place, 'a percentile is from 0 to 100');
    const collection = this.collectionFor(statistic, args.at(-1)!);
    const finish = (_: Interpreter, given: Numeric): Value => {
      if (!isPercent(given)) throw wrongArgument(1, 'from 0 to 100', given);
      const result = statistic.finish(collection.collector, groups.current, given);
      this.hasMetNull ||= result === NULL;
      return result;
    };
    const form = forms.call(primitive('statistic percent:number', '', finish, RESULT), percent);
    return isNumeric(percent)
      ? bare(form, () => statistic.finish(collection.collector, groups.current, percent))
      : form;
  }

  /** A mean and a sum of one form share theirs, as do all its percentiles. */
  private collectionFor(statistic: Statistic, written: Written): Collection {
    const { collected, gathering: groups } = this;
    const known = groups.collections.find(
      (each, at) => each.statistic.keeps === statistic.keeps && isEqual(collected[at], written.form),
    );
    if (known) return known;
    const collection = new Collection(groups, statistic);
    groups.collections.push(collection);
    collected.push(written.form);
    this.take(written, statistic.takes, collection);
    return collection;
  }

  private take(written: Written, kind: OperandKind, target: Taker): void {
    const taker = primitive('take value:any -> int', '', (_, value) => (target.add(value), 1), {
      ...OF_STEP,
      spans: [spanForm('span', (_, start, end) => (target.addSpan(start, end), 1))],
    });
    this.operands.push(written);
    this.takers.push({ form: this.forms.around(operand(kind, textOf(written)), written), taker });
  }
}
