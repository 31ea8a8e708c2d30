/** Scopes, and the `tailcall` and `return` that leave them. */
import { wrongCountMessage } from '../../runtime/errors';
import type { Exit } from '../tree/exit';
import { markOf, type Node, type Where } from '../tree/node';
import { asValue, type Destination, type Emitter, into, type Writers } from './emitter';
import type { Fragment } from './lines';
import { revealingCall } from './regions';
import { inScope } from './variables';

/** Separate fragments, or else an expression for an array of them. */
type Arguments = readonly Fragment[] | string;

function arrayOf(args: Arguments): string {
  return typeof args === 'string' ? args : `[${args.map((arg) => asValue(arg).js).join(', ')}]`;
}

function reenter(out: Emitter, at: Where, args: Arguments): void {
  const { required, variadic, kind } = at.body!;
  const { label, next } = out.reentries.get(at.body!)!;
  const most = variadic ? Infinity : required;
  if (typeof args === 'string') {
    out.line(
      `[${next.map(({ js }) => js).join(', ')}] = spreadArguments(${args}, ${required}, ${variadic});`,
      markOf(at),
    );
  } else if (args.length < required || args.length > most) {
    const what = `tailcall: this ${kind === 'let' ? 'let' : 'lambda'}`;
    const message = wrongCountMessage(what, required, most, args.length).replace(': takes', ' takes');
    return out.line(`fail(${out.literal(message).js});`, markOf(at));
  } else {
    const rest = variadic ? [{ js: `toList(${arrayOf(args.slice(required))})` }] : [];
    [...args.slice(0, required), ...rest].forEach((value, index) => out.deliver(value, into(next[index])));
  }
  out.line(`continue ${label};`);
}

/** `callee` is undefined if it is known to be 0. */
function emitTailCall(out: Emitter, at: Where, callee: string | undefined, args: Arguments): void {
  const { kind } = at.body!;
  const target = out.exits.get(at.body!)!;
  if (kind === 'boundary') return out.jump(target, { js: `new TailCall(${callee ?? 0}, ${arrayOf(args)})` });
  if (callee === undefined) return reenter(out, at, args);
  const again = kind === 'lambda' ? `${callee} === self || ${callee} === 0` : `${callee} === 0`;
  out.block(`if (${again})`, () => reenter(out, at, args));
  out.jump(target, { js: `tailCall(${callee}, ${arrayOf(args)})`, mark: markOf(at, 'tailcall') });
}

function emitReturn(out: Emitter, fn: Exit, value: Fragment): void {
  const result = fn.kind === 'boundary' ? { js: `new Return(${asValue(value).js})`, mark: value.mark } : value;
  out.jump(out.exits.get(fn)!, result);
}

/** Which exits the code around a spot is ready to carry out for code that is compiled there. */
export function exitsAt({ fn, body }: Where): { returns: boolean; tailCalls: boolean } {
  return { returns: !!fn?.used, tailCalls: !!body?.bounces && body.reentered };
}

/** Carries out the `return` or `tailcall` that the variable `result` may hold. */
export function emitExits(out: Emitter, at: Where, result: string): void {
  const { returns, tailCalls } = exitsAt(at);
  if (returns) out.block(`if (${result} instanceof Return)`, () => emitReturn(out, at.fn!, { js: `${result}.value` }));
  if (tailCalls)
    out.block(`if (${result} instanceof TailCall)`, () => emitTailCall(out, at, `${result}.callee`, `${result}.args`));
}

function emitScope(out: Emitter, { scope, exit, parts, unused, at, fate }: Node<'scope'>, outer: Destination): void {
  const values = out.operands(parts.slice(0, -1));
  unused?.forEach((value, variable) => out.unusedValues.set(variable, value));
  const write = (current: readonly Fragment[], destination: Destination): void =>
    out.block('', () => inScope(out, scope, current, () => out.emit(parts[parts.length - 1], destination)));
  // A function from elsewhere has not told the bodies around this place of its tail calls.
  const destination = exit?.kind === 'inlined' && !exit.outer ? { ...outer, tailOf: undefined } : outer;
  if (!exit?.used && !exit?.bounces) return write(values, destination);

  const landing = exit.bounces && !destination.tailOf ? out.temporary() : undefined;
  const inner = landing ? { ...into(landing), tailOf: exit, concludes: destination.concludes } : destination;
  const next = !exit.reentered
    ? []
    : values.map((value, index) => {
        const variable = out.temporary(scope.all[index].holds);
        out.deliver(value, into(variable));
        return variable;
      });
  out.leavable('body', inner, (target) => {
    out.exits.set(exit, target);
    if (!exit.reentered) return write(values, inner);
    const label = out.label('again');
    out.reentries.set(exit, { label, next });
    out.block(`${label}: for (;;)`, () => {
      write(next, inner);
      if (inner.to !== 'return') out.line('break;');
    });
  });
  if (!landing) return;
  const mark = { ...(at.inlined?.call ?? markOf(at)), fate };
  out.deliver(revealingCall(out, { js: `land(${landing.js})`, mark }), destination);
}

export const exitWriters: Writers<'scope' | 'return' | 'tailcall'> = {
  scope: { statement: emitScope },
  return: {
    statement(out, node, destination) {
      const value = destination.concludes ? out.operand(node.parts[0]) : out.fragment(node.parts[0]);
      out.conclude(node, destination);
      emitReturn(out, node.at.fn!, value);
    },
  },
  tailcall: {
    statement(out, node, destination) {
      const [callee, ...args] = out.operands(node.parts);
      out.conclude(node, destination);
      emitTailCall(out, node.at, node.again ? undefined : out.made(callee).js, args);
    },
  },
};
