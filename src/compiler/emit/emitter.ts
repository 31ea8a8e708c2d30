/**
 * Writes nodes so that each value goes where it is wanted. Intermediate values go in temporaries that are reused, which
 * keeps stack frames small. In a line loop, a name that may hold a span or pieces has two more beside it, for their
 * start and end; wherever such a name meets one that cannot, the value is made.
 */
import { Conclusion } from '../../runtime/errors';
import type { Cell } from '../../runtime/globals';
import { Holds, REVEALS_GLOBALS, type StaticType, valueIn } from '../../runtime/traits';
import type { Exit } from '../tree/exit';
import type { Kind, Node, Where } from '../tree/node';
import { ownEffects } from '../tree/queries';
import type { Scope, Variable } from '../tree/scope';
import type { Unit } from '../tree/unit';
import { type Fragment, Lines } from './lines';

/** Where a value goes: a variable, out of the function, or nowhere. */
export interface Destination {
  readonly to: 'variable' | 'return' | 'discard';
  readonly name?: string;
  readonly holds?: Holds;
  /** The body whose value this is with nothing left to do, and which will make a tail call handed to it. */
  readonly tailOf?: Exit;
  /** The `protect` forms whose value this is, and which want to know whether their form got as far as that. */
  readonly concludes?: readonly { readonly at: Where; readonly ending: string }[];
}

export const DISCARD: Destination = { to: 'discard' };

export function into({ js, holds }: Fragment): Destination {
  return { to: 'variable', name: js, holds };
}

/** A form that code inside it can leave by a jump. */
export interface Target {
  readonly label: string;
  readonly destination: Destination;
}

/** How each kind of node is written: as an expression, after any lines that must come first, or as statements. */
export type Writers<Some extends Kind = Kind> = {
  readonly [Each in Some]:
    | { expression(out: Emitter, node: Node<Each>): Fragment }
    | { statement(out: Emitter, node: Node<Each>, destination: Destination): void };
};

/** The fragment as a Munger value. */
export function asValue(fragment: Fragment): Fragment {
  const { type, mark } = fragment;
  if (fragment.holds) return { js: valueIn(fragment), type, mark };
  return type === 'bool' ? { js: `(${fragment.js}) ? 1 : 0`, type: 'int', mark } : fragment;
}

/** An expression that is true when the fragment is. A list of pieces is never empty, but a span may be. */
export function truthOf(fragment: Fragment): Fragment {
  const { js, holds = Holds.Value, mark } = fragment;
  const ofValue = fragment.type ? js : `(r = ${js}) && !r.isFalse`;
  const otherwise = holds & Holds.Pieces ? `${js} === false || ${ofValue}` : ofValue;
  return { js: holds & Holds.Span ? `${js} === true ? ${js}_start < ${js}_end : ${otherwise}` : otherwise, mark };
}

export class Emitter extends Lines {
  /** The scopes of enclosing units that this one reaches into. */
  readonly outerScopes = new Set<Scope>();
  /** Outermost first. */
  readonly openScopes: Scope[] = [];
  readonly unusedValues = new Map<Variable, Node>();
  readonly types = new Map<Variable, StaticType | undefined>();
  /** The globals that are in temporaries for now; `stored` is for the value that a span's cell was last given. */
  readonly cachedCells = new Map<Cell, { readonly held: Fragment; readonly stored: string }>();
  /** Where the values of calls that others repeat are kept. */
  readonly keptCalls = new Map<Node, Fragment>();
  readonly exits = new Map<Exit, Target>();
  /** The loop of each body that is entered again, and the variables that take the next arguments. */
  readonly reentries = new Map<Exit, { readonly label: string; readonly next: readonly Fragment[] }>();
  /** The innermost targets of `continue`, `break`, `throw`, and of the test of a loop. */
  targets: Partial<Record<'continue' | 'break' | 'throw' | 'until', Target>> = {};
  parameters: readonly string[] = [];
  holdsSpans = false;
  /** The temporaries that are in use, and for each that has ever been used, whether it needs a start and an end. */
  readonly temporaries: Fragment[] = [];
  readonly declared: boolean[] = [];
  private readonly quiet = new Map<Node, boolean>();

  /** `epoch` is that of the program's globals when work on the unit began. */
  constructor(
    readonly unit: Unit,
    private readonly writers: Writers,
    readonly epoch: number,
    liftsLiterals: boolean,
  ) {
    super(liftsLiterals);
  }

  temporary(wanted = Holds.Value): Fragment {
    const index = this.temporaries.length;
    const holds = this.holdsSpans ? wanted : Holds.Value;
    this.declared[index] ||= holds !== Holds.Value;
    return (this.temporaries[index] = { js: `t${index + 1}`, holds, simple: 'fixed' });
  }

  /** The variable that holds a scope's frame, or `null`. */
  frame(scope: Scope | null): string {
    if (!scope || scope.owner === this.unit) return scope ? `frame${scope.id}` : 'null';
    this.outerScopes.add(scope);
    return `outer${scope.depth}`;
  }

