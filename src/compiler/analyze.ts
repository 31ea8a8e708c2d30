/**
 * From forms to nodes: decides what the head of each form means, and expands macros. A faulty form becomes a node that
 * fails when it is reached, so a program runs up to its first error, as it would in an interpreter.
 */
import { diagnose } from '../runtime/diagnosis';
import { Interrupted, wrongCountMessage } from '../runtime/errors';
import { type Globals, Reliance } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import { places } from '../syntax/place';
import { toArray } from '../values/lists';
import { intern, type List, Macro, Pair, Procedure, Sym, type Value } from '../values/values';
import { builtinCall, Intrinsic } from './builtin-call';
import { checkedCall, directCall, lateExpansion } from './calls';
import { type Context, markOf, Restart, Unit } from './context';
import { Lambda } from './lambda';
import { expandOnce } from './macros';
import { constant, type Node, sequence } from './node';
import { partialList } from './optimizations/partial-results';
import { findVariable } from './scope';
import { Site } from './site';
import { SpecialForm } from './special-form';
import { reference } from './variables';

/** A macro that has expanded into itself this often may be waiting for a run-time test to stop it. */
const MAX_SELF_EXPANSIONS = 6;

/** Thrown by a special form that is malformed. The form's name is added to the message. */
export class BadForm {
  constructor(readonly cause: string) {}
}

export function analyzeUnit<Result>(
  vm: Interpreter,
  globals: Globals,
  lambda: Lambda | undefined,
  analysis: (unit: Unit) => Result,
): Result {
  for (let unit: Unit | undefined; ;) {
    try {
      return analysis((unit = new Unit(vm, globals, lambda, unit)));
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw thrown;
    }
  }
}

export function failure(message: string, context: Context): Node {
  context.unit.observer?.failure(message, context);
  return { expression: (out) => ({ js: `fail(${out.literal(message).js})`, mark: markOf(context) }) };
}

/** Moves the context to a pair's place, unless that is in a library macro's template. */
function at(pair: Pair, context: Context): Context {
  const place = places.get(pair);
  return place && (!place.source.library || context.unit.isLibrary) ? { ...context, place } : context;
}

export function analyze(form: Value, context: Context): Node {
  if (form instanceof Sym) return reference(form, context);
  return form instanceof Pair ? analyzeCall(form, at(form, context)) : constant(form);
}

/** The first element of a list, which knows the place of a symbol. */
export function analyzeFirst(pair: Pair, context: Context): Node {
  return analyze(pair.car, pair.car instanceof Sym ? at(pair, context) : context);
}

export function analyzeEach(forms: List, context: Context): Node[] {
  const nodes: Node[] = [];
  for (let rest = forms; rest !== null; rest = rest.cdr) nodes.push(analyzeFirst(rest, context));
  return nodes;
}

/** Forms in order. At the top level, each that follows one that might define something waits to be compiled. */
export function analyzeBody(forms: List, context: Context): Node {
  const { unit } = context;
  const effects = (): number => unit.unknownCalls + unit.globalAssignments;
  const before = effects();
  const nodes: Node[] = [];
  for (let rest = forms; rest !== null; rest = rest.cdr) {
    const waits = context.runsOnce && effects() > before && rest.car instanceof Pair;
    nodes.push(waits ? deferred(rest.car, context) : analyzeFirst(rest, context));
  }
  return sequence(nodes);
}

function deferred(form: Value, context: Context): Node {
  const site = Site.at(context, { runsOnce: true });
  context.unit.unknownCalls++;
  return { expression: (out) => ({ js: `${out.constant(site, 'site')}.evaluate(${out.literal(form).js}, null)` }) };
}

/** The original value of a built-in or library name, to put at the head of a form that the compiler builds. */
export function original(name: string, context: Context): Value {
  return context.unit.vm.library.cell(intern(name)).get();
}

