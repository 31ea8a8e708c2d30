/** What can be told of a value from the tree alone. */
import { givesNumber, LOOP_VARIABLES, pathOf } from '../../compiler/resolve/fields';
import { intrinsicOf } from '../../compiler/resolve/reach';
import { choosesField } from '../../compiler/resolve/tests';
import type { Node } from '../../compiler/tree/node';
import { eachNode, resultParts, someNode } from '../../compiler/tree/queries';
import { findVariable, type Variable } from '../../compiler/tree/scope';
import type { Known } from '../../runtime/cautions';
import type { Builtin } from '../../runtime/declare';
import { FieldPath } from '../../runtime/field-paths';
import type { Interpreter } from '../../runtime/interpreter';
import type { Place } from '../../syntax/place';
import { excerpt } from '../../syntax/printer';
import { Regex } from '../../values/regex';
import { intern, type Sym, type Value } from '../../values/values';
import { type Accumulator, accumulatorsIn, globalIn, isStep } from './accumulators';
import type { Survey } from './survey';

/** How many variables a value is followed through. */
const LONGEST_CHAIN = 4;
const DEEPEST_JOIN = 8;

export function declarationOf(node: Node | undefined): Builtin | undefined {
  return node?.kind === 'builtin' ? node.intrinsic.declaration : undefined;
}

export function resultOf(node: Node): string | undefined {
  return node.kind === 'builtin' ? node.intrinsic.signature.result : undefined;
}

export function spellingOf(node: Node): string {
  if (declarationOf(node)?.convertsField) return spellingOf(node.parts[0]);
  if (node.kind === 'constant' && node.value instanceof FieldPath) return excerpt(node.value.keys[0]);
  if (node.kind === 'read') return node.symbol.name;
  if (node.kind === 'constant')
    return node.value instanceof Regex ? `r\`${node.value.pattern.source}\`` : excerpt(node.value);
  if (pathOf(node)) return pathOf(node)!.name;
  const text = node.origin && excerpt(node.origin.form);
  return text && !text.endsWith('...') && !text.includes('<') ? text : '...';
}

export class Knowledge {
  readonly accumulators: Map<Sym, Accumulator>;
  /** Every call of a built-in in the program. */
  readonly builtinCalls: Node<'builtin'>[] = [];
  private readonly given = new Map<Variable, Node>();

  constructor(
    private readonly vm: Interpreter,
    private readonly survey: Survey,
  ) {
    this.accumulators = vm.loop ? accumulatorsIn(survey) : new Map();
    for (const tree of survey.allTrees)
      eachNode(tree, (node) => {
        if (node.kind === 'builtin') this.builtinCalls.push(node);
        if (node.kind === 'scope')
          node.parts.slice(0, -1).forEach((value, at) => this.given.set(node.scope.all[at], value));
      });
  }

  /** Whether the program gives `line` or `row` a value of its own. */
  get setsRecord(): boolean {
    return ['line', 'row'].some((name) => this.survey.definitions.has(intern(name)));
  }

  /** The nodes that the value may come from, by way of branches and of variables that are given only one value. */
  origins(node: Node, chain = 0): Node[] {
    const results = resultParts(node);
    if (results.length > 0) return results.flatMap((index) => this.origins(node.parts[index], chain));
    const value = node.kind === 'read' && chain < LONGEST_CHAIN ? this.soleValue(node) : undefined;
    return value && value.kind !== 'parameter' ? this.origins(value, chain + 1) : [node];
  }

  /** For the call of a function that the program defines just once. */
  bodyCalledBy(node: Node): Node | undefined {
    const [callee] = node.kind === 'call' ? this.origins(node.parts[0]) : [];
    return callee?.kind === 'closure' ? this.survey.bodies.get(callee.lambda) : undefined;
  }

  /** The parts that a text is joined from. */
  piecesOf(node: Node, depth = 0): Node[] {
    return this.origins(node).flatMap((origin) =>
      declarationOf(origin)?.joins && depth < DEEPEST_JOIN
        ? origin.parts.flatMap((part) => this.piecesOf(part, depth + 1))
        : origin,
    );
  }

  /** How a constant is written, if that is in double quotes and it has a dollar sign or a backslash. */
  quotedAs({ at: { place: at }, ...node }: Node): { readonly place: Place; readonly isLoose: boolean } | undefined {
    const written = node.kind === 'constant' && typeof node.value === 'string' && this.survey.strings.get(node.value);
    return (written || []).find(({ place }) => place.source.text === at?.source.text && place.offset >= at.offset);
  }

