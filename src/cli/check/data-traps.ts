/** The traps that only the data can show. This finds the forms where one may lie, and has them watched. */
import { valueStoredInField } from '../../compiler/resolve/printed';
import { lambdaOf } from '../../compiler/resolve/reach';
import { pathOf } from '../../compiler/resolve/uses';
import { watchedName } from '../../compiler/resolve/watched';
import type { Node } from '../../compiler/tree/node';
import { resultParts, resultsOf } from '../../compiler/tree/queries';
import { FieldPaths } from '../../runtime/field-paths';
import { advice } from '../../runtime/hints';
import type { Interpreter } from '../../runtime/interpreter';
import { type Judge, Watch } from '../../runtime/watches';
import { toArray } from '../../values/lists';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { isInterned, NULL, Pair, Procedure, Real, type Sym, type Value } from '../../values/values';
import type { Options } from '../options';
import { namedKeysJudge, sortKeyJudge } from './key-traps';
import { declarationOf, type Knowledge, spellingOf } from './knowledge';
import type { Survey } from './survey';
import { uncalledTrap } from './value-traps';
import type { Warning } from './warning';

/** What becomes of a value. It may be printed as it is, or be put in a template or field, where a table becomes JSON. */
type Demand = 'test' | 'printed' | 'written' | 'real' | 'whole' | undefined;

const isContainer = (value: Value): boolean => value instanceof Table || value instanceof Stack;
const isRealConstant = (node: Node): boolean => node.kind === 'constant' && node.value instanceof Real;

function demandOn(node: Node, index: number, whole: Demand): Demand {
  if (resultParts(node).includes(index)) return whole;
  if (index === 0 && (node.kind === 'if' || node.kind === 'until')) return 'test';
  const { testsArguments, numbersIn, rounds, prints, joins, givesNumber } = declarationOf(node) ?? {};
  const [first] = node.parts;
  const inTemplate = first.kind === 'constant' ? numbersIn?.(first.value)[index] : undefined;
  if (testsArguments) return 'test';
  if (numbersIn && first.kind !== 'constant') return undefined;
  if (inTemplate || rounds) return inTemplate ?? (rounds === 'down' ? 'whole' : 'real');
  if (prints || joins) return joins ? 'written' : 'printed';
  return givesNumber && node.parts.some(isRealConstant) ? 'real' : undefined;
}

export class DataTraps {
  readonly watches: Watch[] = [];
  private readonly usesFields: boolean;

  /** A place that has one of the `warnings` needs no more. */
  constructor(
    private readonly vm: Interpreter,
    private readonly survey: Survey,
    private readonly knowledge: Knowledge,
    private readonly options: Options,
    private readonly warnings: readonly Warning[],
  ) {
    this.usesFields = vm.state(FieldPaths).byName.size > 0;
    const printsText = vm.loop === 'lines' && !options.to;
    for (const [{ role }, trees] of survey.trees) {
      const isPrinted = role === 'body' && options.prints;
      const demand = role === 'test' ? 'test' : !isPrinted ? undefined : printsText ? 'printed' : 'written';
      for (const tree of trees) this.visit(tree, tree === trees.at(-1) ? demand : undefined);
    }
  }

  private visit(node: Node, demand: Demand): void {
    if (declarationOf(node)?.whenWatched) this.watch(node, this.quotientJudge(node, demand));
    else if (demand === 'test') this.watch(node, this.builtinJudge(node));
    else if (demand === 'printed' || demand === 'written') this.watch(node, this.outputJudge(node, demand));
    if (node.kind === 'closure') return this.visitBody(node, demand === 'test' ? demand : undefined);

    this.watchKeys(node);
    const [callee, first] = node.parts;
    const lambda = node.kind === 'call' && callee.kind === 'constant' ? lambdaOf(callee.value) : undefined;
    const library = lambda?.owner === 'public' ? lambda : undefined;
    if (library?.name === 'nullp' && first) this.watch(first, this.nullJudge(first));
    const takesTest = library?.parameters.names[0]?.name === 'predicate' && first?.kind === 'closure';
    const isStored = demand !== 'whole' && declarationOf(node)?.makesRow;
    const stored = demand !== 'whole' && valueStoredInField(node);
    node.parts.forEach((part, index) =>
      this.visit(
        part,
        takesTest && part === first ? 'test' : isStored || part === stored ? 'written' : demandOn(node, index, demand),
      ),
    );
  }