/** The global that a form's head names, if the compiler may use its present value. */
function reliableHead(form: Pair, { unit, scope }: Context): { value: Value | undefined; sealed: boolean } | undefined {
  const head = form.car;
  if (!(head instanceof Sym)) return head instanceof Pair ? undefined : { value: head, sealed: true };
  if (!unit.isLibrary && places.get(form)?.source.library) {
    const { value } = unit.vm.library.cell(head);
    if (value !== undefined) return { value, sealed: true };
  }
  if (findVariable(scope, head) || unit.rebound.has(head)) return undefined;
  const cell = unit.globals.cell(head);
  return cell.reliable ? { value: cell.value, sealed: unit.isLibrary } : undefined;
}

function relyOnHead(form: Pair, { unit }: Context, reliance: Reliance): void {
  unit.globals.cell(form.car as Sym).rely(reliance);
  unit.reliedOn.add(form.car as Sym);
}

/** A form's head, if it is `wanted` and can be relied on to stay so for as long as this code is used. */
export function knownHead(form: Pair, context: Context, wanted: (head: Value) => boolean): Value | undefined {
  const head = reliableHead(form, context);
  if (head?.value === undefined || !wanted(head.value)) return undefined;
  if (!head.sealed) relyOnHead(form, context, Reliance.Value);
  return head.value;
}

function analyzeCall(form: Pair, context: Context): Node {
  if (context.unit.observer?.call(form, context) === false) return constant(null);
  const partial = partialList(form, context);
  if (partial) return partial;
  const known = reliableHead(form, context);
  const head = known?.value;
  if (head instanceof Procedure && !(head.code instanceof Intrinsic)) {
    // The library's functions are relied on just as built-ins are.
    const isOriginal = known!.sealed || head === context.unit.vm.library.cell(form.car as Sym).value;
    if (isOriginal && !known!.sealed) relyOnHead(form, context, Reliance.Value);
    if (isOriginal) return directCall(head, form, context);
    relyOnHead(form, context, Reliance.Function);
    return directCall(context.unit.globals.cell(form.car as Sym), form, context);
  }
  if (!(head instanceof Procedure || head instanceof Macro || head instanceof SpecialForm))
    return checkedCall(form, context);
  if (!known!.sealed) relyOnHead(form, context, Reliance.Value);
  if (head instanceof Macro) return analyzeMacroCall(head, form, context);
  const { name, required, most } = head instanceof SpecialForm ? head.signature : (head.code as Intrinsic).signature;
  const count = toArray(form.cdr).length;
  if (count < required || count > most) return failure(wrongCountMessage(name, required, most, count), context);
  if (head instanceof Procedure) return builtinCall(head.code as Intrinsic, form, context);
  try {
    return head.analyze(form.cdr, context, form);
  } catch (thrown) {
    if (thrown instanceof BadForm) return failure(`${name}: ${thrown.cause}`, context);
    throw thrown;
  }
}

function analyzeMacroCall(macro: Macro, form: Pair, context: Context): Node {
  const lambda = macro.expander.code;
  const fromLibrary = lambda instanceof Lambda && lambda.around.globals === context.unit.vm.library;
  // A call that turns up in its own expansion would do so for ever.
  if (context.expanding?.some((each) => each.form === form)) return lateExpansion(macro, form, context);
  const expanding = fromLibrary ? context.expanding : [...(context.expanding ?? []), { macro, form }];
  if (!fromLibrary && expanding!.filter((each) => each.macro === macro).length > MAX_SELF_EXPANSIONS) {
    // Calls that the program wrote inside one another are finite; only generated ones need to wait.
    if (!places.has(form) || expanding!.length > 100 * MAX_SELF_EXPANSIONS) return lateExpansion(macro, form, context);
  }
  let expansion: Value;
  try {
    expansion = expandOnce(macro, form);
  } catch (thrown) {
    if (thrown instanceof Interrupted) throw thrown;
    context.unit.observer?.failure(diagnose(context.unit.vm, thrown).message, context);
    // The error belongs to the moment when the call is reached, if it ever is.
    return lateExpansion(macro, form, context);
  }
  return analyze(expansion, { ...context, expanding, libraryMacro: fromLibrary ? lambda.name : undefined });
}
