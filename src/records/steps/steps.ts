/** Makes the steps that the options ask for. */
import { isPerRecord, type Part } from '../../compiler/analysis/parts';
import { LOOP_VARIABLES } from '../../compiler/resolve/fields';
import { intrinsicOf } from '../../compiler/resolve/reach';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import { places } from '../../syntax/place';
import { isFieldForm } from '../../syntax/shorthand';
import { list, symbolsIn } from '../../values/lists';
import { intern, Pair, Sym, type Value } from '../../values/values';
import type { LoopOptions } from '../loop/options';
import { Grouping } from './grouping/grouping';
import { columnOf } from './grouping/names';
import { Head, Quiet } from './head';
import { Ordering, type OrderingKey } from './ordering/ordering';
import { STATISTICS } from './statistics/statistics';
import type { Step, Written } from './step';
import type { Summary } from './summary';
import { argumentsOf, checkKey, formsIn, misuse } from './written';

const description = (): typeof import('./describing/description') => require('./describing/description');

function partOf(role: Part['role'], { form, place }: Written): Part {
  const forms = new Pair(form, null);
  places.set(forms, place);
  return { role, source: place.source, forms, errors: [] };
}

export class Steps {
  /** The program, in which the forms of the steps are as they will be evaluated. */
  readonly parts: readonly Part[];
  readonly summary: Summary | undefined;
  private readonly hasNoCode: boolean;
  private readonly sortKeys: readonly OrderingKey[];

  constructor(
    private readonly vm: Interpreter,
    parts: readonly Part[],
    private readonly options: LoopOptions,
  ) {
    const code = parts.filter(({ role }) => role !== 'step');
    this.hasNoCode = !code.some(isPerRecord);
    const mentioned = [...code.flatMap(({ forms }) => symbolsIn(forms)), ...LOOP_VARIABLES.map((name) => intern(name))];
    const varies = (form: Value): boolean => form instanceof Sym && mentioned.includes(form);
    const formsOf = (flag: string): Written[] =>
      parts.filter(({ role, source }) => role === 'step' && source.name === flag).flatMap(formsIn);

    const keys = formsOf('--by').map(columnOf);
    const count = keys.slice(0, 1).map(({ place }) => ({ form: list(intern('count')), place }));
    const statistics = [formsOf('--stats'), count].find(({ length }) => length > 0)?.map(columnOf);
    const sortKeys = formsOf('--sort').map((written) => {
      const [reversed] = argumentsOf(written, '(desc form)') ?? [];
      return { ...(reversed ?? written), isReversed: !!reversed };
    });
    for (const key of [...keys, ...sortKeys]) checkKey(key, varies);
    for (const { form, place } of statistics ?? [])
      if (form instanceof Sym && STATISTICS.has(form.name) && !varies(form))
        throw misuse(place, 'a statistic is a call', `write (${form.name}${form.name === 'count' ? '' : ' $name'})`);

    const grouping = statistics && new Grouping(vm, keys, statistics, this.hasNoCode);
    this.summary = grouping ?? (options.describes ? new (description().Description)(vm) : undefined);
    this.sortKeys = sortKeys.map((key) => ({ ...key, ...grouping?.overGroup(key, true) }));
    const takeValue = options.prints && code.some(({ role }) => role === 'body');
    if (this.summary) this.summary.hasInputColumns = !takeValue && !mentioned.includes(intern('unset'));
    if (takeValue)
      for (const { place } of grouping?.operands ?? sortKeys) vm.state(FieldPaths).ofValue.add(place.source);
    this.parts = [
      ...code,
      ...(grouping?.operands ?? []).map((written) => partOf('step', written)),
      ...(grouping?.finals ?? []).map((written) => partOf('summary', written)),
      ...this.sortKeys.map((written) => partOf(this.summary ? 'summary' : 'step', written)),
    ];
  }

  /** For code that prints nothing itself. Whoever fills a table or stack, and emits that in `-E`, means the step for those. */
  refuseBeforeTotals(): void {
    const end = this.parts.find(({ role, forms }) => role === 'end' && symbolsIn(forms).includes(intern('emit')));
    const flag = this.sortKeys.length > 0 ? '--sort' : this.options.head !== undefined && '--head';
    const gathers = (symbol: Sym): boolean =>
      !!intrinsicOf(this.vm.library.cell(symbol).value)?.declaration.accumulates;
    if (end && flag && !this.summary && this.parts.some(({ forms }) => symbolsIn(forms).some(gathers)))
      throw misuse(
        { source: end.source, offset: 0 },
        `${flag} takes the records of the input, and not what -E writes`,
        'add up with --by and --stats, or pipe the result into another munger',
      );
  }

  /** The one that the loop gives its records to. */
  first(codePrints: boolean): Step {
    const { vm, summary, sortKeys } = this;
    const { head, isQuiet } = this.options;
    if (isQuiet) return new Quiet(vm);
    const areFields = sortKeys.every(({ form }) => isFieldForm(form));
    const isAlone = this.hasNoCode && !summary && areFields && !this.options.plan.skipsBad;
    const surroundings = { mayPrint: codePrints && !summary, isAlone };
    const ordering = sortKeys.length > 0 ? new Ordering(vm, sortKeys, head ?? Infinity, surroundings) : undefined;
    const last = ordering ?? (head === undefined ? undefined : new Head(vm, head));
    return summary ? Object.assign(summary, { next: last }) : last!;
  }
}
