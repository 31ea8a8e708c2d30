/** The names that a one-liner counts or gathers in, which start out empty if nothing has bound them. */
import { intrinsicOf } from '../../compiler/resolve/reach';
import { SpecialForm } from '../../compiler/resolve/special-form';
import type { Node } from '../../compiler/tree/node';
import { eachNode } from '../../compiler/tree/queries';
import { findVariable } from '../../compiler/tree/scope';
import { toArray } from '../../values/lists';
import { Pair, Sym, type Value } from '../../values/values';
import type { Survey } from './survey';

export interface Accumulator {
  readonly kind: 'number' | 'table' | 'stack';
  /** The code of `-b` uses it. */
  readonly isEarly: boolean;
}

export function globalIn(node: Node | undefined): Sym | undefined {
  return node?.kind === 'read' && !findVariable(node.at.scope, node.symbol) ? node.symbol : undefined;
}

/** For the value that `inc` or `dec` assigns. */
export function isStep(node: Node | undefined): node is Node<'builtin'> {
  return node?.kind === 'builtin' && !!node.reversed;
}

export function accumulatorsIn(survey: Survey): Map<Sym, Accumulator> {
  const { globals, definitions, probed } = survey;
  const found = new Map<Sym, Accumulator>();
  const add = (symbol: Sym | undefined, kind: Accumulator['kind'] | undefined, isEarly = false): void => {
    if (!symbol || !kind || probed.has(symbol) || found.get(symbol)?.isEarly) return;
    // The program may need the built-in of that name to work out its first value.
    const isRedefined =
      globals.cell(symbol).value !== undefined &&
      definitions.get(symbol)?.some((value) => value?.kind !== 'constant' && !isStep(value));
    if (!isRedefined) found.set(symbol, { kind, isEarly });
  };
  for (const tree of survey.allTrees)
    eachNode(tree, (node) => {
      if (node.kind !== 'builtin') return;
      const isEarly = node.at.place?.source.name === '-b';
      if (node.reversed) add(globalIn(node.parts[1]), 'number', isEarly);
      else add(globalIn(node.parts[0]), node.intrinsic.declaration.accumulates, isEarly);
    });

  // Inside a call of the program's own macro there is no telling what is local, so built-ins are left as they are.
  const guess = (form: Value): void => {
    if (!(form instanceof Pair)) return;
    const [head, name] = toArray(form);
    const value = head instanceof Sym ? globals.cell(head).value : undefined;
    const declared = value instanceof SpecialForm ? value.declaration : intrinsicOf(value)?.declaration;
    if (name instanceof Sym && globals.cell(name).value === undefined) add(name, declared?.accumulates);
    toArray(form).forEach(guess);
  };
  survey.unexpanded.forEach(guess);
  return found;
}
