import { version } from '../../../package.json';
import { GlobalSite } from '../../compiler/pipeline';
import { expand } from '../../compiler/resolve/macros';
import { lambdaOf } from '../../compiler/resolve/reach';
import { expandTemplate } from '../../compiler/resolve/templates';
import { Fault } from '../../os/fault';
import { CaughtErrors } from '../../runtime/caught-errors';
import { builtin, primitive, type Topic } from '../../runtime/declare';
import { Died, isError, ProgramFault, Raised, wrongArgument } from '../../runtime/errors';
import { BY_TEXT } from '../../runtime/failures';
import { inTurn } from '../../runtime/fate';
import type { Interpreter } from '../../runtime/interpreter';
import { type Display, displayAll, displayByManual, displayModern } from '../../runtime/modern/showing';
import type { Here } from '../../runtime/parameter-types';
import { describeError } from '../../runtime/report';
import { Effect } from '../../runtime/traits';
import { asOwn } from '../../syntax/own-names';
import { isModern, places } from '../../syntax/place';
import { display, excerpt } from '../../syntax/printer';
import { Reader } from '../../syntax/reader';
import { isList, list, toArray } from '../../values/lists';
import { call, type Fixnum, Macro, Procedure, Sym, type Value } from '../../values/values';

/** In a runaway recursion, each of half a million handlers may raise the error again, and every frame of a trace costs. */
const SHORT_TRACE = 3;

class Settings {
  gcFrequency: Fixnum = 1048576;
  gensyms = 0;
}

/** The text has the rules of the call. Under the manual's its forms get no places, so errors are reported at the call. */
function evaluateText(vm: Interpreter, text: string, here: Here, modern = isModern(here)): Value {
  const reader = new Reader({ name: 'string', text, modern }, 0, { withPlaces: false });
  let result: Value = text;
  try {
    while (!here.leaves(result) && !reader.isAtEnd) {
      const form = reader.read()!;
      result = inTurn(reader, () => here.evaluate(asOwn(form, here.place)));
    }
  } catch (error) {
    if (!isError(error)) throw error;
    vm.streams.warn(describeError(vm, error));
  }
  return result;
}

function die(vm: Interpreter, values: readonly Value[], show: Display): never {
  const message = displayAll(vm, values, show);
  if (values.length > 0) vm.streams.warn(`${message}\n`);
  throw new Died(message);
}

function raised(vm: Interpreter, kind: Value, detail: Value, status: number | undefined): Raised {
  return new Raised(kind, detail, status, vm.stack.isDeep() ? SHORT_TRACE : undefined);
}

function setting(vm: Interpreter, name: 'fatal' | 'printsResults', value: boolean): Value {
  vm[name] = value;
  return 1;
}

