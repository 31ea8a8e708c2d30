/**
 * What `-p` prints, which goes by how its code ends: the record if the code ends by setting that, nothing more if it ends by
 * printing, nothing if it ends in a conditional that chooses nothing, and otherwise its value.
 */
import { FieldPath } from '../../runtime/field-paths';
import { intern, Sym } from '../../values/values';
import type { Lambda } from '../code/lambda';
import { constant, type Node, sequence } from '../tree/node';
import { eachNode, resultParts, someNode } from '../tree/queries';
import { type Context, inLibrary } from './context';
import { namesRecord, pathOf } from './fields';
import { reference } from './names';
import { callOriginal } from './originals';
import { intrinsicOf, lambdaOf } from './reach';
import { enterScope } from './scopes';
import { asStatement } from './tests';

/** If the node is the assignment of a field: the value. */
export function valueStoredInField(node: Node): Node | undefined {
  const [store] = node.kind === 'scope' ? node.parts.at(-1)!.parts : [];
  const call = store?.kind === 'assign' ? store.parts[0] : store;
  const isStore = call?.kind === 'builtin' && call.intrinsic.declaration.setsField;
  return isStore ? node.parts[0] : undefined;
}

function setsRecord(node: Node): boolean {
  if (valueStoredInField(node)) return true;
  if (node.kind === 'assign') return namesRecord(node);
  if (node.kind !== 'builtin' || !node.intrinsic.declaration.changesContainer) return false;
  const [container] = node.parts;
  return !!pathOf(container) || (container.kind === 'read' && namesRecord(container));
}

function printsToStdout(node: Node): boolean {
  if (node.kind === 'builtin') return node.intrinsic.declaration.prints === 'stdout';
  const isGiven = (part: Node): boolean =>
    part.kind === 'read' && intrinsicOf(part.at.globals.cell(part.symbol).value)?.declaration.prints === 'stdout';
  return node.kind === 'call' && node.parts.some(isGiven);
}

/** A message, such as that of `warn`, perhaps under a condition. */
export function onlyReports(node: Node): boolean {
  const { kind, parts } = node;
  if (kind === 'if') return parts.slice(1).every((part) => part.kind === 'tested' || onlyReports(part));
  if (kind === 'sequence') return parts.every(onlyReports);
  if (kind === 'scope') return onlyReports(parts.at(-1)!);
  return node.kind === 'builtin' && node.intrinsic.declaration.prints === 'elsewhere';
}

/** The parts that a node may end with. Messages at the end of a sequence are passed over. */
function endingParts(node: Node): readonly number[] {
  if (node.kind === 'sequence') return [node.parts.findLastIndex((part) => !onlyReports(part))].filter((at) => at >= 0);
  if (node.kind === 'try') return [0, 1];
  return node.kind === 'catch' || node.kind === 'protect' ? [0] : resultParts(node);
}

/** How code ends. It follows calls into the functions that the program defines, and into those that it passes on. */
export class Endings {
  private readonly defined = new Map<Sym, Lambda>();
  private readonly entered = new Set<Lambda>();

  constructor(
    trees: readonly Node[],
    private readonly bodyOf: (lambda: Lambda) => Node | undefined,
  ) {
    for (const tree of trees)
      eachNode(tree, (node) => {
        if (node.kind === 'assign' && node.parts[0].kind === 'closure')
          this.defined.set(node.symbol, node.parts[0].lambda);
      });
  }

  /** Whether it does so in some branch at least. */
  setsRecord(node: Node): boolean {
    return this.endsWith(node, setsRecord, 'some');
  }

  /** Whether it does so in every branch that is written. */
  prints(node: Node): boolean {
    return this.endsWith(node, printsToStdout, 'every');
  }

  private endsWith(node: Node, isAction: (node: Node) => boolean, branches: 'some' | 'every'): boolean {
    if (isAction(node)) return true;
    if (node.kind === 'loop' || node.kind === 'iterate' || node.kind === 'count')
      return someNode(node, (each) =>
        each.kind === 'call' ? this.endsWith(each, isAction, branches) : isAction(each),
      );
    if (node.kind === 'call') return this.someBody(node, (body) => this.endsWith(body, isAction, branches));
    const endings = endingParts(node).flatMap((index) =>
      node.parts[index].kind === 'tested' ? [] : node.parts[index],
    );
    return endings.length > 0 && endings[branches]((ending) => this.endsWith(ending, isAction, branches));
  }

  private someBody({ parts: [callee, ...args] }: Node, test: (body: Node) => boolean): boolean {
    return (callee.kind === 'constant' ? args : [callee]).some((part) => {
      const lambda = this.lambdaIn(part);
      if (!lambda || inLibrary(lambda.around) || this.entered.has(lambda)) return false;
      this.entered.add(lambda);
      const body = this.bodyOf(lambda);
      const result = !!body && test(body);
      this.entered.delete(lambda);
      return result;
    });
  }

  private lambdaIn(node: Node): Lambda | undefined {
    if (node.kind === 'closure') return node.lambda;
    const symbol = node.kind === 'callee' ? node.cell.symbol : node.kind === 'read' && node.symbol;
    return symbol ? (this.defined.get(symbol) ?? lambdaOf(node.at.globals.cell(symbol).value)) : undefined;
  }
}

/** A `()` that is written as a result still drops the record. */
function droppingAtNil(node: Node): Node {
  if (node.kind === 'constant' && node.value === null)
    return { kind: 'jump', at: node.at, parts: [node], jump: 'continue' };
  for (const index of resultParts(node)) node.parts[index] = droppingAtNil(node.parts[index]);
  return node;
}

/** Makes the node give () wherever nothing is to be printed. */
function printedValue(node: Node, endings: Endings): Node {
  const { at, parts } = node;
  if (node.kind === 'tested') return node.isWanted ? node : constant(null, at);
  if (onlyReports(node) || endings.prints(node)) return sequence([asStatement(node), constant(null, at)], at);
  const changes = node.kind === 'builtin' && node.intrinsic.declaration.whenPrinted;
  if (changes) node.intrinsic = node.intrinsic.varied(changes);
  const indexes = endingParts(node);
  for (const index of indexes) parts[index] = printedValue(parts[index], endings);
  if (node.kind !== 'sequence' || indexes[0] === parts.length - 1) return node;
  const symbol = new Sym('value');
  const kept = sequence(parts.slice(0, indexes[0] + 1), at);
  const inside = enterScope(at as Context, [symbol], [kept]);
  const reports = sequence([...parts.slice(indexes[0] + 1), reference(symbol, inside)], at);
  return { kind: 'scope', at, parts: [kept, reports], scope: inside.scope! };
}

/** `whole` gives the record, if that is not to be printed as `line` or `row`. */
export function asPrinted(at: Context, code: Node, whole?: Node): Node {
  const endings = new Endings([code], at.unit.later.resolveOnly);
  if (!endings.setsRecord(code) && !onlyReports(code)) return printedValue(code, endings);
  const record =
    at.globals.loop === 'lines'
      ? reference(intern('line'), at)
      : callOriginal('read_field', [constant(new FieldPath([0], at.place), at)], at);
  return sequence([asStatement(droppingAtNil(code)), whole ?? record], at);
}
