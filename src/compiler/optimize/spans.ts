/**
 * Finds the variables and results of a line loop that may hold a span, a list of pieces or a record. Each gets a start
 * and an end beside its value. Whatever is not marked here gets an ordinary value, so this decides only speed.
 */
import { Cell } from '../../runtime/globals';
import { type Argument, Holds } from '../../runtime/traits';
import { intern } from '../../values/values';
import type { Exit } from '../tree/exit';
import type { Node } from '../tree/node';
import { bindingOf, eachNode, extensionOf } from '../tree/queries';
import { chainOf, type Scope, type Variable } from '../tree/scope';

type Holder = Variable | Cell | undefined;

class SpanFinder {
  changed = false;
  private readonly scopes = new Map<Exit, Scope>();
  private readonly returned = new Map<Exit, Holds>();

  constructor(
    private readonly cells: Map<Cell, Holds>,
    private readonly owner: object,
    private readonly shadowable: ReadonlySet<Variable | undefined>,
  ) {}

  visit(node: Node): Holds {
    return (node.holds = this.holdsOf(node));
  }

  private holdsOf(node: Node): Holds {
    if (node.kind === 'scope') return this.inScope(node);
    const parts = node.parts.map((part) => this.visit(part));
    switch (node.kind) {
      case 'read':
        return this.heldBy(bindingOf(node.symbol, node.at) ?? extensionOf(node.symbol, node.at));
      case 'extend':
        this.give(node.variable, parts[0]);
        return parts[0];
      case 'assign':
        this.give(bindingOf(node.symbol, node.at), parts[0]);
        return parts[0];
      case 'if':
        return parts[1] | parts[2] | (node.parts.some(({ kind }) => kind === 'tested') ? parts[0] : 0);
      case 'sequence':
      case 'guard':
        return parts[parts.length - 1];
      case 'builtin':
        return this.fromBuiltin(node);
      case 'return':
        this.returned.set(node.at.fn!, (this.returned.get(node.at.fn!) ?? 0) | parts[0]);
        return Holds.Value;
      case 'tailcall':
        parts.slice(1).forEach((holds, index) => this.give(this.scopes.get(node.at.body!)?.all[index], holds));
        return Holds.Value;
      default:
        return Holds.Value;
    }
  }

  private inScope({ parts, scope, exit }: Node<'scope'>): Holds {
    parts.slice(0, -1).forEach((value, index) => this.give(scope.all[index], this.visit(value)));
    if (exit) this.scopes.set(exit, scope);
    return this.visit(parts[parts.length - 1]) | ((exit && this.returned.get(exit)) ?? 0);
  }

  private fromBuiltin({ intrinsic, parts, at }: Node<'builtin'>): Holds {
    const { spans = [], spansSee = [] } = intrinsic.declaration;
    const args = parts.map((part): Argument => (part.kind === 'constant' ? { constant: part.value } : part));
    args.unshift(...spansSee.map((name) => ({ holds: this.heldBy(at.vm.globals.cell(intern(name))) })));
    return spans.reduce((holds, form) => holds | (form.fits(args) ? form.gives : 0), Holds.Value);
  }

  private heldBy(holder: Holder): Holds {
    return (holder instanceof Cell ? this.cells.get(holder) : holder?.holds) ?? Holds.Value;
  }

  /** A variable in a frame, or a global that stays in its cell, can be seen by code that knows nothing of spans. */
  private give(holder: Holder, holds: Holds): void {
    const before = this.heldBy(holder);
    if (holder === undefined || (holds & ~before) === 0) return;
    if (holder instanceof Cell) {
      if (this.cells.has(holder)) this.cells.set(holder, before | holds);
    } else if (holder.scope.owner === this.owner && !holder.scope.framed && !this.shadowable.has(holder))
      holder.holds |= holds;
    this.changed ||= this.heldBy(holder) !== before;
  }
}

/** `owner` is the unit. */
export function findSpans({ parts: [loop], cells }: Node<'region'>, owner: object): void {
  // A name that `extend` may bind is looked for in several places in turn. All but the first must hold ordinary values.
  const shadowable = new Set<Variable | undefined>();
  eachNode(loop, (node) => {
    if (!('symbol' in node) || bindingOf(node.symbol, node.at)) return;
    const first = extensionOf(node.symbol, node.at);
    for (const { variables } of chainOf(node.at.scope))
      if (variables.get(node.symbol) !== first) shadowable.add(variables.get(node.symbol));
  });
  for (const variable of shadowable) if (variable) variable.holds = Holds.Value;
  const finder = new SpanFinder(cells, owner, shadowable);
  do {
    finder.changed = false;
    finder.visit(loop);
  } while (finder.changed);
}
