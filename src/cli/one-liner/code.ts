/** A one-liner's code, and what must be settled about it before it runs. */
import type { Node } from '../../compiler/tree/node';
import { eachNode, someNode } from '../../compiler/tree/queries';
import type { InputFormat } from '../../formats';
import { FieldPaths } from '../../runtime/field-paths';
import type { Interpreter, LoopNames } from '../../runtime/interpreter';
import type { ReadingPlan } from '../../services/records/reading';
import { describePlace, type Source } from '../../syntax/place';
import { readList } from '../../syntax/reader';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, type List, type Sym } from '../../values/values';
import { type Accumulator, accumulatorsIn, isStep } from '../check/accumulators';
import { partsOf, type Survey, survey } from '../check/survey';
import { findTraps } from '../check/inspection';
import { showWarnings, type Warning } from '../check/warning';
import { USAGE_STATUS, usageError } from '../command-line';
import type { Options } from '../options';
import { planFor } from './plan';

export class OneLinerCode implements LoopNames {
  readonly plan: ReadingPlan;
  readonly tests: readonly List[];
  /** Undefined if records pass through. */
  readonly body: List | undefined;
  readonly prints: boolean;
  private readonly survey: Survey;
  private readonly accumulators: Map<Sym, Accumulator>;
  /** The warnings that wait for the format of the first file. */
  private waiting: Warning[] = [];
  private last: Warning[] = [];

  constructor(
    private readonly vm: Interpreter,
    private readonly options: Options,
    program: Source | undefined,
  ) {
    const parts = partsOf(options, program);
    const plan = planFor(vm, options, parts);
    this.tests = parts.filter(({ role }) => role === 'test').map(({ source }) => readList(source));
    this.prints = options.prints || (!program && (this.tests.length > 0 || !!options.to));
    this.body = program ? readList(program) : this.prints ? undefined : null;
    this.survey = survey(vm, parts, false);
    this.accumulators = accumulatorsIn(this.survey);
    vm.loopNames = this;
    const usesLine = this.mentions('line');
    const lines = usesLine && plan.lines === 'possible' ? 'wanted' : plan.lines;
    this.plan = { ...plan, lines, keepsText: usesLine || this.copiesRecords };
    const mistake = this.findMistake(!!program);
    if (mistake) usageError(vm, mistake);
    this.warn(options.code === undefined ? program : undefined);
    this.startAccumulators(true);
  }

  /** Whether the records that pass the tests go out as they came. */
  get copiesRecords(): boolean {
    return this.body === undefined && this.tests.length > 0 && !this.options.to;
  }

  /** CSV had no `line` in release 1.0, so there a program may have its own. */
  get hasOwnLine(): boolean {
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

  /** Whether the built-in may be called. */
  calls(name: string): boolean {
    const isCall = (node: Node): boolean => node.kind === 'builtin' && node.name === name;
    return this.mentions(name) || this.survey.allTrees.some((tree) => someNode(tree, isCall));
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

  noteFormat(format: InputFormat | undefined): void {
    this.waiting = showWarnings(this.vm, this.waiting, format);
  }

  /** The loop has come to its end. */
  finish(): void {
    this.vm.state(FieldPaths).reportAbsent(this.vm);
    showWarnings(this.vm, this.last);
  }

  /** A script gets only the warnings that depend on the data. `--check` gives the others. */
  private warn(script: Source | undefined): void {
    const { vm, plan, options } = this;
    if (!options.warns && !plan.inPlace) return;
    const { warnings: all, watches } = findTraps(vm, this.survey, { ...options, plan });
    const warnings = all.filter(({ place }) => place.source.name !== script?.name);
    if (options.warns) vm.watches = watches;
    const ruin = plan.inPlace && warnings.find(({ isRuinous }) => isRuinous);
    if (ruin) {
      vm.streams.warn(`${describePlace(ruin.place)}: -i is refused: ${ruin.message}\n`);
      vm.exit(USAGE_STATUS);
    }
    this.last = warnings.filter(({ isLast }) => isLast);
    this.waiting = showWarnings(
      vm,
      warnings.filter(({ isLast }) => !isLast),
      plan.format,
    );
  }

  private findMistake(hasProgram: boolean): string | undefined {
    const { plan, options, vm } = this;
    const files = vm.argv.slice(2);
    if (!hasProgram && !this.prints && (options.end === undefined || plan.inPlace))
      return 'the loop needs code: give -e or a script';
    if (plan.inPlace && (files.length === 0 || files.includes('-')))
      return '-i needs files to edit, and cannot edit stdin';
    if (plan.header !== undefined && plan.format === 'lines')
      return '--header needs --csv or --tsv; this code reads lines, which have no header, so leave it out';
    const carried = options.workers > 1 && this.findCarried();
    return carried ? `${carried} cannot be used with -j, since no process sees all the lines` : undefined;
  }

  /** Something that carries over from one record to the next. */
  private findCarried(): string | undefined {
    const { survey, vm } = this;
    const isUnbound = (symbol: Sym): boolean =>
      (survey.definitions.get(symbol) ?? []).every(isStep) &&
      !survey.definesAnything &&
      vm.globals.cell(symbol).value === vm.library.cell(symbol).value;
    let carried =
      ['nr', 'fnr'].find((name) => this.mentions(name)) ?? [...this.accumulators.keys()].find(isUnbound)?.name;
    for (const tree of survey.allTrees)
      eachNode(
        tree,
        (node) => (carried ??= node.kind === 'builtin' && node.intrinsic.declaration.remembers ? node.name : undefined),
      );
    return carried;
  }
}
