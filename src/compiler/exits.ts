/**
 * `tailcall` and `return`. Entering the same body again is a loop. A call to another function becomes a `TailCall`
 * value, which travels up to a trampoline; only bodies that contain one have a trampoline, so other calls pay nothing.
 */
import { wrongCountMessage } from '../runtime/errors';
import { type Body, type Context, markOf } from './context';
import { asValue, type Emitter } from './emitter';
import { type Destination, type Fragment, variableDestination } from './node';

/** `known` is set when the arguments are separate fragments; `array` is always an expression for all of them. */
export interface Arguments {
  readonly known?: readonly Fragment[];
  readonly array: string;
}

export function knownArguments(known: readonly Fragment[]): Arguments {
  return { known, array: `[${known.map(({ js }) => js).join(', ')}]` };
}

export function noteTailCall(body: Body, toOtherFunction: boolean): void {
  body.reentered = true;
  if (!toOtherFunction && body.kind !== 'boundary') return;
  body.used = true;
  for (let each: Body | undefined = body; each; each = each.outer) each.bounces = true;
}

function reenter(out: Emitter, context: Context, body: Body, args: Arguments): void {
  const { required, variadic, nextArguments } = body;
  const most = variadic ? Infinity : required;
  const mark = markOf(context);
  if (!args.known) {
    out.line(`[${nextArguments.join(', ')}] = spreadArguments(${args.array}, ${required}, ${variadic});`, mark);
  } else if (args.known.length < required || args.known.length > most) {
    const message = wrongCountMessage(
      `tailcall: this ${body.kind === 'let' ? 'let' : 'lambda'}`,
      required,
      most,
      args.known.length,
    ).replace(/: takes/, ' takes');
    return out.line(`fail(${out.literal(message).js});`, mark);
  } else {
    const values = args.known.slice(0, required).map(({ js }) => js);
    if (variadic) values.push(`toList(${knownArguments(args.known.slice(required)).array})`);
    values.forEach((js, index) => out.line(`${nextArguments[index]} = ${js};`));
  }
  out.line(`continue ${body.loopLabel};`);
}

export function emitTailCall(out: Emitter, context: Context, callee: Fragment, args: Arguments): void {
  const body = context.body!;
  if (body.kind === 'boundary') return out.jump(body, { js: `new TailCall(${callee.js}, ${args.array})` });
  if (callee.js === '0') return reenter(out, context, body, args);
  const again = body.kind === 'lambda' ? `${callee.js} === self || ${callee.js} === 0` : `${callee.js} === 0`;
  out.block(`if (${again})`, () => reenter(out, context, body, args));
  out.jump(body, { js: `tailCall(${callee.js}, ${args.array})`, mark: markOf(context, 'tailcall') });
}

export function emitReturn(out: Emitter, context: Context, value: Fragment): void {
  const fn = context.fn!;
  out.jump(fn, fn.kind === 'boundary' ? { js: `new Return(${asValue(value).js})`, mark: value.mark } : value);
}

/** Prepares the bodies around a spot for a `return` or `tailcall` in code that is compiled at run time. */
export function allowExits({ body, fn }: Context): void {
  if (body) noteTailCall(body, true);
  if (fn) fn.used = true;
}

/** Carries out the `return` or `tailcall` that the variable `result` may hold. */
export function emitExits(out: Emitter, context: Context, result: string): void {
  if (context.fn)
    out.block(`if (${result} instanceof Return)`, () => emitReturn(out, context, { js: `${result}.value` }));
  if (!context.body) return;
  out.block(`if (${result} instanceof TailCall)`, () =>
    emitTailCall(out, context, { js: `${result}.callee` }, { array: `${result}.args` }),
  );
}

/** Writes a `let` or `lambda`. `write` opens the scope with the values that it is given, then writes the forms. */
export function emitBody(
  out: Emitter,
  body: Body,
  values: readonly Fragment[],
  destination: Destination,
  write: (values: readonly Fragment[], destination: Destination) => void,
): void {
  const needsTrampoline = body.bounces && !destination.tailOf;
  const inner = needsTrampoline ? { ...variableDestination(out.temporary()), tailOf: body } : destination;
  if (body.reentered) {
    body.used = true;
    body.nextArguments = values.map((value) => (body.kind === 'lambda' ? value : out.keep(value)).js);
  }
  out.leavable(body, 'body', inner, () => {
    if (!body.reentered) return write(values, inner);
    body.loopLabel = out.label('again');
    out.block(`${body.loopLabel}: for (;;)`, () => {
      write(
        body.nextArguments.map((js) => ({ js })),
        inner,
      );
      if (inner.to !== 'return') out.line('break;');
    });
  });
  if (needsTrampoline) out.deliver({ js: `land(${inner.name})` }, destination);
}

/** In the REPL, lets Ctrl-C in. Written at the top of loops and functions. */
export function emitInterruptCheck(out: Emitter, context: Context): void {
  if (context.unit.vm.interruptible) out.line('if (pendingSignals[0] !== 0) dispatchSignals();', markOf(context));
}
