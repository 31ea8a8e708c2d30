/** Walks the trees of an analysis, and asks each rule about each node. */
import type { Analysis } from '../../compiler/analysis/analyze';
import { isPerRecord, type ResolvedPart } from '../../compiler/analysis/parts';
import { Endings, onlyReports } from '../../compiler/resolve/printed';
import { asStatement } from '../../compiler/resolve/tests';
import type { Node } from '../../compiler/tree/node';
import { isLoop, readsLine, resultParts, someNode } from '../../compiler/tree/queries';
import { type Diagnostic, headline } from '../../runtime/diagnostic';
import type { Interpreter } from '../../runtime/interpreter';
import { isModern, type Place } from '../../syntax/place';
import { calleeName, declarationOf } from './calls';
import type { Facts, Finding, Findings, Invocation, Rule, Usage } from './rule';
import { RULES } from './rules';
import { Values } from './values';

function useOf(node: Node, index: number, whole: Usage['use']): Usage['use'] {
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

class Linter {
  /** By their text, since a macro may repeat a form. */
  readonly diagnostics = new Map<string, Diagnostic>();
  private readonly rules: readonly Rule[];
  private readonly byCallee = new Map<string | undefined, readonly Rule[]>();
  private readonly anywhere: Usage & Facts;

  constructor(
    private readonly facts: Facts,
    rules: readonly Rule[],
  ) {
    // With one shape for them all, V8 finds their properties at once.
    const blank = {
      name: '',
      severity: 'error',
      only: undefined,
      about: undefined,
      call: undefined,
      node: undefined,
      program: undefined,
    };
    this.rules = rules
      .filter(({ only }) => only !== 'edit' || facts.input?.inPlace)
      .map((rule) => Object.assign({ ...blank, doc: '', examples: [] }, rule));
    // It has every property, so that its copies keep their shape.
    this.anywhere = {
      ...facts,
      use: 'value',
      dropped: undefined,
      parent: undefined,
      isPerRecord: false,
      repeats: false,
      printed: undefined,
    };
    for (const part of facts.values.analysis.parts) if (!part.source.library) this.visitPart(part);
    for (const rule of this.rules) this.note(rule, rule.program?.(facts));
  }

  private visitPart(part: ResolvedPart): void {
    const { role, trees } = part;
    if (role === 'step' || role === 'summary') return this.visit(trees[0], this.anywhere);
    const { prints, input, values } = this.facts;
    const repeats = isPerRecord(part);
    const dropped = repeats ? 'midway' : undefined;
    const usage = { ...this.anywhere, use: 'nothing', isPerRecord: repeats, repeats, dropped } as const;
    const isPrinted = role === 'body' && prints;
    const last = (isPrinted && trees.findLast((tree) => !onlyReports(tree))) || trees.at(-1);
    for (const tree of trees) if (tree !== last) this.visit(asStatement(tree), usage);
    if (!last) return;
    // The constant that ends `$3 > 5` needs no finding of its own.
    if (role === 'test')
      this.visit(last, trees.length > 1 && last.kind === 'constant' ? this.anywhere : { ...usage, use: 'test' });
    else if (isPrinted) {
      const printsRecord = new Endings(trees, (lambda) => values.analysis.bodies.get(lambda)).setsRecord(last);
      this.visit(last, { ...usage, use: printsRecord ? 'nothing' : 'value', printed: trees });
    } else if (role === 'body')
      this.visit(asStatement(last), { ...usage, dropped: values.hasEnd ? 'before the end' : 'in the loop' });
    else this.visit(asStatement(last), { ...usage, dropped: role === 'end' && input ? 'at the end' : undefined });
  }

  private visit(node: Node, usage: Usage & Facts): void {
    const { values } = this.facts;
    for (const rule of this.rulesFor(calleeName(node))) {
      const findings = (rule.only !== 'manual' || !isModern(node.at)) && (rule.call ?? rule.node)!(node, usage);
      if (findings) this.note(rule, findings, node.at.place);
    }
    if (node.kind === 'closure')
      this.visit(values.bodyOf(node), { ...this.anywhere, repeats: usage.repeats && node.lambda.name === 'lambda' });
    const isCounted = node.kind === 'if' && usage.repeats && !values.dependsOnlyOnRecord(node.parts[0]);
    const { input, prints, files, dropped, isPerRecord } = usage;
    node.parts.forEach((part, index) => {
      const repeats = isRunPerLine(node, index) || (usage.repeats && !(isCounted && index > 0));
      const use = useOf(node, index, usage.use);
      // A spread takes several times as long, which an editor would feel.
      this.visit(part, {
        input,
        prints,
        files,
        values,
        use,
        dropped,
        parent: node,
        isPerRecord,
        repeats,
        printed: undefined,
      });
    });
  }

  private rulesFor(callee: string | undefined): readonly Rule[] {
    const applies = ({ node, call, about }: Rule): boolean =>
      !!(node ?? (call && callee && (about?.includes(callee) ?? true)));
    if (!this.byCallee.has(callee)) this.byCallee.set(callee, this.rules.filter(applies));
    return this.byCallee.get(callee)!;
  }

  private note(rule: Rule, findings: Findings, usual?: Place): void {
    if (!findings) return;
    if (Array.isArray(findings)) return findings.forEach((each) => this.note(rule, each, usual));
    const { message, fix, place = usual, mayBeMeant } = findings as Finding;
    // A file that the program loads may have its own function of that name.
    const isUnsure = mayBeMeant || (!!rule.call && this.facts.values.analysis.hidden.definesAnything);
    const diagnostic = { rule: rule.name, severity: isUnsure ? 'warning' : rule.severity, message, fix, place };
    if (place && !place.source.library) this.diagnostics.set(headline(diagnostic), diagnostic);
  }
}

const BEFORE_A_RUN = RULES.filter(({ only }) => only !== 'check');

export function lint(
  vm: Interpreter,
  analysis: Analysis,
  invocation: Invocation,
  rules: readonly Rule[] = BEFORE_A_RUN,
): Diagnostic[] {
  return [...new Linter({ ...invocation, values: new Values(vm, analysis) }, rules).diagnostics.values()];
}