  constantOf(node: Node): Value | undefined {
    const [origin, other] = this.origins(node);
    return !other && origin.kind === 'constant' ? origin.value : undefined;
  }

  known(node: Node): Known {
    const isNewRow = !!declarationOf(node)?.makesRow && node.parts.some((part) => this.isFromRecord(part));
    return { constant: this.constantOf(node), spelling: spellingOf(node), isNewRow, isDatum: this.isDatum(node) };
  }

  private isDatum(node: Node): boolean {
    const hasDefault = choosesField(node) || (node.kind === 'if' && node.parts[1].kind === 'tested');
    if (hasDefault || declarationOf(node)?.convertsField) return this.isDatum(node.parts[0]);
    return (
      this.isFromRecord(node) || this.isNumber(node) || (node.kind === 'builtin' && node.intrinsic.name === 'lookup')
    );
  }

  /** Whether it is this variable of a one-liner's loop. */
  isLoopVariable(node: Node, name: string): boolean {
    const symbol = this.vm.loop && globalIn(node);
    return !!symbol && symbol.name === name && (name === 'line' || !this.survey.definitions.has(symbol));
  }

  isLine(node: Node): boolean {
    return this.isLoopVariable(node, 'line') || (this.vm.loop === 'lines' && pathOf(node)?.position === 0);
  }

  /** Whether it is the line or a field. */
  isFromRecord(node: Node): boolean {
    return this.origins(node).every(
      (origin) => pathOf(origin) || declarationOf(origin)?.readsRecord || this.isLoopVariable(origin, 'line'),
    );
  }

  /** Whether it reads a global that neither the program nor its loop gives a value. */
  isUntouched(node: Node): boolean {
    const { definitions, definesAnything, globals } = this.survey;
    const symbol = globalIn(node);
    if (!symbol || definesAnything || definitions.has(symbol) || this.accumulators.has(symbol)) return false;
    return !LOOP_VARIABLES.includes(symbol.name) && globals.cell(symbol).value === this.vm.library.cell(symbol).value;
  }

  /** Whether it reads a name such as `prev`, which a one-liner gives a value only further on in the same code. */
  isStillBuiltin(node: Node): boolean {
    const { place } = node.at;
    const symbol = this.vm.loop && globalIn(node);
    const values = symbol && !this.accumulators.has(symbol) && this.survey.definitions.get(symbol);
    if (!values || node.at.body?.kind === 'lambda' || !intrinsicOf(this.survey.globals.cell(symbol).value))
      return false;
    return values.every(
      (value) => value?.at.place?.source.name === place?.source.name && value!.at.place!.offset > place!.offset,
    );
  }

  /** Whether nothing in it can tell one record from another that has the same text. */
  goesByRecordAlone(node: Node): boolean {
    return !someNode(node, (each) => {
      if (each.kind !== 'read') return each.kind === 'call' || each.kind === 'assign';
      const isRecord = ['line', 'row'].includes(each.symbol.name) || this.isFromRecord(each);
      return !isRecord && this.constantOf(each) === undefined;
    });
  }

  isText(node: Node): boolean {
    return this.origins(node).every((origin) => resultOf(origin) === 'string' || declarationOf(origin)?.givesText);
  }

  isNumber(node: Node): boolean {
    return this.origins(node).every(
      (origin) =>
        givesNumber(origin) ||
        resultOf(origin) === 'bool' ||
        ['nr', 'fnr'].some((name) => this.isLoopVariable(origin, name)) ||
        this.isCounter(globalIn(origin)),
    );
  }

  /** An accumulator that the program gives no other kind of value. */
  private isCounter(symbol: Sym | undefined): boolean {
    return (
      !!symbol && this.accumulators.get(symbol)?.kind === 'number' && this.survey.definitions.get(symbol)!.every(isStep)
    );
  }

  private soleValue({ symbol, at }: Node<'read'>): Node | undefined {
    const variable = findVariable(at.scope, symbol);
    if (variable) return variable.assigned ? undefined : this.given.get(variable);
    const values = this.survey.definitions.get(symbol);
    const isSure =
      values?.length === 1 &&
      !this.survey.perhapsDefined.has(symbol) &&
      symbol.name !== 'line' &&
      symbol.name !== 'row';
    return isSure && !isStep(values[0]) ? values[0] : undefined;
  }
}