  /** Whether a scope's variables are in a frame. To later code, even a scope without one is lent a frame. */
  isFramed(scope: Scope): boolean {
    return scope.framed || scope.owner !== this.unit;
  }

  /** Writes a node so that its value goes to the destination. */
  emit(node: Node, destination: Destination): void {
    const held = this.temporaries.length;
    const writer = this.writers[node.kind] as Writers[Kind];
    if ('expression' in writer) this.deliver(writer.expression(this, node as never), destination);
    else writer.statement(this, node as never, destination);
    this.temporaries.length = held;
  }

  deliver(fragment: Fragment, { to, name, holds = Holds.Value }: Destination): void {
    const { js, mark } = fragment;
    if (to === 'return') this.line(`return ${asValue(fragment).js};`, mark);
    else if (to === 'discard') {
      if (!fragment.simple) this.line(`${js};`, mark);
    } else if (fragment.holds && !(fragment.holds & ~holds)) {
      if (name !== js) this.line(`${name} = ${js}; ${name}_start = ${js}_start; ${name}_end = ${js}_end;`);
    } else if (name !== asValue(fragment).js) this.line(`${name} = ${asValue(fragment).js};`, mark);
  }

  /** Writes what must come first, and returns the rest as an expression. */
  fragment(node: Node): Fragment {
    const writer = this.writers[node.kind] as Writers[Kind];
    if ('expression' in writer) return writer.expression(this, node as never);
    const result = this.emptyTemporary(node.holds);
    this.emit(node, into(result));
    return result;
  }

  /** For a value that is yet to be worked out. Meanwhile, what it last held must not be taken for a span. */
  emptyTemporary(holds: Holds | undefined): Fragment {
    const result = this.temporary(holds);
    if (result.holds) this.line(`${result.js} = 0;`);
    return result;
  }

  /** Puts a fragment in a temporary. */
  keep(fragment: Fragment): Fragment {
    const result = this.temporary(fragment.holds);
    this.deliver(fragment, into(result));
    return { js: result.js, holds: result.holds, simple: 'fixed', type: asValue(fragment).type };
  }

  /** A node's result as a name or literal. Unless `mayChange`, it keeps that value whatever runs next. */
  operand(node: Node, mayChange = true): Fragment {
    const held = this.temporaries.length;
    const fragment = this.fragment(node);
    if (fragment.simple === 'fixed' || (fragment.simple && mayChange)) return fragment;
    this.temporaries.length = held;
    return this.keep(fragment);
  }

  /** Evaluates nodes from left to right. */
  operands(nodes: readonly Node[]): Fragment[] {
    const lastChange = nodes.findLastIndex((node, index) => index > 0 && !this.isQuiet(node));
    return nodes.map((node, index) => this.operand(node, index >= lastChange));
  }

  /** An operand as an ordinary value. */
  made(operand: Fragment): Fragment {
    return operand.holds ? this.keep(asValue(operand)) : operand;
  }

  value(node: Node, mayChange = true): Fragment {
    return this.made(this.operand(node, mayChange));
  }

  values(nodes: readonly Node[]): Fragment[] {
    return this.operands(nodes).map((operand) => this.made(operand));
  }

  /** A test whose value is wanted too: a name, or else a `bool`, whose value follows from the branch taken. */
  testAndKeep(node: Node): Fragment {
    const fragment = this.fragment(node);
    return fragment.simple || fragment.type === 'bool' ? fragment : this.keep(fragment);
  }

  /** Writes a body that jumps to the target can leave. */
  leavable(prefix: string, destination: Destination, body: (target: Target) => void): void {
    const label = destination.to === 'return' ? '' : this.label(prefix);
    if (label) this.block(`${label}:`, () => body({ label, destination }));
    else body({ label, destination });
  }

  withTargets(targets: Emitter['targets'], write: () => void): void {
    const outer = this.targets;
    this.targets = { ...outer, ...targets };
    write();
    this.targets = outer;
  }

  /**
   * For a jump whose value has been worked out. If it stands where a form's value would, that form has got to its end.
   * A function that is written in place has no such say, and nor has a `tailcall` that stays inside.
   */
  conclude({ kind, at }: Node, { concludes = [] }: Destination): void {
    for (const form of concludes)
      if (at.inlined === form.at.inlined && (kind !== 'tailcall' || at.body === form.at.body))
        this.line(`${form.ending} = ${Conclusion.Complete};`);
  }

  jump({ label, destination }: Target, fragment: Fragment): void {
    this.deliver(fragment, destination);
    if (label) this.line(`break ${label};`);
  }

  /** Whether it changes no variable. */
  private isQuiet(node: Node): boolean {
    if (node.kind !== 'builtin') return node.kind === 'constant' || node.kind === 'read' || node.kind === 'parameter';
    if (!this.quiet.has(node))
      this.quiet.set(node, !(ownEffects(node) & REVEALS_GLOBALS) && node.parts.every((part) => this.isQuiet(part)));
    return this.quiet.get(node)!;
  }
}
