/** Forms that are compiled when they are reached, and the guards that fall back on that. */
import { Site } from '../code/site';
import { nextGeneration } from '../resolve/context';
import { markOf, type Node, type Origin, type Where } from '../tree/node';
import { bindingOf, eachNode } from '../tree/queries';
import type { Scope } from '../tree/scope';
import type { Destination, Emitter, Writers } from './emitter';
import { emitExits, exitsAt } from './exits';
import { revealingGlobals } from './regions';
import { frameLiteral, local } from './variables';

/** The name of a `Site` for this spot. */
export function siteAt(out: Emitter, at: Where, runsOnce = false): string {
  const { vm, globals, scope, place } = at;
  const spot = { vm, globals, scope, place, generation: nextGeneration(at), runsOnce, ...exitsAt(at) };
  return out.constant(new Site(spot, out.unit.later.compileForm), 'site');
}

/** Gives frames, for the moment, to the scopes that have none. Returns those scopes. */
function lendFrames(out: Emitter, innermost: Scope | null): Set<Scope> {
  const lent = new Set<Scope>();
  const lendFor = (value: Node): void =>
    eachNode(value, (node) => {
      if (node.kind === 'closure') lend(node.at.scope);
      const binding = node.kind === 'read' ? bindingOf(node.symbol, node.at) : undefined;
      const unused = binding && 'scope' in binding && out.unusedValues.get(binding);
      if (unused) lendFor(unused);
    });
  const lend = (scope: Scope | null): void => {
    if (!scope || out.isFramed(scope) || lent.has(scope)) return;
    lend(scope.parent);
    const values = scope.all.map((variable) => {
      const unused = out.unusedValues.get(variable);
      if (unused) lendFor(unused);
      return unused ? out.operand(unused) : local(out, variable);
    });
    out.line(`const ${out.frame(scope)} = ${frameLiteral(out, scope, values)};`);
    lent.add(scope);
  };
  lend(innermost);
  return lent;
}

/**
 * Calls a method of the spot's `Site`, with the frame as its last argument. If that is only lent, the locals are copied
 * back afterward, so that the mere chance of getting here keeps no local out of a register.
 */
export function emitLate(out: Emitter, { at, fate }: Node, call: string, destination: Destination): void {
  const lent = lendFrames(out, at.scope);
  const result = out.temporary();
  const run = (): void =>
    revealingGlobals(out, () =>
      out.line(`${result.js} = ${siteAt(out, at)}.${call}, ${out.frame(at.scope)});`, markOf(at, undefined, fate)),
    );
  const copies = [...lent].flatMap((scope) =>
    scope.all
      .filter((variable) => !out.unusedValues.has(variable))
      .map(({ js }) => `${js} = ${out.frame(scope)}.${js};`),
  );
  if (copies.length === 0) run();
  else {
    out.block('try', run);
    out.nextBlock('finally', () => out.line(copies.join(' ')));
  }
  emitExits(out, at, result.js);
  out.deliver(result, destination);
}

function stillHolds(out: Emitter, { assumptions, assumesAll, at }: Origin): string {
  if (assumesAll) return `${out.constant(at.vm.globals, 'globals')}.epoch === ${out.epoch}`;
  const tests = assumptions.map(({ cell, value }) =>
    value === undefined
      ? `${out.cell(cell)}.callee !== undefined`
      : `${out.cell(cell)}.value === ${out.literal(value).js}`,
  );
  return tests.join(' && ');
}

export const lateWriters: Writers<'late' | 'guard'> = {
  late: {
    statement(out, node, destination) {
      const { at, form, syntax, fate } = node;
      const { js } = out.literal(form);
      if (syntax) emitLate(out, node, `applySyntax(${out.literal(syntax).js}, ${js}`, destination);
      else
        out.deliver(
          { js: `${siteAt(out, at, true)}.evaluate(${js}, null)`, mark: { place: undefined, fate } },
          destination,
        );
    },
  },
  guard: {
    statement: (out, node, destination) =>
      out.branch(
        { js: stillHolds(out, node.checks) },
        () => out.emit(node.parts[0], destination),
        () => emitLate(out, node, `evaluate(${out.literal(node.checks.form).js}`, destination),
      ),
  },
};
