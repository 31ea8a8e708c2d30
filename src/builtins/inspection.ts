/** Looking at a program from inside it. */
import { lookUpIn } from '../compiler/frames';
import { chainOf, type Frame } from '../compiler/scope';
import { Fault } from '../os/fault';
import { builtin, primitive, type Topic } from '../runtime/declare';
import { wrongArgument } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { unboundMessage } from '../syntax/advice';
import { excerpt } from '../syntax/printer';
import { list, symbolsIn, toList } from '../values/lists';
import { toFixnum } from '../values/numbers';
import { call, type Code, intern, Macro, Procedure, Sym, type Value } from '../values/values';
import { lambdaOf } from './evaluation';
import { closureEntry, type Entry, referenceEntries } from './reference';

const HELP_WIDTH = 76;
const DEEPEST_INDENT = 30;

function filled(text: string): string {
  return `${text} `.replace(new RegExp(`(.{1,${HELP_WIDTH}}|\\S+) `, 'g'), '  $1\n');
}

function describe({ usage, kind, doc }: Entry): string {
  return `${usage}${kind === 'function' ? '' : `  [${kind}]`}\n${doc && filled(doc)}`;
}

function contents(entries: readonly Entry[]): string {
  const topics = [...new Set(entries.map(({ topic }) => topic))];
  const names = (title: string): string[] => entries.filter(({ topic }) => topic === title).map(({ name }) => name);
  return `${topics.map((title) => `${title}\n${filled(names(title).join(' '))}`).join('')}(help 'name) explains one.\n`;
}

function helpFor(vm: Interpreter, name: string, value: Value | undefined): string {
  if (value === undefined) throw new Fault(unboundMessage(name, vm.boundNames()));
  const shown = untraced(value);
  const entry = referenceEntries(vm).find((each) => vm.library.cell(intern(each.name)).value === shown);
  const lambda = lambdaOf(shown);
  if (entry || lambda) return describe(entry ?? closureEntry(name, shown, lambda!));
  return `${name} is ${excerpt(value)}\n`;
}

class Tracing {
  depth = 0;
}

class Tracer implements Code {
  readonly intrinsic = false;

  constructor(
    private readonly vm: Interpreter,
    readonly name: string,
    readonly traced: Procedure,
  ) {}

  run(_: Procedure, ...args: Value[]): Value {
    const tracing = this.vm.state(Tracing);
    const log = (text: string): void =>
      this.vm.streams.warn(`${'  '.repeat(Math.min(tracing.depth, DEEPEST_INDENT))}${text}\n`);
    log(`(${[this.name, ...args.map(excerpt)].join(' ')})`);
    let result;
    tracing.depth++;
    try {
      result = call(this.traced, ...args);
    } finally {
      tracing.depth--;
    }
    log(`=> ${excerpt(result)}`);
    return result;
  }

  step(self: Procedure, ...args: Value[]): Value {
    return this.run(self, ...args);
  }
}

function untraced(value: Value): Value {
  return value instanceof Procedure && value.code instanceof Tracer ? value.code.traced : value;
}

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
  builtins: [
    builtin(
      'help here:names [name:any]',
      "Prints the reference entry for a name, as in (help 'split), or the parameters and doc string of a program's own " +
        'function. With no name it lists them all. Returns 1.',
      (vm, here, wanted) => {
        const symbol = typeof wanted === 'string' ? intern(wanted) : wanted;
        if (symbol === undefined) vm.streams.stdout.write(contents(referenceEntries(vm)));
        else if (symbol instanceof Sym) vm.streams.stdout.write(helpFor(vm, symbol.name, here.get(symbol)));
        else vm.streams.stdout.write(helpFor(vm, lambdaOf(symbol)?.name ?? 'the value', symbol));
        return 1;
      },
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
