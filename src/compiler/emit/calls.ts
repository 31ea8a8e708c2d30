/** Closures, and calls of them and of whatever a head turns out to be. */
import { Procedure } from '../../values/values';
import { markOf, type Node } from '../tree/node';
import type { Emitter, Writers } from './emitter';
import { emitLate } from './late';
import { type Fragment, receiver } from './lines';
import { revealingCall } from './regions';

/** JavaScript limits how many arguments a call can spell out. */
const MOST_SPELT_OUT = 1000;

function invoke(out: Emitter, callee: Fragment, { at, parts, fate }: Node): Fragment {
  const args = out.values(parts.slice(1)).map(({ js }) => js);
  const all = args.length > MOST_SPELT_OUT ? [callee.js, `...[${args.join(', ')}]`] : [callee.js, ...args];
  return revealingCall(out, {
    js: `${receiver(callee)}.code.run(${all.join(', ')})`,
    mark: markOf(at, undefined, fate),
  });
}

function calleeOf(out: Emitter, { parts: [head] }: Node): Fragment {
  if (head.kind !== 'constant' || !(head.value instanceof Procedure)) return out.value(head, false);
  return { js: out.constant(head.value, head.value.code.name) };
}

export const callWriters: Writers<'closure' | 'callee' | 'call'> = {
  closure: {
    expression(out, { lambda, isMacro, at }) {
      const js = `new Procedure(${out.constant(lambda, `code_${lambda.name}`)}, ${out.frame(at.scope)})`;
      return { js: isMacro ? `new Macro(${js})` : js };
    },
  },
  callee: { expression: (out, { cell }) => ({ js: `${out.cell(cell)}.callee` }) },
  call: {
    statement(out, node, destination) {
      const callee = calleeOf(out, node);
      const call = (): void => out.deliver(invoke(out, callee, node), destination);
      if (node.head === 'function') return call();
      const applied = `applySyntax(${callee.js}, ${out.literal(node.form!).js}`;
      out.branch({ js: `isPlainFunction(${callee.js})` }, call, () => emitLate(out, node, applied, destination));
    },
  },
};
