/** Looking at a program from inside it. */
import { lookUpIn } from '../../../compiler/code/frames';
import { lambdaOf } from '../../../compiler/resolve/reach';
import { chainOf, type Frame } from '../../../compiler/tree/scope';
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import type { Interpreter } from '../../../runtime/interpreter';
import { Effect } from '../../../runtime/traits';
import { asOwn } from '../../../syntax/own-names';
import { display } from '../../../syntax/printer';
import { list, symbolsIn, toList } from '../../../values/lists';
import { toFixnum } from '../../../values/numbers';
import { intern, Macro, Procedure, Sym, type Value } from '../../../values/values';
import { contents, helpFor, mentioning } from './help';
import { Tracer, untraced } from './tracing';

function closureBindings(_: Interpreter, traced: Value): Value {
  const closure = untraced(traced);
  const lambda = lambdaOf(closure);
  if (!lambda) throw wrongArgument(1, 'a closure', closure);
  const frame = (closure instanceof Macro ? closure.expander : (closure as Procedure)).env as Frame | null;
  const { scope } = lambda.around;
  const mentioned = new Set(symbolsIn(lambda.forms));
  const declared = chainOf(scope).flatMap((each) => [...each.variables.keys()]);
  const bindings = [...new Set([...declared, ...mentioned])].flatMap((symbol) => {
    const value = lookUpIn(scope, frame, symbol);
    return value === undefined || !mentioned.has(symbol) || lambda.parameters.names.includes(symbol)
      ? []
      : [list(symbol, value)];
  });
  return toList(bindings);
}

export const inspectionTopic: Topic = {
  title: 'Inspection',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'help here:names [name:any]',
      "Prints the reference entry for a name, as in (help 'split), or the parameters and doc string of a program's own " +
        'function. For the name of a module, it prints the entries of its functions. With no name it lists them all. Returns 1.',
      (vm, here, wanted) => {
        const symbol = typeof wanted === 'string' ? intern(wanted) : wanted;
        if (symbol === undefined) vm.streams.stdout.write(contents(vm));
        else if (symbol instanceof Sym)
          vm.streams.stdout.write(helpFor(vm, symbol.name, here.get(asOwn(symbol, here.place))));
        else vm.streams.stdout.write(helpFor(vm, lambdaOf(symbol)?.name ?? 'the value', symbol));
        return 1;
      },
    ),
    builtin(
      'apropos word:atom',
      'Prints how to call each name whose reference entry or doc string mentions word, a string or symbol, with the start of that. Case is ignored. Returns 1.',
      (vm, word) => {
        vm.streams.stdout.write(mentioning(vm, display(word)));
        return 1;
      },
      { effects: Effect.State | Effect.Writes },
    ),
    builtin(
      'closure_bindings closure:any',
      'Returns the locals from outside closure that its body names, as a list of (name value), innermost first.',
      closureBindings,
    ),
    builtin(
      'nanoseconds',
      'Returns the reading of a clock that never goes back, in nanoseconds. Only the difference between two readings has a meaning.',
      () => toFixnum(process.hrtime.bigint()),
    ),
    primitive('with_trace function:any name:symbol', 'A function that logs its calls.', (vm, value, { name }) => {
      const traced = untraced(value);
      if (!(traced instanceof Procedure)) throw wrongArgument(1, 'the name of a function', value);
      return new Procedure(new Tracer(vm, name, traced), null);
    }),
    primitive('without_trace function:any', 'The function as it was.', (_, value) => untraced(value)),
  ],
};
