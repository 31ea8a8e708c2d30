import { diagnose } from '../../runtime/diagnosis';
import { isError, Raised } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import { intern, type Pair, type Value } from '../../values/values';
import { analyzeFirst } from '../analyze';
import { checkedArgument } from '../builtin-call';
import { invoke } from '../calls';
import { type Context, markOf } from '../context';
import { inlineCall } from '../inline-lambda';
import type { Node } from '../node';
import { type FormTopic, special } from '../special-form';

/** The handler's arguments. What is no error goes on its way. */
function caught(vm: Interpreter, thrown: unknown): [kind: Value, detail: Value] {
  if (!isError(thrown)) throw thrown;
  return thrown instanceof Raised ? [thrown.kind, thrown.detail] : [intern('error'), diagnose(vm, thrown).message];
}

function handlerCall(handler: Pair, args: readonly Node[], context: Context): Node {
  const callee = analyzeFirst(handler, context);
  context.unit.unknownCalls++;
  return {
    expression(out) {
      const checked = out.keep({
        js: checkedArgument('function', 2, out.operand(callee)),
        mark: markOf(context, 'try'),
      });
      return invoke(checked.js, out.operands(args), context);
    },
  };
}

function analyzeTry(args: Pair, context: Context): Node {
  const body = analyzeFirst(args, context);
  const parts = [0, 1].map((index): Node => ({ quiet: true, expression: () => ({ js: `problem[${index}]` }) }));
  const handler = inlineCall(args.cdr!.car, parts, context) ?? handlerCall(args.cdr!, parts, context);
  return {
    statement(out, destination) {
      out.block('try', () => out.emit(body, { ...destination, tailOf: undefined }));
      out.block('catch (thrown)', () => {
        out.line(`const problem = ${out.constant(caught, 'caught')}(vm, thrown);`);
        out.emit(handler, destination);
      });
    },
  };
}

export const errorForms: FormTopic = {
  title: 'Control',
  forms: [
    special(
      'try form handler',
      'Returns the value of form. If that ends in an error, evaluates handler and returns (handler kind detail). For a ' +
        'built-in error, kind is the symbol error and detail is the message. throw, break and return pass through.',
      analyzeTry,
    ),
  ],
};
