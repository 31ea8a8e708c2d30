/**
 * Many filters do nothing with a line unless a search finds something in it. This pass runs a turn of the loop in its
 * head, supposing that every search fails. If that turn has no effect but to set variables from the line, the loop need
 * not take such lines at all, and goes straight to the next that the block's indexes cannot rule out. It does take the
 * line before that one, which leaves those variables as they would have been.
 */
import { isError } from '../../runtime/errors';
import type { Cell } from '../../runtime/globals';
import { Effect } from '../../runtime/traits';
import { isTrue, Procedure, type Value } from '../../values/values';
import type { Exit } from '../tree/exit';
import { type Node, type Search, sequence } from '../tree/node';
import { bindingOf } from '../tree/queries';
import type { Variable } from '../tree/scope';

/**
 * What is known of a value: that it is the line, with its line end or without, or a part of it; that it is just true, or is unknown; its very value;
 * or a node that gives it anywhere in the loop.
 */
type Known = 'line' | 'bare line' | 'part' | 'true' | 'unknown' | { readonly value: Value } | { readonly steady: Node };

/** Thrown when the turn does something, or might. */
class Busy {}

/** Thrown for a `return`, or without an exit for a `continue`. */
class Leaving {
  constructor(
    readonly exit: Exit | undefined,
    readonly result: Known,
  ) {}
}

class QuietTurn {
  source: Node<'builtin'> | undefined;
  readonly sourceArguments: Node[] = [];
  readonly searches: Search[] = [];
  readonly sought: Node[] = [];
  private readonly assigned = new Map<Variable | Cell, Known>();
  private readonly steady = new Set<Variable | Cell>();

  run(node: Node): Known {
    const { parts } = node;
    switch (node.kind) {
      case 'constant':
        return { value: node.value };
      case 'read':
        return this.read(node);
      case 'assign':
        return this.assign(bindingOf(node.symbol, node.at), this.run(parts[0]));
      case 'sequence':
      case 'guard':
      case 'poll':
        return parts.reduce<Known>((_, part) => this.run(part), 'unknown');
      case 'if': {
        const test = this.run(parts[0]);
        const branch = parts[holdsTrue(test) ? 1 : 2];
        return branch.kind === 'tested' ? test : this.run(branch);
      }
      case 'until':
        if (holdsTrue(this.run(parts[0])) === node.stopsOn) break;
        return 'unknown';
      case 'scope':
        return this.inScope(node);
      case 'return':
        throw new Leaving(node.at.fn, this.run(parts[0]));
      case 'jump':
        if (node.jump === 'continue') throw new Leaving(undefined, 'unknown');
        break;
      case 'builtin':
        return this.call(
          node,
          parts.map((part) => this.run(part)),
        );
    }
    throw new Busy();
  }

  private read(node: Node<'read'>): Known {
    const binding = bindingOf(node.symbol, node.at);
    const known = binding && this.assigned.get(binding);
    if (known) return known;
    if (!binding || ('symbol' in binding && binding.value === undefined)) throw new Busy();
    this.steady.add(binding);
    return { steady: { ...node } };
  }

  /** A variable that is read and later assigned carries something from one line to the next. */
  private assign(binding: Variable | Cell | undefined, value: Known): Known {
    if (!binding || this.steady.has(binding)) throw new Busy();
    this.assigned.set(binding, value);
    return value;
  }

  private inScope({ parts, scope, exit, unused }: Node<'scope'>): Known {
    const values = parts.slice(0, -1).map((part) => this.run(part));
    values.forEach((value, index) => this.assign(scope.all[index], unused?.has(scope.all[index]) ? 'unknown' : value));
    try {
      return this.run(parts[parts.length - 1]);
    } catch (thrown) {
      if (thrown instanceof Leaving && exit && thrown.exit === exit) return thrown.result;
      throw thrown;
    }
  }

  private call(node: Node<'builtin'>, args: readonly Known[]): Known {
    const { intrinsic } = node;
    const { lines, searches, givesLine, trims, dispensable, isModern } = intrinsic.declaration;
    if (lines?.input && !this.source) {
      this.source = node;
      this.sourceArguments.push(...args.map((arg) => steadyNode(arg, node)));
      return intrinsic.signature.result === 'bool' ? 'true' : 'line';
    }
    if (givesLine) return 'bare line';
    if (dispensable) return 'unknown';
    if (trims && isOfLine(args[0])) return 'part';
    if (searches && args.length === 2 && isOfLine(args[searches.subject])) {
      this.searches.push({ next: searches.lookAhead(isModern), isWholeLine: args[searches.subject] !== 'part' });
      this.sought.push(steadyNode(args[1 - searches.subject], node));
      return { value: searches.missing };
    }
    const values = args.flatMap((arg) => (typeof arg === 'object' && 'value' in arg ? [arg.value] : []));
    if (intrinsic.effects !== Effect.Pure || values.length < args.length || node.reversed) throw new Busy();
    if (intrinsic.signature.result !== 'bool')
      return { steady: { ...node, parts: args.map((arg) => steadyNode(arg, node)) } };
    return { value: intrinsic.run(new Procedure(intrinsic, null), ...values) };
  }
}

function isOfLine(known: Known): boolean {
  return known === 'line' || known === 'bare line' || known === 'part';
}

function holdsTrue(known: Known): boolean {
  if (known === 'true' || known === 'line') return true;
  if (typeof known === 'object' && 'value' in known) return isTrue(known.value);
  throw new Busy();
}

function steadyNode(known: Known, { at }: Node): Node {
  if (typeof known !== 'object') throw new Busy();
  return 'value' in known ? { kind: 'constant', at, parts: [], value: known.value } : known.steady;
}

export function skipQuietLines(loop: Node): void {
  if (loop.kind !== 'loop') return;
  const turn = new QuietTurn();
  const [before, body, after] = loop.parts;
  try {
    turn.run(before);
    try {
      turn.run(body);
    } catch (thrown) {
      if (!(thrown instanceof Leaving) || thrown.exit) throw thrown;
    }
    turn.run(after);
  } catch (thrown) {
    if (thrown instanceof Busy || thrown instanceof Leaving || isError(thrown)) return;
    throw thrown;
  }
  const { source, sourceArguments, searches, sought } = turn;
  if (!source || searches.length === 0) return;
  const lines = source.intrinsic.declaration.lines!;
  loop.parts[2] = sequence(
    [after, { kind: 'skip', at: loop.at, parts: [...sourceArguments, ...sought], lines, searches }],
    loop.at,
  );
}
