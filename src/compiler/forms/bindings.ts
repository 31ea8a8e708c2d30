import { places } from '../../syntax/place';
import { excerpt } from '../../syntax/printer';
import { isList, toArray } from '../../values/lists';
import { isInterned, type List, Pair, Sym, type Value } from '../../values/values';
import { analyzeBody, analyzeFirst, BadForm } from '../analyze';
import { Body, type Context, markOf, nextGeneration } from '../context';
import { emitBody, emitInterruptCheck } from '../exits';
import { beginExtent } from '../frames';
import { growing } from '../optimizations/inline-builtins';
import { Lambda } from '../lambda';
import { constant, type Node, sequence } from '../node';
import { ownScope, Scope } from '../scope';
import { NO_SCOPE } from '../site';
import { type FormTopic, special } from '../special-form';
import { assignment, needFrames, openScope, reference } from '../variables';
import { emitProtected } from './control';

interface Binding {
  readonly symbol: Sym;
  /** The pair that holds the value's form. */
  readonly value: Pair;
}

export function symbolIn(form: Value): Sym {
  if (!(form instanceof Sym)) throw new BadForm(`a variable must be a symbol, got ${excerpt(form)}`);
  return form;
}

function parseBinding(form: Value): Binding {
  if (!(form instanceof Pair) || form.cdr?.cdr !== null)
    throw new BadForm(`a binding must be (name value), got ${excerpt(form)}`);
  return { symbol: symbolIn(form.car), value: form.cdr };
}

function parseBindings(form: Value): Binding[] {
  if (!isList(form)) throw new BadForm(`the bindings must be a list, got ${excerpt(form)}`);
  return toArray(form).map(parseBinding);
}

/** A context with a new scope, whose variables are to get the nodes' values. */
export function enterScope(context: Context, symbols: readonly Sym[], values: readonly Node[] = []): Context {
  const scope = new Scope(context.scope, context.unit);
  symbols.forEach((symbol, index) => {
    const variable = scope.declare(symbol);
    variable.holdsSyntax = values[index]?.yields === 'syntax';
    const demand = values[index]?.demand;
    if (demand && !demand.holder) (variable.demand = demand).holder = { variable, scope };
    const lambda = values[index]?.lambda;
    if (lambda) lambda.name = symbol.name;
  });
  return { ...context, scope, runsOnce: false, inDynamicExtent: false };
}

/** A scope that `tailcall` and `return` pass through. */
export function scoped(inside: Context, values: readonly Node[], body: Node): Node {
  return {
    statement(out, destination) {
      const operands = out.operands(values);
      out.block('', () => {
        openScope(out, inside.scope!, operands);
        out.emit(body, destination);
      });
    },
  };
}

function analyzeLet(args: Pair, context: Context): Node {
  const bindings = parseBindings(args.car);
  const values = bindings.map(({ value }) => analyzeFirst(value, context));
  const body = new Body('let', context.body, bindings.length);
  const inside = {
    ...enterScope(
      context,
      bindings.map(({ symbol }) => symbol),
      values,
    ),
    body,
  };
  return functionBody(inside, values, analyzeBody(args.cdr, inside));
}

/** A scope that is the target of `tailcall`, or of `return`, inside it. */
export function functionBody(inside: Context, values: readonly Node[], forms: Node): Node {
  const body = inside.body!;
  if (!body.reentered && !body.used) return scoped(inside, values, forms);
  return {
    statement(out, destination) {
      emitBody(out, body, out.operands(values), destination, (current, inner) =>
        out.block('', () => {
          emitInterruptCheck(out, inside);
          openScope(out, inside.scope!, current);
          out.emit(forms, inner);
        }),
      );
    },
  };
}

function analyzeLetn(bindings: readonly Binding[], forms: List, context: Context, fromLibrary: boolean): Node {
  const first = bindings.slice(0, 1);
  const values = first.map(({ value }) => analyzeFirst(value, context));
  const inside = enterScope(
    context,
    first.map(({ symbol }) => symbol),
    values,
  );
  const hidden = (inside.scope!.hidden = fromLibrary && first.length > 0 && !isInterned(first[0].symbol));
  const inner = hidden ? { ...inside, inDynamicExtent: context.inDynamicExtent } : inside;
  return scoped(
    inside,
    values,
    bindings.length > 1 ? analyzeLetn(bindings.slice(1), forms, inner, fromLibrary) : analyzeBody(forms, inner),
  );
}

function analyzeLabels(args: Pair, context: Context): Node {
  const bindings = parseBindings(args.car);
  const inside = enterScope(
    context,
    bindings.map(({ symbol }) => symbol),
  );
  const definitions = bindings.map(({ symbol, value }) => assignment(symbol, analyzeFirst(value, inside), inside));
  return scoped(
    inside,
    bindings.map(() => constant(null)),
    sequence([...definitions, analyzeBody(args.cdr, inside)]),
  );
}

