/** How a one-liner reads its input and what it writes, which its code has a say in. docs/one-liners.md has the rules. */
import { type Analysis, analyze, type Loader } from '../../compiler/analysis/analyze';
import { CodeDemand } from '../../compiler/analysis/demand';
import type { Part, Role } from '../../compiler/analysis/parts';
import { mayPrint } from '../../compiler/analysis/reach';
import { formatBySuffix } from '../../formats';
import type { LoopKind } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { FOREIGN_FIELDS } from '../../syntax/shorthand';
import { symbolsIn, toArray } from '../../values/lists';
import { intern, type List } from '../../values/values';
import type { InputPlan } from '../record-reader';
import type { Step } from '../steps/step';
import type { LoopOptions } from './options';

const steps = (): typeof import('../steps/steps') => require('../steps/steps');

const ROW = intern('row');

function evidenceFor(
  { to, plan, isFormatOpen, describes }: LoopOptions,
  demand: CodeDemand,
  {
    hasBody,
    hasSteps,
    hasKeys,
    rewritesLine,
  }: Readonly<Record<'hasBody' | 'hasSteps' | 'hasKeys' | 'rewritesLine', boolean>>,
  files: readonly string[],
): InputPlan['evidence'] {
  if (!isFormatOpen) return undefined;
  // `$NF` does not make a table of plain text.
  if (demand.hasNamedFields && !demand.names.every((name) => FOREIGN_FIELDS.has(name))) return 'bytes';
  const hasFields = demand.hasNumberedFields || demand.hasNamedFields;
  // A table is what a header or a footer must be meant for.
  if ((to || hasSteps) && (plan.header ?? plan.footer) !== undefined) return 'bytes';
  if ((to || describes) && !hasFields && !hasBody && (describes || !hasKeys)) return 'bytes';
  return (hasFields || to || (hasSteps && !rewritesLine)) && plan.separator === undefined && files.some(formatBySuffix)
    ? 'suffix'
    : undefined;
}

function kindFor({ format }: InputPlan, evidence: InputPlan['evidence'], files: readonly string[]): LoopKind {
  if (evidence === 'suffix' && !files.every(formatBySuffix)) return 'mixed';
  return evidence || format.reader!.gives !== 'lines' ? 'rows' : 'lines';
}

/** Whether the code reads a `row` that is no variable of its own. */
function needsRow({ uses, definitions, unexpanded, globals }: Analysis): boolean {
  return uses.has(ROW) && !definitions.has(ROW) && unexpanded.length === 0 && globals.cell(ROW).value === undefined;
}

export class LoopPlan {
  readonly kind: LoopKind;
  readonly analysis: Analysis;
  readonly input: InputPlan;
  readonly tests: readonly List[];
  /** Undefined if records pass through. */
  readonly body: List | undefined;
  /** The loop itself writes records, and does not leave that to the code or to a summary. */
  readonly prints: boolean;
  /** What the records go to after the code. */
  readonly step: Step | undefined;
  readonly summarises: boolean;
  /** Only asked where there is a step. */
  readonly codeMayPrint: boolean;

  constructor(
    vm: Interpreter,
    given: readonly Part[],
    readonly options: LoopOptions,
    loader?: Loader,
  ) {
    const sorts = given.some(({ role, source }) => role === 'step' && source.name === '--sort');
    const hasKeys = given.some(({ role }) => role === 'step');
    const hasSteps = hasKeys || options.describes || options.head !== undefined;
    const later = hasSteps || options.isQuiet ? new (steps().Steps)(vm, given, options) : undefined;
    const parts = later?.parts ?? given;
    const formsOf = (role: Role): List[] => parts.filter((part) => part.role === role).map(({ forms }) => forms);
    const bodies = formsOf('body');
    const hasBody = bodies.length > 0;
    this.tests = formsOf('test');
    this.summarises = !!later?.summary;
    const passesRecords =
      !!later || this.tests.length > 0 || !!options.to || (!!options.plan.match && !formsOf('end').length);
    this.body = hasBody || options.prints || passesRecords ? bodies.at(0) : null;

    const files = vm.argv.slice(2);
    const demand = new CodeDemand(vm, [ROW]);
    const seesInput = ({ role }: Part): boolean =>
      role !== 'summary' && !(role === 'step' && hasBody && options.prints);
    for (const form of parts.filter(seesInput).flatMap(({ forms }) => toArray(forms))) demand.add(form);
    demand.addsUp ||= this.summarises;
    const rewritesLine = options.prints && bodies.some((forms) => symbolsIn(forms).includes(intern('line')));
    let evidence = evidenceFor(options, demand, { hasBody, hasSteps, hasKeys, rewritesLine }, files);
    this.kind = kindFor(options.plan, evidence, files);
    this.analysis = analyze(vm, parts, { loop: this.kind, loader });
    if (options.isFormatOpen && evidence !== 'bytes' && needsRow(this.analysis)) {
      evidence = 'bytes';
      if (this.kind !== 'rows') this.analysis = analyze(vm, parts, { loop: (this.kind = 'rows'), loader });
    }
    this.codeMayPrint = !!later && mayPrint(this.analysis);
    const goesOn = hasBody ? hasSteps && !this.codeMayPrint && (sorts || !this.hasEnd) : passesRecords;
    this.prints = (options.prints || goesOn) && !this.summarises && !options.isQuiet;
    if (hasBody && !options.prints && !this.codeMayPrint) later?.refuseBeforeTotals();
    this.step = later?.first(this.codeMayPrint);
    const keepsText = this.analysis.uses.has(intern('line')) || this.copiesRecords;
    this.input = { ...options.plan, demand, evidence, keepsText, isReordered: sorts && !this.summarises };
  }

  /** The globals that are set from each record. */
  get recordVariables(): readonly ('line' | 'row')[] {
    const { format, keepsText } = this.input;
    return this.kind === 'lines' ? ['line'] : keepsText || format.reader!.gives !== 'rows' ? ['line', 'row'] : ['row'];
  }

  /** Whether it calls macros of its own or code that it loads, which the analysis has not seen into. */
  get hasUnseenCode(): boolean {
    return this.analysis.unexpanded.length > 0 || this.analysis.hidden.definesAnything;
  }

  get hasEnd(): boolean {
    return this.analysis.parts.some(({ role }) => role === 'end');
  }

  /** Whether the records that pass the tests go out as they came. */
  get copiesRecords(): boolean {
    const isChoosing = this.tests.length > 0 || !!this.step || !!this.options.plan.match;
    return this.body === undefined && this.prints && isChoosing && !this.options.to;
  }

  /** Whether lines pass through to another format as the fields that an option cuts them into. */
  get convertsFields(): boolean {
    const { to, split, plan } = this.options;
    return this.kind === 'lines' && !!to && (split ?? plan.separator) !== undefined;
  }

  get writesAsItReads(): boolean {
    return this.prints || symbolsIn(this.body ?? null).includes(intern('emit'));
  }

  /** Whether all that is written are rows as they were read. */
  get passesRowsOn(): boolean {
    if (this.summarises) return false;
    return this.body === undefined || (this.body?.car === ROW && this.body.cdr === null);
  }
}
