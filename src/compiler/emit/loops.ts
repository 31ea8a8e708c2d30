/** Loops. `continue` and `break` in the same unit are jumps; from a called function they arrive as exceptions. */
import { Effect } from '../../runtime/traits';
import { markOf, type Node } from '../tree/node';
import { ownEffects, someNode } from '../tree/queries';
import { type Destination, DISCARD, type Emitter, into, type Target, truthOf, type Writers } from './emitter';
import type { Fragment } from './lines';
import { inScope, slot } from './variables';

function mayJumpOut(node: Node): boolean {
  return node.kind === 'guard' || (ownEffects(node) & Effect.RunsCode) !== 0;
}

/** The part of a loop that `continue` skips the rest of. */
function emitTurn(out: Emitter, loop: Target, body: Node, destination: Destination): void {
  const turn = (): void =>
    out.leavable('turn', DISCARD, (rest) =>
      out.withTargets({ continue: rest, break: loop }, () => out.emit(body, destination)),
    );
  if (!someNode(body, mayJumpOut)) return turn();
  out.block('try', turn);
  out.nextBlock('catch (jump)', () => {
    out.line('if (!(jump instanceof Jump) || jump.kind === "throw") throw jump;');
    out.block('if (jump.kind === "break")', () => out.jump(loop, { js: 'jump.value', simple: 'fixed' }));
  });
}

/** A loop whose value is that of its body's last turn, or 0. `before` starts each turn. */
function emitCounted(out: Emitter, body: Node, destination: Destination, head: string, before?: string): void {
  const result = destination.to === 'discard' ? undefined : { ...out.keep(out.literal(0)), type: undefined };
  out.leavable('loop', { ...destination, tailOf: undefined }, (loop) => {
    out.block(head, () => {
      if (before) out.line(before);
      emitTurn(out, loop, body, result ? into(result) : DISCARD);
    });
    if (result) out.deliver(result, destination);
  });
}

/** The head of the JavaScript loop that counts, and its counter. */
function countingHead(out: Emitter, { parts, at: where }: Node): { head: string; counter: Fragment } {
  const [start, stop, size] = parts.slice(0, 3).map((bound) => out.value(bound, false));
  const at = out.keep(start).js;
  if (typeof start.constant === 'number' && typeof stop.constant === 'number' && size.constant === 1) {
    const head =
      start.constant <= stop.constant ? `for (; ${at} <= ${stop.js}; ${at}++)` : `for (; ${at} >= ${stop.js}; ${at}--)`;
    return { head, counter: { js: at, type: 'int' } };
  }
  const step = out.keep({ js: `countingStep(${at}, ${stop.js}, ${size.js})`, mark: markOf(where, 'for') }).js;
  const next = `typeof ${at} === "number" && typeof ${stop.js} === "number" && typeof ${step} === "number" ? ${at} + ${step} : countOn(${at}, ${step})`;
  return {
    head: `for (; ${step} > 0 ? ${at} <= ${stop.js} : ${at} >= ${stop.js}; ${at} = ${next})`,
    counter: { js: at },
  };
}

export const loopWriters: Writers<'loop' | 'until' | 'iterate' | 'count' | 'jump'> = {
  loop: {
    statement: (out, { parts: [before, turn, after], at }, destination) =>
      out.leavable('loop', { ...destination, tailOf: undefined }, (loop) =>
        out.block(
          'for (;;)',
          () =>
            out.withTargets({ until: loop }, () => {
              out.emit(before, DISCARD);
              emitTurn(out, loop, turn, DISCARD);
              out.emit(after, DISCARD);
            }),
          markOf(at),
        ),
      ),
  },
  until: {
    statement(out, { parts: [test, result], stopsOn }) {
      const tested = out.testAndKeep(test);
      const value = tested.type === 'bool' ? out.literal(Number(stopsOn)) : tested;
      const { js, mark } = truthOf(tested);
      const leave = (): void => out.jump(out.targets.until!, result.kind === 'tested' ? value : out.fragment(result));
      out.block(stopsOn ? `if (${js})` : `if (!(${js}))`, leave, mark);
    },
  },
  iterate: {
    statement(out, { parts: [count, body] }, destination) {
      const left = out.keep({ js: `Math.abs(Number(${out.value(count).js}))` }).js;
      emitCounted(out, body, destination, `for (; ${left} > 0; ${left}--)`);
    },
  },
  count: {
    statement(out, node, destination) {
      const { scope, parts } = node;
      const { head, counter } = countingHead(out, node);
      const step = (): string => `${slot(out, scope.all[0])} = ${counter.js};`;
      out.block('', () => inScope(out, scope, [counter], () => emitCounted(out, parts[3], destination, head, step())));
    },
  },
  jump: {
    statement(out, node, destination) {
      const { jump, parts, at } = node;
      const target = out.targets[jump];
      const value = target && !destination.concludes ? out.fragment(parts[0]) : out.value(parts[0]);
      if (jump !== 'throw') out.conclude(node, destination);
      if (target) out.jump(target, value);
      else out.line(`throw new Jump("${jump}", ${value.js}, ${out.constant(at.place, 'place')});`);
    },
  },
};
