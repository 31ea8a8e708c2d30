/** How a one-liner reads its input and what it writes, which its code has a say in. docs/one-liners.md has the rules. */
import { type Analysis, analyze, type Loader } from '../../compiler/analysis/analyze';
import { CodeDemand } from '../../compiler/analysis/demand';
import type { Part, Role } from '../../compiler/analysis/parts';
import { formatBySuffix } from '../../formats';
import type { LoopKind } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { FOREIGN_FIELDS } from '../../syntax/shorthand';
import { symbolsIn, toArray } from '../../values/lists';
import { intern, type List } from '../../values/values';
import type { InputPlan } from '../record-reader';
import type { LoopOptions } from './options';

const ROW = intern('row');

function evidenceFor(
  { to, plan, isFormatOpen }: LoopOptions,
  demand: CodeDemand,
  hasBody: boolean,
  files: readonly string[],
): InputPlan['evidence'] {
  if (!isFormatOpen) return undefined;
  // `$NF` does not make a table of plain text.
  if (demand.hasNamedFields && !demand.names.every((name) => FOREIGN_FIELDS.has(name))) return 'bytes';
  const hasFields = demand.hasNumberedFields || demand.hasNamedFields;
  // Converting a table is what a header or a footer must be meant for.
  if (to && ((!hasFields && !hasBody) || (plan.header ?? plan.footer) !== undefined)) return 'bytes';
  return (hasFields || to) && plan.separator === undefined && files.some(formatBySuffix) ? 'suffix' : undefined;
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
  readonly prints: boolean;

  constructor(
    vm: Interpreter,
    parts: readonly Part[],
    readonly options: LoopOptions,
    loader?: Loader,
  ) {
    const formsOf = (role: Role): List[] => parts.filter((part) => part.role === role).map(({ forms }) => forms);
    const bodies = formsOf('body');
    this.tests = formsOf('test');
    this.prints = options.prints || (bodies.length === 0 && (this.tests.length > 0 || !!options.to));
    this.body = bodies.length > 0 || this.prints ? bodies.at(0) : null;

    const files = vm.argv.slice(2);
    const demand = new CodeDemand(vm, [ROW]);
    for (const form of parts.flatMap(({ forms }) => toArray(forms))) demand.add(form);
    let evidence = evidenceFor(options, demand, bodies.length > 0, files);
    this.kind = kindFor(options.plan, evidence, files);
    this.analysis = analyze(vm, parts, { loop: this.kind, loader });
    if (options.isFormatOpen && evidence !== 'bytes' && needsRow(this.analysis)) {
      evidence = 'bytes';
      if (this.kind !== 'rows') this.analysis = analyze(vm, parts, { loop: (this.kind = 'rows'), loader });
    }
    const keepsText = this.analysis.uses.has(intern('line')) || this.copiesRecords;
    this.input = { ...options.plan, demand, evidence, keepsText };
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
    return this.body === undefined && this.tests.length > 0 && !this.options.to;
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
    return this.body === undefined || (this.body?.car === ROW && this.body.cdr === null);
  }
}