  private watchKeys(node: Node): void {
    const { vm, knowledge } = this;
    const { reshapes, sortsByKey } = declarationOf(node) ?? {};
    const [first, ...rest] = node.parts;
    if (sortsByKey && vm.loop && first?.kind === 'closure') {
      const key = this.survey.bodies.get(first.lambda);
      for (const each of key ? resultsOf(key) : [])
        if (declarationOf(each)?.takesKey === 'reads') this.watch(each, sortKeyJudge(spellingOf(each)), true);
    }
    if (!reshapes || !first || !vm.loop || !this.mayHaveJson) return;
    const paths = (reshapes === 'one key' ? rest.slice(0, 1) : rest)
      .map((part) => knowledge.constantOf(part))
      .filter((key) => typeof key === 'string')
      .map((key) => vm.state(FieldPaths).of([key], node.at.place, `${spellingOf(first)} `));
    this.watch(first, paths.length > 0 && namedKeysJudge(watchedName(node)!, paths));
  }

  private visitBody({ lambda }: Node<'closure'>, demand: Demand): void {
    const body = this.survey.bodies.get(lambda);
    if (body) this.visit(body, demand);
  }

  private watch(node: Node, judge: Judge | false | undefined, seesText = false): void {
    const { place } = node.at;
    const name = watchedName(node);
    if (!judge || !place || place.source.library || !name || (node.kind === 'read' && !isInterned(node.symbol))) return;
    const isSame = ({ place: { offset, source } }: Warning): boolean =>
      offset === place.offset && source.text === place.source.text;
    if (!this.warnings.some(isSame)) this.watches.push(new Watch(place, name, judge, seesText));
  }

  private get mayHaveJson(): boolean {
    const { plan } = this.options;
    return (!!plan && (plan.format ?? 'json').startsWith('json')) || this.knowledge.calls('givesJson');
  }

  /** For a name that a one-liner may have meant as a variable, or as a call. */
  private builtinJudge(node: Node): Judge | undefined {
    const builtin = this.vm.loop && this.knowledge.builtinIn(node);
    if (!builtin) return undefined;
    const { symbol } = node as Node<'read'>;
    return (value) => value === builtin && this.stillBuiltin(symbol, builtin);
  }

  private stillBuiltin(symbol: Sym, builtin: Procedure): string {
    return this.survey.definitions.has(symbol)
      ? advice().unsetMessage(symbol.name, 'is still the built-in function')
      : uncalledTrap(symbol.name, builtin);
  }

  private nullJudge(node: Node): Judge | false {
    const name = spellingOf(node);
    return (
      this.mayHaveJson &&
      ((value) => value === NULL && `${name} is JSON's null, which is not (); write (eq ${name} 'null)`)
    );
  }

  private outputJudge(node: Node, demand: 'printed' | 'written'): Judge | undefined {
    const { knowledge } = this;
    const ofBuiltin = this.builtinJudge(node);
    const mayHaveContainers =
      this.vm.loop === 'rows' ||
      this.mayHaveJson ||
      knowledge.calls('givesContainer') ||
      knowledge.calls('accumulates');
    if (demand === 'written' || !mayHaveContainers || pathOf(node) || knowledge.isPlain(node)) return ofBuiltin;
    const name = spellingOf(node);
    const holdsContainer = (value: Value): boolean =>
      isContainer(value) || (value instanceof Pair && toArray(value).some(isContainer));
    return (value) =>
      holdsContainer(value)
        ? `a table or stack prints as <TABLE#1> or <STACK#1>; for JSON, write (json_encode ${name})`
        : ofBuiltin?.(value);
  }

  /**
   * Those who write the shorthand come from tools in which a quotient has its fraction. A whole one is what they want for a
   * key, a test or a position, though, and beside a remainder.
   */
  private quotientJudge(node: Node, demand: Demand): Judge | false {
    const { knowledge, vm } = this;
    const [dividend, divisor] = node.parts;
    const isShorthand = this.usesFields || knowledge.leavesAccumulatorUnset;
    const isShown = isShorthand && (demand === 'printed' || demand === 'written') && !knowledge.isPosition(dividend);
    const isCount = knowledge.isAmount(divisor) || knowledge.isLoopVariable(divisor, 'nr');
    const isRatio = demand !== 'whole' && knowledge.isAmount(dividend) && isCount;
    const isDoubtful = demand === 'real' || ((isShown || isRatio) && !knowledge.calls('givesRemainder'));
    if (!vm.loop || !isDoubtful || node.parts.some(isRealConstant)) return false;
    const [a, b] = node.parts.map(spellingOf);
    const exact = divisor.kind === 'constant' ? `(/ ${a} ${b}.0)` : `(/ (* 1.0 ${a}) ${b})`;
    return (x, y) => `(/ ${x} ${y}) drops the fraction; write ${exact}, or (floor (/ ${a} ${b})) if that is meant`;
  }
}
