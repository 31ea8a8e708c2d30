/**
 * From forms to nodes: decides what the head of each form means, and expands macros. A faulty form becomes a node that
 * fails when it is reached, so a program runs up to its first error, as it would in an interpreter.
 */
import { usageOf } from '../../runtime/declare';
import { Interrupted, isTooDeep, wrongCountMessage } from '../../runtime/errors';
import { Reliance } from '../../runtime/globals';
import { Effect } from '../../runtime/traits';
import { isModern, places } from '../../syntax/place';
import { Notation } from '../../syntax/shorthand';
import { toArray } from '../../values/lists';
import { type List, Macro, Pair, Procedure, Sym, type Value } from '../../values/values';
import { Intrinsic, modernValue } from '../code/intrinsic';
import { Lambda, type Parameters } from '../code/lambda';
import { Exit } from '../tree/exit';
import { type Assumption, constant, type Node, sequence } from '../tree/node';
import { ownEffects, someNode } from '../tree/queries';
import { findVariable } from '../tree/scope';
import { type Context, inLibrary } from './context';
import { Divisions } from './divisions';
import { type Head, headOf, relyOn } from './heads';
import { expandOnce, isExpanded, withOwnRules } from './macros';
import { access, reference } from './names';
import { original } from './originals';
import { isSelfContained } from './reach';
import { enterScope, parseParameters } from './scopes';
import { BadForm, SpecialForm } from './special-form';
import { asStatement, asTest } from './tests';
import { asLibraryArguments, builtinNode } from './uses';

/** A macro that has expanded into itself this often may be waiting for a run-time test to stop it. */
const MAX_SELF_EXPANSIONS = 6;

export function resolve(form: Value, context: Context): Node {
  if (form instanceof Sym) return reference(form, context);
  return form instanceof Pair ? resolveCall(form, placed(form, context)) : constant(form, context);
}

/** The first element of a list, which knows the place of a symbol. */
export function resolveFirst(pair: Pair, context: Context): Node {
  return resolve(pair.car, pair.car instanceof Sym ? placed(pair, context) : context);
}

export function resolveTest(pair: Pair, context: Context): Node {
  return asTest(resolveFirst(pair, context));
}

export function resolveEach(forms: List, context: Context): Node[] {
  const nodes: Node[] = [];
  for (let rest = forms; rest !== null; rest = rest.cdr) nodes.push(resolveFirst(rest, context));
  return nodes;
}

/** Forms in order. At the top level, each that follows one that might define something waits to be compiled. */
export function resolveBody(forms: List, context: Context): Node {
  const nodes: Node[] = [];
  for (let rest = forms, waits = false; rest !== null; rest = rest.cdr) {
    const form = rest.car;
    const node: Node =
      waits && form instanceof Pair ? { kind: 'late', at: context, parts: [], form } : resolveFirst(rest, context);
    waits ||= !!context.runsOnce && rest.cdr !== null && someNode(node, mayDefine);
    nodes.push(rest.cdr ? asStatement(node) : node);
  }
  return sequence(nodes, context);
}

/** A function's body, with its parameters bound to the nodes. `context` is where the function was made. */
export function resolveFunction({ names }: Parameters, forms: List, args: Node[], exit: Exit, context: Context): Node {
  const inside = { ...enterScope(context, names, args), body: exit, fn: exit };
  // Whether or not it is written in place of a call, it may be given anything.
  for (const variable of inside.scope!.all) variable.isFromRecord = true;
  const body = resolveBody(forms, inside);
  if (isModern(context)) new Divisions().check(body);
  return { kind: 'scope', at: context, parts: [...args, body], scope: inside.scope!, exit };
}

/**
 * A `lambda` expression that is called on the spot is compiled in place, like a `let` that `return` can leave. No
 * closure is made, so the scopes around it need no frames. Undefined unless `form` is one that takes so many arguments.
 */
export function resolveOnTheSpot(form: Value, count: number, args: () => Node[], context: Context): Node | undefined {
  const head = form instanceof Pair && form.cdr ? headOf(form, context) : undefined;
  if (head?.value !== original('lambda', context)) return undefined;
  const { car: names, cdr: forms } = (form as Pair).cdr!;
  let parameters;
  try {
    parameters = parseParameters(names);
  } catch (thrown) {
    if (thrown instanceof BadForm) return undefined;
    throw thrown;
  }
  if (parameters.variadic || parameters.names.length !== count) return undefined;
  if (head.cell) relyOn(head.cell, context);
  return resolveFunction(parameters, forms, args(), new Exit('inlined', context.body, count), context);
}

function mayDefine(node: Node): boolean {
  return node.kind === 'assign' || node.kind === 'dynamicLet' || (ownEffects(node) & Effect.RunsCode) !== 0;
}

function failure(message: string, at: Context, usage?: string): Node {
  return { kind: 'failure', at, parts: [], message, usage };
}

/** Moves the context to a pair's place, unless that is in a library macro's template. */
function placed(pair: Pair, context: Context): Context {
  const place = places.get(pair);
  return place && (!place.source.library || inLibrary(context)) ? { ...context, place } : context;
}

