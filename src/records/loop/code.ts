/** A one-liner's code, and what must be settled about it before it runs. */
import { Raised } from '../../runtime/errors';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter, LoopNames } from '../../runtime/interpreter';
import type { ReadingPlan } from '../reading';
import { describePlace, type Source } from '../../syntax/place';
import { readList } from '../../syntax/reader';
import { symbolsIn } from '../../values/lists';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, type List, type Sym } from '../../values/values';
import { type Accumulator, accumulatorsIn } from '../../cli/check/accumulators';
import { showFindings } from '../../cli/check/findings';
import { findTraps } from '../../cli/check/inspection';
import { partsOf, type Survey, survey } from '../../cli/check/survey';
import { USAGE_STATUS, usageError } from '../../cli/command-line';
import type { Options } from '../../cli/options';
import { planFor } from './plan';

export class OneLinerCode implements LoopNames {
  readonly plan: ReadingPlan;
  readonly tests: readonly List[];
  /** Undefined if records pass through. */
  readonly body: List | undefined;
  readonly prints: boolean;
  private readonly survey: Survey;
  private readonly accumulators: Map<Sym, Accumulator>;
  /** With `-i`: what is said of the first warning. */
  private refusal: string | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly options: Options,
    program: Source | undefined,
  ) {
    const parts = partsOf(options, program);
    const [plan, found] = planFor(vm, options, parts, () => survey(vm, parts, false));
    this.tests = parts.filter(({ role }) => role === 'test').map(({ source }) => readList(source));
    this.prints = options.prints || (!program && (this.tests.length > 0 || !!options.to));
    this.body = program ? readList(program) : this.prints ? undefined : null;
    this.survey = found;
    this.accumulators = accumulatorsIn(this.survey);
    vm.loopNames = this;
    this.plan = { ...plan, keepsText: this.mentions('line') || this.copiesRecords };
    const mistake = this.findMistake(!!program);
    if (mistake) usageError(vm, mistake);
    this.inspect(options.code === undefined ? program : undefined);
    this.startAccumulators(true);
  }

  /** Whether the records that pass the tests go out as they came. */
  get copiesRecords(): boolean {
    return this.body === undefined && this.tests.length > 0 && !this.options.to;
  }

  /** Whether lines pass through to another format as the fields that an option cuts them into. */
  get convertsFields(): boolean {
    const { vm, options, plan } = this;
    return vm.loop === 'lines' && !!options.to && (options.split ?? plan.separator) !== undefined;
  }

  get writesAsItReads(): boolean {
    return this.prints || symbolsIn(this.body ?? null).includes(intern('emit'));
  }

  /** Whether all that is written are rows as they were read. */
  get passesRowsOn(): boolean {
    return this.body === undefined || (this.body?.car === intern('row') && this.body.cdr === null);
  }

  /** CSV had no `line` in release 1.0, so there a program may have its own. */
  private get hasOwnLine(): boolean {
    const line = intern('line');
    return this.survey.definitions.has(line) || this.vm.globals.cell(line).value !== undefined;
  }

  mentions(name: string): boolean {
    return this.survey.mentions(intern(name));
  }

  isSet(symbol: Sym): boolean {
    return !!this.survey.definitions.get(symbol)?.some((value) => value?.kind !== 'closure');
  }

  unbound(): Sym[] {
    const symbols = this.survey.unboundReferences().map(([symbol]) => symbol);
    return [...new Set(symbols)].filter((symbol) => this.vm.globals.cell(symbol).value === undefined);
  }

  /** Whether the loop leaves `line` alone. */
  get lacksLine(): boolean {
    const { format, keepsText } = this.plan;
    return format.reader!.gives === 'rows' && (!keepsText || this.hasOwnLine);
  }

  /** Binds those that the program has not: before `-b` runs if that uses them, and otherwise after it. */
  startAccumulators(areEarly: boolean): void {
    const { globals, library } = this.vm;
    for (const [symbol, { kind, isEarly }] of this.accumulators) {
      const cell = globals.cell(symbol);
      if (isEarly !== areEarly || (cell.value !== undefined && cell.value !== library.cell(symbol).value)) continue;
      cell.set(kind === 'number' ? 0 : kind === 'table' ? new Table() : new Stack());
    }
  }

  /** For before a file is replaced. That no record had a key shows only by then. */
  approveEdit(): void {
    this.vm.state(FieldPaths).reportAbsent(this.vm);
    this.refuseIfWarned();
  }

  private refuseIfWarned(): void {
    if (this.refusal) throw new Raised('-i', this.refusal, USAGE_STATUS);
  }

  /** The loop has come to its end. */
  finish(): void {
    this.vm.state(FieldPaths).reportAbsent(this.vm);
  }

  /** A script's warnings are left to `--check`, unless it edits files. */
  private inspect(script: Source | undefined): void {
    const { vm, plan, options } = this;
    if (plan.inPlace && !options.emitJs)
      vm.warnAt = (place, message) =>
        (this.refusal ??= `${place ? describePlace(place) : 'munger'}: -i is refused: ${message}`);
    const findings = findTraps(vm, this.survey, { ...options, plan });
    showFindings(
      vm,
      findings.filter(({ place, isCertain }) => isCertain || plan.inPlace || place.source.name !== script?.name),
    );
    this.refuseIfWarned();
  }

  private findMistake(hasProgram: boolean): string | undefined {
    const { plan, options, vm } = this;
    const files = vm.argv.slice(2);
    if (!hasProgram && !this.prints && (options.end === undefined || plan.inPlace))
      return 'the loop needs code: give -e or a script';
    if (plan.inPlace && (files.length === 0 || files.includes('-')))
      return '-i needs files to edit, and cannot edit stdin';
    const part = (['header', 'footer'] as const).find((each) => plan[each] !== undefined);
    if (part && vm.loop === 'lines')
      return `--${part} needs --csv or --tsv; this code reads lines, which have no ${part}, so leave it out`;
    return undefined;
  }
}
