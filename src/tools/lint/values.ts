/** What can be told of a value from the trees alone. */
import { isStep } from '../../compiler/analysis/accumulators';
import type { Analysis } from '../../compiler/analysis/analyze';
import { givesNumber, LOOP_VARIABLES, pathOf } from '../../compiler/resolve/fields';
import type { Node } from '../../compiler/tree/node';
import { globalIn, resultParts, someNode } from '../../compiler/tree/queries';
import { findVariable, type Variable } from '../../compiler/tree/scope';
import type { LoopKind } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { readString, stringEscapes } from '../../syntax/literals';
import { isModern, type Place } from '../../syntax/place';
import { Tokenizer } from '../../syntax/tokens';
import type { Sym, Value } from '../../values/values';
import { declarationOf, isCallOf, resultOf, textIn } from './calls';

/** How many variables a value is followed through. */
const LONGEST_CHAIN = 4;
const DEEPEST_JOIN = 8;

/** A string as it is written in double quotes. */
export interface Quoted {
  readonly place: Place;
  /** It has a backslash that starts no escape. */
  readonly isLoose: boolean;
}

export class Values {
  readonly loop: LoopKind | undefined;
  readonly hasEnd: boolean;
  /** The second branch of each `if`. */
  readonly alternatives = new Set<Node>();
  private readonly given = new Map<Variable, Node>();

  constructor(
    private readonly vm: Interpreter,
    readonly analysis: Analysis,
  ) {
    this.loop = analysis.globals.loop;
    this.hasEnd = analysis.parts.some(({ role }) => role === 'end');
    for (const node of analysis.nodes)
      if (node.kind === 'if') this.alternatives.add(node.parts[2]);
      else if (node.kind === 'scope')
        node.parts.slice(0, -1).forEach((value, at) => this.given.set(node.scope.all[at], value));
  }

  bodyOf(closure: Node<'closure'>): Node {
    return this.analysis.bodies.get(closure.lambda)!;
  }

  /** The nodes that the value may come from, by way of branches and of variables that are given only one value. */
  origins(node: Node, chain = 0): Node[] {
    const results = resultParts(node);
    if (results.length > 0) return results.flatMap((index) => this.origins(node.parts[index], chain));
    const value = node.kind === 'read' && chain < LONGEST_CHAIN ? this.soleValue(node) : undefined;
    return value && value.kind !== 'parameter' ? this.origins(value, chain + 1) : [node];
  }

  /** The parts that a text is joined from. */
  piecesOf(node: Node, depth = 0): Node[] {
    return this.origins(node).flatMap((origin) =>
      declarationOf(origin)?.joins && depth < DEEPEST_JOIN
        ? origin.parts.flatMap((part) => this.piecesOf(part, depth + 1))
        : origin,
    );
  }

  /** A constant has the place of the form that it is in, so its token is looked for there. */
  quotedAs(node: Node): Quoted | undefined {
    const { source, offset, end = offset } = node.at.place!;
    const modern = isModern(node.at);
    for (let tokens = new Tokenizer(source.text, offset), token; (token = tokens.next()) && token.start < end;) {
      const spelling = source.text.slice(token.start, token.end);
      if (token.kind !== 'string' || readString(spelling, modern) !== textIn(node)) continue;
      const isLoose = spelling.replace(stringEscapes(modern), '').includes('\\');
      return { place: { source, offset: token.start, end: token.end }, isLoose };
    }
    return undefined;
  }

  constantOf(node: Node | undefined): Value | undefined {
    const [origin, other] = node ? this.origins(node) : [];
    return !other && origin?.kind === 'constant' ? origin.value : undefined;
  }

  textOf(node: Node | undefined): string | undefined {
    const value = this.constantOf(node);
    return typeof value === 'string' ? value : undefined;
  }

  isLine(node: Node): boolean {
    return this.isLoopVariable(node, 'line') || (this.loop === 'lines' && pathOf(node)?.position === 0);
  }

  /** Whether it is the line or a field. */
  isFromRecord(node: Node): boolean {
    return this.origins(node).every(
      (origin) => pathOf(origin) || declarationOf(origin)?.readsRecord || this.isLoopVariable(origin, 'line'),
    );
  }

  /** Whether it reads a global that neither the program nor its loop gives a value. */
  isUntouched(node: Node): boolean {
    const { definitions, hidden, globals, accumulators } = this.analysis;
    const symbol = globalIn(node);
    if (!symbol || hidden.definesAnything || definitions.has(symbol) || accumulators.has(symbol)) return false;
    return !LOOP_VARIABLES.includes(symbol.name) && globals.cell(symbol).value === this.vm.library.cell(symbol).value;
  }

  isUnbound(node: Node): boolean {
    return this.isUntouched(node) && node.at.globals.cell(globalIn(node)!).value === undefined;
  }

  /** Whether nothing in it can tell one record from another that has the same text. */
  dependsOnlyOnRecord(node: Node): boolean {
    return !someNode(node, (each) => {
      if (each.kind !== 'read') return each.kind === 'call' || each.kind === 'assign';
      const isRecord = ['line', 'row'].includes(each.symbol.name) || this.isFromRecord(each);
      return !isRecord && this.constantOf(each) === undefined;
    });
  }

  isText(node: Node): boolean {
    return this.origins(node).every((origin) => resultOf(origin) === 'string' || isCallOf(origin, 'capture'));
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

  private isLoopVariable(node: Node, name: string): boolean {
    const symbol = this.loop && globalIn(node);
    return !!symbol && symbol.name === name && (name === 'line' || !this.analysis.definitions.has(symbol));
  }

  /** An accumulator that the program gives no other kind of value. */
  private isCounter(symbol: Sym | undefined): boolean {
    const { accumulators, definitions } = this.analysis;
    return !!symbol && accumulators.get(symbol)?.kind === 'number' && !!definitions.get(symbol)?.every(isStep);
  }

  private soleValue({ symbol, at }: Node<'read'>): Node | undefined {
    const variable = findVariable(at.scope, symbol);
    if (variable) return variable.assigned ? undefined : this.given.get(variable);
    const { definitions, hidden } = this.analysis;
    const values = definitions.get(symbol);
    const isSure = values?.length === 1 && !hidden.perhapsDefined.has(symbol) && !['line', 'row'].includes(symbol.name);
    return isSure && !isStep(values[0]) ? values[0] : undefined;
  }
}