function closure(kind: 'function' | 'syntax', context: Context, form: Pair): Node {
  const { unit, scope, place } = context;
  // `extract` shows the form, which a library macro may have built: it must not keep the library's view of names.
  const plain = places.get(form)?.source.library && !unit.isLibrary ? new Pair(form.car, form.cdr) : form;
  const lambda = new Lambda(plain, {
    vm: unit.vm,
    globals: unit.globals,
    scope,
    place,
    generation: nextGeneration(context),
  });
  unit.lambdas.push(lambda);
  needFrames(context);
  return {
    quiet: true,
    yields: kind,
    lambda,
    expression(out) {
      const js = `new Procedure(${out.constant(lambda, `code_${lambda.name}`)}, ${out.frame(scope)})`;
      return { js: kind === 'syntax' ? `new Macro(${js})` : js };
    },
  };
}

function stepping(name: string, operator: '+' | '-'): (args: Pair, context: Context) => Node {
  return (args, context) => {
    const symbol = symbolIn(args.car);
    const operands = [args.cdr ? analyzeFirst(args.cdr, context) : constant(1), reference(symbol, context)];
    const sum: Node = {
      expression(out) {
        const [amount, current] = out.operands(operands);
        return { ...growing(operator, current, amount), mark: markOf(context, name) };
      },
    };
    return assignment(symbol, sum, context);
  };
}

function analyzeDynamicLet(args: Pair, context: Context): Node {
  const { symbol, value } = parseBinding(args.car);
  const { unit } = context;
  const node = analyzeFirst(value, context);
  unit.noteRebinding(symbol, node);
  unit.globalAssignments++;
  unit.revealingCalls++;
  unit.observer?.definition(symbol, undefined);
  const body = analyzeBody(args.cdr, context);
  return {
    statement(out, destination) {
      const cell = out.cell(unit.globals.cell(symbol));
      const operand = out.operand(node);
      const saved = out.keep({ js: `${cell}.value` });
      out.line(`${cell}.set(${operand.js});`);
      emitProtected(out, body, destination, () => out.line(`${cell}.set(${saved.js});`));
    },
  };
}

function analyzeDynamicExtent(args: List, context: Context): Node {
  const scope = ownScope(context.scope);
  if (args === null) return constant(1);
  if (!scope) throw new BadForm(NO_SCOPE);
  needFrames(context);
  const body = analyzeBody(args, { ...context, inDynamicExtent: true });
  return {
    statement(out, destination) {
      const begin = out.constant(beginExtent, 'beginExtent');
      const end = out.keep({ js: `${begin}(${out.constant(scope, 'scope')}, ${out.frame(scope)})` });
      emitProtected(out, body, destination, () => out.line(`${end.js}();`));
    },
  };
}

export const bindingForms: FormTopic = {
  title: 'Variables and functions',
  forms: [
    special(
      'setq name value',
      'Assigns value to the innermost local called name, or else to the global, and returns it. The name is not evaluated.',
      (args, context) => assignment(symbolIn(args.car), analyzeFirst(args.cdr!, context), context),
    ),
    special(
      'inc name [amount]',
      'Adds amount, or 1, to the variable, and returns the new value.',
      stepping('inc', '+'),
    ),
    special(
      'dec name [amount]',
      'Subtracts amount, or 1, from the variable, and returns the new value.',
      stepping('dec', '-'),
    ),
    special(
      'lambda parameters body...',
      'Returns a closure. A last parameter in parentheses, as in (a b (rest)), gets any further arguments as a list. ' +
        'A string that starts a longer body is its documentation.',
      (_, context, form) => closure('function', context, form),
    ),
    special(
      'macro parameters body...',
      'As lambda, but the result gets its arguments unevaluated, and what it returns is evaluated in place of the call. ' +
        'A call is expanded once, until the macro is rebound.',
      (_, context, form) => closure('syntax', context, form),
    ),
    special(
      'let bindings form body...',
      'Each binding is (name value). Evaluates all the values, then the forms with the names bound to them. Returns ' +
        'the last value. A tailcall inside leaves the let, or enters it again.',
      analyzeLet,
    ),
    special(
      'letn bindings form body...',
      'As let, but each value sees the names before it, and tailcall passes through it.',
      (args, context, form) =>
        analyzeLetn(parseBindings(args.car), args.cdr, context, !!places.get(form)?.source.library),
    ),
    special(
      'labels bindings body...',
      'As letn, but every value sees all the names, so that local functions and macros can call one another.',
      analyzeLabels,
    ),
    special(
      'dynamic_let binding form body...',
      'The binding is (name value). Gives the global called name that value while the forms run, and then its old ' +
        'state again. A local of the same name still hides it.',
      analyzeDynamicLet,
    ),
    special<List>(
      'dynamic_extent body...',
      'Evaluates the body, then removes the bindings that extend made in the current scope meanwhile. Returns the last ' +
        'value, or 1 for an empty body.',
      analyzeDynamicExtent,
    ),
  ],
};
