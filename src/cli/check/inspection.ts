/**
 * Finds code that would run, but not as its author meant. What has no correct reading is a mistake. Anything else is a
 * warning, and one on correct code would teach people to ignore them all, so each rule keeps quiet unless it is nearly
 * sure. This file walks the code, and the rules are in those beside it.
 */
import { Endings, onlyReports } from '../../compiler/resolve/printed';
import { asStatement } from '../../compiler/resolve/tests';
import { type Node, sequence } from '../../compiler/tree/node';
import { isLoop, readsLine, resultParts, someNode } from '../../compiler/tree/queries';
import type { CallFacts } from '../../runtime/cautions';
import type { Interpreter } from '../../runtime/interpreter';
import { describePlace } from '../../syntax/place';
import type { Options } from '../options';
import { CallTraps } from './call-traps';
import { editTrap } from './edit-traps';
import { FieldTraps } from './field-traps';
import type { Finding, Report } from './findings';
import { declarationOf, Knowledge } from './knowledge';
import { inspectArguments, inspectLoop } from './program-traps';
import type { Part, Survey } from './survey';
import {
  groupsTrap,
  infixTrap,
  loopTrap,
  percentTrap,
  printedTrap,
  testTrap,
  type Unused,
  unusedTrap,
} from './value-traps';

interface Spot extends Omit<CallFacts, 'args'> {
  /** Unset where it is usual for a value to go unused. */
  readonly unused?: Unused;
}

const ANYWHERE: Spot = { use: 'value', isInOneLiner: false, repeats: false };
const PER_RECORD: Spot = { use: 'nothing', isInOneLiner: true, repeats: true, unused: 'midway' };

function useOf(node: Node, index: number, whole: Spot['use']): Spot['use'] {
  if (resultParts(node).includes(index)) return whole;
  // In `(or (and test "big") "small")`, the first text is there for its value.
  const isChoice = node.parts[1]?.kind === 'tested' && resultParts(node.parts[0]).length > 0;
  if (isChoice && whole === 'value') return whole;
  if (index === 0 && (node.kind === 'if' || node.kind === 'until')) return 'test';
  return declarationOf(node)?.testsArguments ? 'test' : node.kind === 'sequence' ? 'nothing' : 'value';
}

/** Whether a part is run for each line that the node reads: in a loop, or as the function of `foreach_line`. */
function isRunPerLine(node: Node, index: number): boolean {
  return (isLoop(node) || (node.kind === 'scope' && !!node.scope.all[index]?.isFunction)) && someNode(node, readsLine);
}

class Inspection {
  private readonly calls: CallTraps;
  private readonly fields: FieldTraps | undefined;
  /** The tests of the last clauses of `cond`, where any constant makes a catch-all. */
  private readonly catchAlls = new Set<Node>();

  constructor(
    private readonly vm: Interpreter,
    private readonly survey: Survey,
    private readonly knowledge: Knowledge,
    private readonly options: Options,
    private readonly report: Report,
  ) {
    this.calls = new CallTraps(knowledge, report);
    this.fields = vm.loop && new FieldTraps(survey, knowledge, report);
  }

  inspectPart({ role }: Part, trees: readonly Node[]): void {
    const { prints, end, plan } = this.options;
    const spot: Spot = role === 'test' || role === 'body' ? PER_RECORD : { ...ANYWHERE, use: 'nothing' };
    const isPrinted = role === 'body' && prints;
    const last = (isPrinted && trees.findLast((tree) => !onlyReports(tree))) || trees.at(-1);
    for (const tree of trees) if (tree !== last) this.visit(asStatement(tree), spot);
    if (!last) return;
    // The constant that ends `$3 > 5` needs no finding of its own.
    if (role === 'test')
      this.visit(last, trees.length > 1 && last.kind === 'constant' ? ANYWHERE : { ...spot, use: 'test' });
    else if (isPrinted) this.inspectPrinted(trees, last);
    else if (role === 'body')
      this.visit(asStatement(last), { ...spot, unused: end === undefined ? 'in the loop' : 'before the end' });
    else this.visit(asStatement(last), { ...spot, unused: role === 'end' && plan ? 'at the end' : undefined });
  }