function resolveCall(form: Pair, at: Context): Node {
  const head = headOf(form, at);
  const value = head?.value;
  if (!(value instanceof Procedure || value instanceof Macro || value instanceof SpecialForm))
    return resolveUnknownCall(form, at);
  const { cell } = head!;
  if (!cell) return resolveKnownCall(head!, form, at);

  const isOriginal = value === at.vm.library.cell(cell.symbol).value;
  // A program's own function may be replaced by another without spoiling the code that calls it.
  const anyFunction = !isOriginal && value instanceof Procedure && !(value.code instanceof Intrinsic);
  relyOn(cell, at, anyFunction ? Reliance.Function : Reliance.Value);
  const node: Node = anyFunction
    ? directCall({ kind: 'callee', at, parts: [], cell }, form, at)
    : resolveKnownCall(head!, form, at);
  const assumed: Assumption = { cell, value: anyFunction ? undefined : value };
  node.origin = { form, at, assumptions: [assumed, ...(node.origin?.assumptions ?? [])] };
  return node;
}

function resolveKnownCall({ value: head }: Head, form: Pair, at: Context): Node {
  if (head instanceof Macro) return resolveMacroCall(head, form, at);
  // A function that stands at the head as a value has the rules of the place where it was named.
  const callee = isModern(at) && form.car instanceof Sym ? modernValue(head!) : head;
  const known = callee instanceof SpecialForm ? callee : (callee as Procedure).code;
  if (!(known instanceof SpecialForm || known instanceof Intrinsic)) {
    const call = directCall(constant(head!, at), form, at);
    if (known instanceof Lambda && inLibrary(known.around))
      call.parts = [call.parts[0], ...asLibraryArguments(known, call.parts.slice(1))];
    return call;
  }
  const { name, required, most } = known.signature;
  const count = toArray(form.cdr).length;
  if (count < required || count > most) {
    const fix = count > most && known instanceof Intrinsic && known.declaration.forMore;
    const usage = usageOf(known.declaration);
    return failure(wrongCountMessage(name, required, most, count), at, fix ? `${usage}; ${fix}` : usage);
  }
  if (known instanceof Intrinsic) return builtinCall(known, resolveEach(form.cdr, at), at);
  try {
    return known.resolve(form.cdr, at, form);
  } catch (thrown) {
    if (thrown instanceof BadForm)
      return form.car instanceof Notation
        ? failure(thrown.cause, at)
        : failure(`${name}: ${thrown.cause}`, at, usageOf(known.declaration));
    throw thrown;
  }
}

function builtinCall(intrinsic: Intrinsic, parts: Node[], at: Context): Node {
  const { accesses, internal } = intrinsic.declaration;
  const name = internal ? at.libraryMacro : intrinsic.name;
  return (accesses && access(accesses, parts, at)) || builtinNode(intrinsic, parts, at, name);
}

function directCall(callee: Node, form: Pair, at: Context): Node {
  return { kind: 'call', at, parts: [callee, ...resolveEach(form.cdr, at)], form, head: 'function' };
}

/** A call whose head is known only when it runs. */
function resolveUnknownCall(form: Pair, at: Context): Node {
  const args = (): Node[] => resolveEach(form.cdr, at);
  const inPlace = form.car instanceof Pair && resolveOnTheSpot(form.car, toArray(form.cdr).length, args, at);
  if (inPlace) return inPlace;
  const head = resolve(form.car, at);
  const variable = head.kind === 'read' ? findVariable(at.scope, head.symbol) : undefined;
  // The library checks the functions that it is given.
  const isFunction = inLibrary(at) || (head.kind === 'closure' && !head.isMacro) || variable?.isFunction;
  const known = isFunction ? 'function' : variable?.given === 'closure' ? 'likely' : 'unknown';
  return { kind: 'call', at, parts: [head, ...args()], form, head: known };
}

function resolveMacroCall(macro: Macro, form: Pair, at: Context): Node {
  const lambda = macro.expander.code;
  const fromLibrary = lambda instanceof Lambda && inLibrary(lambda.around);
  const late = (error?: unknown): Node => ({ kind: 'late', at, parts: [], form, syntax: macro, error });
  // A call that turns up in its own expansion would do so for ever.
  if (at.expanding?.some((each) => each.form === form)) return late();
  const expanding = fromLibrary ? at.expanding : [...(at.expanding ?? []), { macro, form }];
  if (!fromLibrary && expanding!.filter((each) => each.macro === macro).length > MAX_SELF_EXPANSIONS) {
    // Calls that the program wrote inside one another are finite; only generated ones need to wait.
    if (!places.has(form) || expanding!.length > 100 * MAX_SELF_EXPANSIONS) return late();
  }
  // A function that is written in place is compiled before its first call, which a macro must not be able to notice.
  if (at.inlined && !fromLibrary && !isExpanded(macro, form) && !isSelfContained(macro, at.vm))
    at.unit.giveUpInlining(at.inlined.lambda);
  let expansion: Value;
  try {
    expansion = withOwnRules(macro, expandOnce(macro, form), at);
  } catch (thrown) {
    // If each of many nested units tried again, a runaway recursion would take exponential time.
    if (thrown instanceof Interrupted || (isTooDeep(thrown) && at.vm.unitsUnderWay > 1)) throw thrown;
    // The error belongs to the moment when the call is reached, if it ever is.
    return late(thrown);
  }
  return resolve(expansion, { ...at, expanding, libraryMacro: fromLibrary ? lambda.name : undefined });
}
