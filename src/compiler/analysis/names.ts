/** Which globals a program defines and uses, and which names it may bind in ways that do not show. */
import { UNREADABLE } from '../../syntax/reader';
import { QUOTE } from '../../syntax/shorthand';
import { symbolsIn, toArray } from '../../values/lists';
import { intern, Pair, Sym, type Value } from '../../values/values';
import { yieldsSyntax } from '../resolve/names';
import type { Node } from '../tree/node';
import { builtinName, globalIn, someNode } from '../tree/queries';
import { chainOf, findVariable, ownScope, type Scope } from '../tree/scope';
import type { Bodies, Part } from './parts';

const DEFINERS = ['setq', 'set', 'defun', 'defmac', 'extend'];

/** For each global, what it is given at each assignment. */
export type Definitions = Map<Sym, (Node | undefined)[]>;

export function definitionsIn(nodes: readonly Node[]): Definitions {
  const definitions: Definitions = new Map();
  const add = (symbol: Sym, value?: Node): unknown =>
    definitions.get(symbol)?.push(value) ?? definitions.set(symbol, [value]);
  for (const node of nodes) {
    if (node.kind === 'assign' && !findVariable(node.at.scope, node.symbol)) add(node.symbol, node.parts[0]);
    if (node.kind === 'dynamicLet') add(node.cell.symbol);
  }
  return definitions;
}

/** The arguments of the program's own macros may mean anything, so their nodes are dropped. Gives those calls. */
export function dropMacroArguments(nodes: readonly Node[]): Pair[] {
  const definitions = definitionsIn(nodes);
  const isSyntax = (head: Node): boolean =>
    yieldsSyntax(head) || !!definitions.get(globalIn(head)!)?.some((value) => value && yieldsSyntax(value));
  return nodes.flatMap((node) => {
    if (node.kind !== 'call' || !node.form || node.parts[0].kind !== 'read' || !isSyntax(node.parts[0])) return [];
    Object.assign(node, { kind: 'late', parts: [] });
    return node.form;
  });
}

/** The names that may be bound although no definition of them is seen. */
export class HiddenNames {
  readonly perhapsDefined = new Set([UNREADABLE]);
  /** Those that the program gives to `boundp`. */
  readonly probed = new Set<Sym>();
  /** The program makes up names, or loads something unknown, so no name is sure to be unbound. */
  definesAnything = false;
  /** `extend` adds names to these that are worked out at run time. */
  private readonly openScopes = new Set<Scope | null>();

  add(symbols: readonly Sym[]): void {
    for (const symbol of symbols) this.perhapsDefined.add(symbol);
  }

  addWords(text: string): void {
    this.add((text.match(/\w+/g) ?? []).map((word) => intern(word)));
  }

  addPart({ forms }: Part): void {
    this.addQuoted(forms, false);
  }

  addNode(node: Node, bodies: Bodies): void {
    const [name, first] = [builtinName(node), node.parts.at(0)];
    const constant = first?.kind === 'constant' ? first.value : undefined;
    if (node.kind === 'bound') this.probed.add(node.symbol);
    else if (name === 'extend' && constant === undefined) this.openScopes.add(ownScope(node.at.scope));
    else if (name === 'set') this.definesAnything = true;
    else if (name?.endsWith('eval_string') && typeof constant === 'string') this.addWords(constant);
    else if (node.kind === 'closure' && node.isMacro)
      this.definesAnything ||= someNode(bodies.get(node.lambda)!, (each) => builtinName(each) === 'intern');
  }

  mayBind({ symbol, at }: Node<'read'>): boolean {
    const isInOpenScope = chainOf(at.scope).some((scope) => this.openScopes.has(scope));
    return this.definesAnything || this.perhapsDefined.has(symbol) || this.probed.has(symbol) || isInOpenScope;
  }

  /** Quoted code may be evaluated. */
  private addQuoted(form: Value, isQuoted: boolean): void {
    if (!(form instanceof Pair)) return;
    const [head, ...args] = toArray(form);
    if (isQuoted && head instanceof Sym && DEFINERS.includes(head.name)) this.add(symbolsIn(args[0] ?? null));
    for (const each of [head, ...args]) this.addQuoted(each, isQuoted || head === QUOTE || head === intern('qquote'));
  }
}
