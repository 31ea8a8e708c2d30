/** The names that a one-liner counts or gathers in, which start out empty if nothing has bound them. */
import type { Globals } from '../../runtime/globals';
import { toArray } from '../../values/lists';
import { Pair, Sym, type Value } from '../../values/values';
import { intrinsicOf } from '../resolve/reach';
import { SpecialForm } from '../resolve/special-form';
import type { Node } from '../tree/node';
import { globalIn } from '../tree/queries';
import type { Definitions, HiddenNames } from './names';
import { type Bodies, nodesIn, type ResolvedPart } from './parts';

export interface Accumulator {
  readonly kind: 'number' | 'table' | 'stack';
  /** The code of `-b` uses it. */
  readonly isEarly: boolean;
}

interface Analyzed {
  readonly parts: readonly ResolvedPart[];
  readonly bodies: Bodies;
  readonly globals: Globals;
  readonly definitions: Definitions;
  readonly unexpanded: readonly Pair[];
  readonly hidden: HiddenNames;
}

/** For the value that `inc` or `dec` assigns. */
export function isStep(node: Node | undefined): node is Node<'builtin'> {
  return node?.kind === 'builtin' && !!node.reversed;
}

/** What a call with this head makes of a name that is its first argument. */
export function accumulatesIn(head: Value, globals: Globals): Accumulator['kind'] | undefined {
  const value = head instanceof Sym ? globals.cell(head).value : undefined;
  return (value instanceof SpecialForm ? value : intrinsicOf(value))?.declaration.accumulates;
}

export function accumulatorsIn(program: Analyzed): Map<Sym, Accumulator> {
  const { parts, bodies, globals, definitions, unexpanded, hidden } = program;
  const found = new Map<Sym, Accumulator>();
  const add = (symbol: Sym | undefined, kind: Accumulator['kind'] | undefined, isEarly = false): void => {
    if (!symbol || !kind || hidden.probed.has(symbol) || found.get(symbol)?.isEarly) return;
    // The program may need the built-in of that name to work out its first value.
    const isRedefined =
      globals.cell(symbol).value !== undefined &&
      definitions.get(symbol)?.some((value) => value?.kind !== 'constant' && !isStep(value));
    if (!isRedefined) found.set(symbol, { kind, isEarly });
  };
  for (const { trees, role } of parts)
    for (const node of nodesIn(trees, bodies)) {
      if (node.kind !== 'builtin') continue;
      if (node.reversed) add(globalIn(node.parts[1]), 'number', role === 'begin');
      else add(globalIn(node.parts[0]), node.intrinsic.declaration.accumulates, role === 'begin');
    }

  // Inside a call of the program's own macro there is no telling what is local, so built-ins are left as they are.
  const guess = (form: Value): void => {
    if (!(form instanceof Pair)) return;
    const [head, name] = toArray(form);
    if (name instanceof Sym && globals.cell(name).value === undefined) add(name, accumulatesIn(head, globals));
    toArray(form).forEach(guess);
  };
  unexpanded.forEach(guess);
  return found;
}