  private inspectPrinted(trees: readonly Node[], last: Node): void {
    const { knowledge, report, survey } = this;
    const code = sequence([...trees], last.at);
    const endings = new Endings(survey.allTrees, (lambda) => survey.bodies.get(lambda));
    const record = this.vm.loop === 'lines' ? 'line' : 'row';
    this.visit(last, { ...PER_RECORD, use: 'value' });
    report(last.at.place, printedTrap(trees, knowledge) ?? groupsTrap(last, undefined, knowledge));
    if (this.options.plan?.inPlace) report(last.at.place, editTrap(code, record, knowledge, endings));
    this.calls.inspectText(last);
    this.fields?.inspectPrinted(knowledge.piecesOf(last), true);
  }

  private visit(node: Node, spot: Spot): void {
    const { knowledge, report } = this;
    const { place } = node.at;
    if (node.kind === 'if' && node.parts[2].kind === 'if') this.catchAlls.add(node.parts[2].parts[0]);
    if (spot.use === 'test' && !this.catchAlls.has(node)) report(place, testTrap(node, knowledge));
    if (spot.use === 'nothing' && spot.unused) report(place, unusedTrap(node, spot.unused, knowledge));
    if (node.kind === 'call')
      report(place, infixTrap(node, knowledge) ?? loopTrap(node, knowledge) ?? percentTrap(node));
    if (this.fields) this.visitInOneLiner(node, spot, this.fields);
    if (node.kind === 'builtin')
      this.calls.inspect(node, {
        ...spot,
        repeats: spot.repeats && node.parts.every((part) => knowledge.goesByRecordAlone(part)),
      });
    const body = node.kind === 'closure' && this.survey.bodies.get(node.lambda);
    if (body) this.visit(body, { ...ANYWHERE, repeats: spot.repeats && node.lambda.name === 'lambda' });
    const isCounted = node.kind === 'if' && spot.repeats && !knowledge.goesByRecordAlone(node.parts[0]);
    node.parts.forEach((part, index) => {
      const repeats = isRunPerLine(node, index) || (spot.repeats && !(isCounted && index > 0));
      this.visit(part, { ...spot, use: useOf(node, index, spot.use), repeats });
    });
  }

  private visitInOneLiner(node: Node, { isInOneLiner }: Spot, fields: FieldTraps): void {
    const { knowledge, report, survey } = this;
    const { place } = node.at;
    const { prints, endsProgram } = declarationOf(node) ?? {};
    const repeated = node.kind === 'closure' ? survey.bodies.get(node.lambda) : isLoop(node) && node;
    if (repeated && place?.source.name === '-E') fields.inspectAtEnd(repeated);
    else fields.inspect(node);
    for (const part of node.parts) report(part.at.place, groupsTrap(part, node, knowledge));
    if (prints)
      fields.inspectPrinted(
        node.parts.flatMap((part) => knowledge.piecesOf(part)),
        isInOneLiner,
      );
    if (endsProgram && isInOneLiner && this.options.end !== undefined && node.parts.length === 0)
      report(place, '(exit) skips the code of -E; write (break) to run it, or (exit 0) not to');
  }
}

export function findTraps(vm: Interpreter, survey: Survey, options: Options): Finding[] {
  const findings = new Map<string, Finding>();
  const report: Report = (place, doubt) => {
    if (!doubt || !place || place.source.library) return;
    const finding = { ...(typeof doubt === 'string' ? { message: doubt, isCertain: false } : doubt), place };
    findings.set(describePlace(place) + finding.message, finding);
  };
  const inspection = new Inspection(vm, survey, new Knowledge(vm, survey), options, report);
  for (const [part, trees] of survey.trees) inspection.inspectPart(part, trees);
  if (options.plan) inspectLoop(survey, options, report);
  else inspectArguments(survey, options, report);
  return [...survey.mistakes, ...findings.values()];
}
