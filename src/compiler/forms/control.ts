import type { Jump } from '../../runtime/errors';
import type { TypeName } from '../../runtime/parameter-types';
import { excerpt } from '../../syntax/printer';
import { list, toArray } from '../../values/lists';
import { type List, Pair, type Sym } from '../../values/values';
import { analyze, analyzeBody, analyzeEach, analyzeFirst, BadForm, original } from '../analyze';
import { checkedArgument } from '../builtin-call';
import { type Context, markOf } from '../context';
import type { Emitter } from '../emitter';
import { emitReturn, emitTailCall, knownArguments, noteTailCall } from '../exits';
import { constant, type Destination, DISCARD, type Node, Target } from '../node';
import { type FormTopic, special } from '../special-form';
import { slot } from '../variables';

/** A jump to a target in this unit, or else an exception for one further up the stack. */
export function jumpTo(target: Target | undefined, kind: Jump['kind'], value: Node, context: Context): Node {
  if (target) target.used = true;
  return {
    statement(out) {
      if (target) return out.jump(target, out.fragment(value));
      out.line(`throw new Jump("${kind}", ${out.operand(value).js}, ${out.constant(context.place, 'place')});`);
    },
  };
}

/** Writes a node with a clean-up that runs however it ends. Its value is no longer in tail position. */
export function emitProtected(out: Emitter, node: Node, destination: Destination, cleanUp: () => void): void {
  out.block('try', () => out.emit(node, { ...destination, tailOf: undefined }));
  out.block('finally', cleanUp);
}

function analyzeProtect(args: Pair, context: Context): Node {
  const body = analyzeFirst(args, context);
  const cleanUp = analyzeBody(args.cdr, context);
  const guarded: Node = {
    statement(out, destination) {
      out.line('vm.checkHeadroom();', markOf(context));
      out.emit(body, destination);
    },
  };
  return {
    statement: (out, destination) => emitProtected(out, guarded, destination, () => out.emit(cleanUp, DISCARD)),
  };
}

function analyzeCatch(args: Pair, context: Context): Node {
  const catcher = new Target();
  const body = analyzeBody(args, { ...context, catcher });
  return {
    statement(out, outer) {
      const destination = { ...outer, tailOf: undefined };
      out.block('try', () => out.leavable(catcher, 'caught', destination, () => out.emit(body, destination)));
      out.block('catch (jump)', () => {
        out.line('if (!(jump instanceof Jump) || jump.kind !== "throw") throw jump;');
        out.deliver({ js: 'jump.value', simple: 'fixed' }, destination);
      });
    },
  };
}

function analyzeTailCall(args: Pair, context: Context): Node {
  if (!context.body) throw new BadForm('not inside a function or a let');
  const nodes = analyzeEach(args, context);
  const again = nodes[0].constant === 0;
  noteTailCall(context.body, !again);
  if (!again) context.unit.unknownCalls++;
  return {
    statement(out) {
      const [callee, ...rest] = out.operands(nodes);
      emitTailCall(out, context, again ? { js: '0' } : callee, knownArguments(rest));
    },
  };
}

function analyzeReturn(args: List, context: Context): Node {
  if (!context.fn) throw new BadForm('not inside a function');
  const value = args ? analyzeFirst(args, context) : constant(null);
  context.fn.used = true;
  return { statement: (out) => emitReturn(out, context, out.fragment(value)) };
}

function analyzeTest({ car: call }: Pair, context: Context): Node {
  if (!(call instanceof Pair)) throw new BadForm(`argument 1 must be a macro call, got ${excerpt(call)}`);
  const expansion = list(original('expand_macro', context), call.car, list(original('quote', context), call));
  return analyze(expansion, { ...context, libraryMacro: 'test' });
}

function analyzeExpect(args: Pair, context: Context): Node {
  const scope = context.scope!;
  return {
    statement(out) {
      toArray(args).forEach((type, index) => {
        const js = slot(out, scope, scope.all[index]);
        const checked = checkedArgument((type as Sym).name as TypeName, index + 1, { js });
        if (checked !== js) out.line(`${js} = ${checked};`);
      });
    },
  };
}

export const controlForms: FormTopic = {
  title: 'Control',
  forms: [
    special('quote form', "Returns form without evaluating it. 'form is short for it.", (args) => constant(args.car)),
    special<List>('progn forms...', 'Evaluates the forms in order, and returns the last value.', analyzeBody),
    special(
      'catch form forms...',
      'Evaluates the forms and returns the last value, or the value of a throw that happens meanwhile. It does not catch errors.',
      analyzeCatch,
    ),
    special(
      'throw value',
      'Makes the innermost catch that is running return value. Without one it is an error.',
      (args, context) => jumpTo(context.catcher, 'throw', analyzeFirst(args, context), context),
    ),
    special(
      'protect form cleanup...',
      'Evaluates form and returns its value. The cleanup forms run afterward however it ends: normally, by a jump or ' +
        'by an error. They do not run on exit.',
      analyzeProtect,
    ),
    special(
      'tailcall function arguments...',
      'Abandons the innermost lambda, let or letf, and calls function in its place, using no more stack. A function ' +
        'of 0 enters that same one again with the new arguments.',
      analyzeTailCall,
    ),
    special<List>(
      'return [value]',
      'Leaves the innermost function, which returns value, or (). A let is not a function.',
      analyzeReturn,
    ),
    special('test call', 'Returns the expansion of a macro call, without evaluating it.', analyzeTest),
    { ...special('expect type types...', "Checks a library function's parameters.", analyzeExpect), internal: true },
  ],
};
