import { isModern, places } from '../../../syntax/place';
import { excerpt } from '../../../syntax/printer';
import { isFieldForm } from '../../../syntax/shorthand';
import { isList, toArray } from '../../../values/lists';
import { intern, isInterned, type List, Pair, Sym, type Value } from '../../../values/values';
import { Lambda } from '../../code/lambda';
import { NO_SCOPE } from '../../code/site';
import { Exit } from '../../tree/exit';
import { constant, type Node, sequence } from '../../tree/node';
import { ownScope } from '../../tree/scope';
import { type Context, inLibrary, nextGeneration } from '../context';
import { asAmount, asNumber } from '../fields';
import { assignment, noteRebinding, reference } from '../names';
import { callByRules } from '../originals';
import { resolve, resolveBody, resolveFirst } from '../resolve';
import { enterScope, parseParameters } from '../scopes';
import { BadForm, type FormTopic, special } from '../special-form';
import { fieldAssignment } from './shorthand';

interface Binding {
  readonly symbol: Sym;
  /** The pair that holds the value's form. */
  readonly value: Pair;
}

function symbolIn(form: Value): Sym {
  if (form instanceof Sym) return form;
  const isEntry = form instanceof Pair && form.car === intern('lookup');
  const fix = isEntry ? '; hash sets an entry of a table, and tally adds to one' : '';
  throw new BadForm(`a variable must be a symbol, got ${excerpt(form)}${fix}`);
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

function enterBindings(context: Context, bindings: readonly Binding[], values?: readonly Node[]): Context {
  const symbols = bindings.map(({ symbol }) => symbol);
  return enterScope(context, symbols, values);
}

function resolveLet(args: Pair, at: Context): Node {
  const bindings = parseBindings(args.car);
  const values = bindings.map(({ value }) => resolveFirst(value, at));
  const exit = new Exit('let', at.body, bindings.length);
  const inside = { ...enterBindings(at, bindings, values), body: exit };
  return { kind: 'scope', at, parts: [...values, resolveBody(args.cdr, inside)], scope: inside.scope!, exit };
}

function resolveLetn(bindings: readonly Binding[], forms: List, at: Context, fromLibrary: boolean): Node {
  const first = bindings.slice(0, 1);
  const values = first.map(({ value }) => resolveFirst(value, at));
  const inside = enterBindings(at, first, values);
  const hidden = (inside.scope!.hidden = fromLibrary && first.length > 0 && !isInterned(first[0].symbol));
  const inner = hidden ? { ...inside, inDynamicExtent: at.inDynamicExtent } : inside;
  const body =
    bindings.length > 1 ? resolveLetn(bindings.slice(1), forms, inner, fromLibrary) : resolveBody(forms, inner);
  return { kind: 'scope', at, parts: [...values, body], scope: inside.scope! };
}

function resolveLabels(args: Pair, at: Context): Node {
  const bindings = parseBindings(args.car);
  const inside = enterBindings(at, bindings);
  const definitions = bindings.map(({ symbol, value }) => assignment(symbol, resolveFirst(value, inside), inside));
  const body = sequence([...definitions, resolveBody(args.cdr, inside)], inside);
  return { kind: 'scope', at, parts: [...bindings.map(() => constant(null, at)), body], scope: inside.scope! };
}

function closure(isMacro: boolean, at: Context, form: Pair): Node {
  const { vm, globals, scope, place, unit } = at;
  // `extract` shows the form, which a library macro may have built: it must not keep the library's view of names.
  const plain = places.get(form)?.source.library && !inLibrary(at) ? new Pair(form.car, form.cdr) : form;
  const around = { vm, globals, scope, place, generation: nextGeneration(at) };
  const lambda = new Lambda(plain, parseParameters(form.cdr!.car), around, unit.later.compileFunction);
  return { kind: 'closure', at, parts: [], lambda, isMacro };
}

function assignTo(target: Value, value: Node, at: Context, name: string): Node {
  return isFieldForm(target) ? fieldAssignment(target, value, at, name) : assignment(symbolIn(target), value, at);
}

function stepping(name: string, byManual: string, modern: string): (args: Pair, context: Context) => Node {
  return (args, at) => {
    const asOperand = isModern(at) ? asAmount : asNumber;
    const amount = args.cdr ? asOperand(resolveFirst(args.cdr, at), name) : constant(1, at);
    const old = isFieldForm(args.car) ? asOperand(resolve(args.car, at), name) : reference(symbolIn(args.car), at);
    const step = callByRules(isModern(at) ? modern : byManual, [amount, old], at, name);
    return assignTo(args.car, { ...step, reversed: true }, at, name);
  };
}

function resolveDynamicLet(args: Pair, at: Context): Node {
  const { symbol, value } = parseBinding(args.car);
  const node = resolveFirst(value, at);
  noteRebinding(symbol, at);
  return { kind: 'dynamicLet', at, parts: [node, resolveBody(args.cdr, at)], cell: at.globals.cell(symbol) };
}

function resolveDynamicExtent(args: List, at: Context): Node {
  const scope = ownScope(at.scope);
  if (args === null) return constant(1, at);
  if (!scope) throw new BadForm(NO_SCOPE);
  return { kind: 'dynamicExtent', at, parts: [resolveBody(args, { ...at, inDynamicExtent: true })], scope };
}

export const bindingForms: FormTopic = {
  title: 'Variables and functions',
  forms: [
    special(
      'setq name value',
      'Assigns value to the innermost local called name, or else to the global, and returns it. The name is not evaluated. It may be a field, such as $3.',
      (args, context) => assignTo(args.car, resolveFirst(args.cdr!, context), context, 'setq'),
    ),
    special(
      'inc name [amount]',
      'Adds amount, or 1, to the variable, and returns the new value. Under modern rules the sum is kept exactly, as by tally.',
      stepping('inc', '+', 'step_up'),
      { accumulates: 'number' },
    ),
    special(
      'dec name [amount]',
      'Subtracts amount, or 1, from the variable, and returns the new value.',
      stepping('dec', '-', 'step_down'),
      { accumulates: 'number' },
    ),
    special(
      'lambda parameters body...',
      'Returns a closure. A last parameter in parentheses, as in (a b (rest)), gets any further arguments as a list. ' +
        'A string that starts a longer body is its documentation.',
      (_, context, form) => closure(false, context, form),
    ),
    special(
      'macro parameters body...',
      'As lambda, but the result gets its arguments unevaluated, and what it returns is evaluated in place of the call. ' +
        'A call is expanded once, until the macro is rebound.',
      (_, context, form) => closure(true, context, form),
    ),
    special(
      'let bindings form body...',
      'Each binding is (name value). Evaluates all the values, then the forms with the names bound to them. Returns ' +
        'the last value. A tailcall inside leaves the let, or enters it again.',
      resolveLet,
    ),
    special(
      'letn bindings form body...',
      'As let, but each value sees the names before it, and tailcall passes through it.',
      (args, context, form) =>
        resolveLetn(parseBindings(args.car), args.cdr, context, !!places.get(form)?.source.library),
    ),
    special(
      'labels bindings body...',
      'As letn, but every value sees all the names, so that local functions and macros can call one another.',
      resolveLabels,
    ),
    special(
      'dynamic_let binding form body...',
      'The binding is (name value). Gives the global called name that value while the forms run, and then its old ' +
        'state again. A local of the same name still hides it.',
      resolveDynamicLet,
    ),
    special<List>(
      'dynamic_extent body...',
      'Evaluates the body, then removes the bindings that extend made in the current scope meanwhile. Returns the last ' +
        'value, or 1 for an empty body.',
      resolveDynamicExtent,
    ),
  ],
};