export const evaluationTopic: Topic = {
  title: 'Evaluation',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'set here:names name:symbol value:any',
      'As setq, but name is evaluated. Returns value.',
      (_, here, name, value) => {
        here.set(asOwn(name, here.place), value);
        return value;
      },
      { accesses: 'assign' },
    ),
    builtin(
      'boundp here:names name:symbol -> bool',
      'Returns 1 if a local or global called name is bound, else 0. The name of a built-in is bound.',
      (_, here, name) => here.get(asOwn(name, here.place)) !== undefined,
      { accesses: 'bound' },
    ),
    builtin(
      'extend here:scope name:symbol value:any',
      'Binds name to value in the innermost scope (that of a function, let, letn, labels or counting for), and returns ' +
        'value. Closures already made in that scope see the new variable.',
      (_, here, name, value) => {
        here.extend(asOwn(name, here.place), value);
        return value;
      },
      { accesses: 'extend' },
    ),
    builtin(
      'eval here:scope form:any',
      'Evaluates form in the current scope, and returns its value.',
      (_, here, form) => here.evaluate(asOwn(form, here.place)),
      { passesResult: true },
    ),
    builtin(
      'eval_string here:scope text:string',
      'Evaluates the forms in text, in the current scope. An error is reported on stderr and ends only the text. ' +
        'Returns the last value that it got, or text if there was none.',
      (vm, here, text) => evaluateText(vm, text, here),
      { passesResult: true },
    ),
    builtin(
      'blind_eval_string text:string',
      'As eval_string, but the forms see only the globals.',
      (vm, text) => evaluateText(vm, text, vm.state(GlobalSite).here(null)),
      {
        effects: Effect.RunsCode,
        passesResult: true,
        modern: { body: (vm, text) => evaluateText(vm, text, vm.state(GlobalSite).here(null), true) },
      },
    ),
    builtin(
      'call_with function:function arguments:list',
      'Calls function with the elements of the list arguments, which are not evaluated again.',
      (_, fn, args) => call(fn, ...toArray(args)),
      { passesResult: true },
    ),
    builtin(
      'ignore value:any',
      'Drops value on purpose, and returns (). Many built-ins report a failure by their value. If that is thrown away, or is only a test that it would pass, the failure is an error, unless ignore is given it.',
      () => null,
    ),
    primitive('collected value:any', 'Returns value, which mapcar is to put in its result.', (_, value) => value, {
      effects: Effect.Pure,
      isCollected: true,
      inline: ([value]) => value,
    }),
    builtin(
      'gensym',
      'Returns a new symbol that no text can name, for the variables that a macro introduces.',
      (vm) => new Sym(`<GENSYM#${++vm.state(Settings).gensyms}>`),
      { effects: Effect.State },
    ),
    builtin('extract closure:any', 'Returns the lambda or macro expression that made closure.', (_, closure) => {
      const lambda = lambdaOf(closure);
      if (!lambda) throw wrongArgument(1, 'a closure', closure);
      return lambda.form;
    }),
    builtin(
      'exit [status:int]',
      'Undoes all redirections, flushes output and ends the program with status, or else 0.',
      (vm, status = 0) => vm.exit(status),
      { effects: Effect.Waits | Effect.Outside, suitsWorkers: true },
    ),
    builtin(
      'raise kind:any detail:any [status:count]',
      'Signals an error that try passes to its handler. kind is usually a symbol. If nothing catches it, it is reported ' +
        'as any error is. With status, the report is detail alone, and the program exits with that status.\n' +
        'Given the kind and detail that try has just caught, it raises that error again, with its first place and calls.',
      (vm, kind, detail, status) => {
        throw vm.state(CaughtErrors).firstOf(raised(vm, kind, detail, status));
      },
      {
        // A detail that is written out has not come from a handler.
        variant: ([, detail]) =>
          detail.isConstant && {
            body: (vm: Interpreter, kind: Value, given: Value, status?: number) => {
              throw raised(vm, kind, given, status);
            },
          },
      },
    ),
    builtin(
      'die values:any...',
      'Writes the values as warn does, if there are any, and stops as an error does: a script exits with status 1.',
      (vm, values) => die(vm, values, displayByManual),
      {
        effects: Effect.Writes | Effect.Outside,
        prints: 'elsewhere',
        suitsWorkers: true,
        modern: { body: (vm, values) => die(vm, values, displayModern) },
      },
    ),
    builtin(
      'fatal',
      'Makes an error end the program even when forms come from stdin, as it always does in a script. Returns 1.',
      (vm) => setting(vm, 'fatal', true),
      { effects: Effect.State },
    ),
    builtin('nofatal', 'Undoes fatal. Returns 1.', (vm) => setting(vm, 'fatal', false), { effects: Effect.State }),
    builtin(
      'printer',
      'Has the top level print the value of each form that it reads from stdin, as at first. Returns 1.',
      (vm) => setting(vm, 'printsResults', true),
      { effects: Effect.State },
    ),
    builtin(
      'noprinter',
      'Stops the top level from printing values. Returns 1.',
      (vm) => setting(vm, 'printsResults', false),
      { effects: Effect.State },
    ),
    builtin('gc', 'Does nothing, since memory is collected as needed. Returns 1.', () => 1),
    builtin(
      'gc_freq frequency:fixnum',
      'Remembers frequency, which has no effect, and returns the one before.',
      (vm, frequency) => {
        const settings = vm.state(Settings);
        const previous = settings.gcFrequency;
        settings.gcFrequency = frequency;
        return previous;
      },
      { effects: Effect.State },
    ),
    builtin('version', 'Returns the major and minor version of this implementation, as a list of two fixnums.', () =>
      list(...version.split('.', 2).map(Number)),
    ),
    builtin(
      'interact here:scope',
      'Opens the top level in the middle of a program, where the locals around the call can be read and set. In a loop over input it reads the terminal, and not stdin. The end of input, or the ' +
        'form _, goes back to the program. Returns 1, or a message if interact is already running.',
      (vm, here) => vm.host.interact(vm, here),
      { effects: Effect.RunsCode | Effect.Outside },
    ),

    primitive('fail parts:any...', 'Raises an error whose cause is the parts, joined.', (_, parts) => {
      throw new Fault(parts.map(display).join(''));
    }),
    primitive('described result:any', 'For a function that reports a failure as a string.', (_, result) => result, {
      fails: BY_TEXT,
    }),
    primitive('misfit value:any pattern:any', 'Fails for destructure.', (_, value, pattern) => {
      throw new ProgramFault(`destructure: ${excerpt(value)} does not fit the pattern ${excerpt(pattern)}`);
    }),
    primitive('excerpt value:any -> string', 'A short form of a value, for a message.', (_, value) => excerpt(value)),
    primitive(
      'function_at position:int value:any',
      'Checks a function among the rest arguments.',
      (vm, position, value) => {
        const fn = value instanceof Procedure ? value : vm.language.asFunction(value);
        if (!fn) throw wrongArgument(position, 'a function', value);
        return fn;
      },
    ),
    primitive(
      'expand_macro macro:any call:pair',
      'Expands a call of the macro.',
      (_, macro, form) => {
        if (!(macro instanceof Macro)) throw new Fault(`${excerpt(form.car)} is not a macro`);
        return expand(macro, form);
      },
      { effects: Effect.RunsCode },
    ),
    primitive('expand_template template:any', 'The form that builds a qquote template.', expandTemplate),
    primitive('spliced items:any', 'Checks what follows ,@ in a template.', (_, items) => {
      if (!isList(items)) throw new Fault(`,@ needs a list, got ${excerpt(items)}`);
      return items;
    }),
    primitive(
      'placed_like template:pair form:pair',
      'Gives a new form the place of its template.',
      (_, template, form) => {
        places.set(form, places.get(template)!);
        return form;
      },
    ),
  ],
};
