/**
 * The compiler from end to end. A unit is a function's body, a top-level form, or a form given to `eval`.
 *
 *     resolve    expands macros and decides what each name means, which gives a tree of nodes
 *     optimize   changes the tree for speed; MUNGER_OPTIMIZE=0 leaves these passes out
 *     prepare    readies it for what happens at run time: closures, `eval`, failures, and globals that change
 *     emit       writes JavaScript
 *     link       gives that to V8
 */
import type { Builtin } from '../runtime/declare';
import { TooDeep } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { isModern, type Place } from '../syntax/place';
import { type Code, type Pair, Procedure, type Value } from '../values/values';
import { Intrinsic } from './code/intrinsic';
import type { EntryPoints, Lambda } from './code/lambda';
import { type Run, Site, type Spot } from './code/site';
import { emitEntry, emitForm, emitFunction } from './emit/emit';
import { type Assembly, link, linkShape } from './link';
import { asDefinition } from './optimize/definitions';
import { Inliner } from './optimize/inline';
import { markRegions } from './optimize/regions';
import { simplifyTests } from './optimize/tests';
import { dropUnusedValues } from './optimize/unused';
import { noteFates } from './prepare/fates';
import { prepareFrames } from './prepare/frames';
import { placeGuards } from './prepare/guards';
import { inLibrary, newContext } from './resolve/context';
import { Divisions } from './resolve/divisions';
import { resolve, resolveFunction } from './resolve/resolve';
import { Exit } from './tree/exit';
import type { Node } from './tree/node';
import { isLoop, someNode } from './tree/queries';
import { Restart, Unit } from './tree/unit';

export interface Translation {
  readonly tree: Node;
  readonly assembly: Assembly;
}

function improve(resolved: Node, unit: Unit): Node {
  const { optimizes, interruptible } = unit.vm;
  const inliner = optimizes && someNode(resolved, isLoop) ? new Inliner(unit) : undefined;
  const tree = inliner ? inliner.visit(resolved) : resolved;
  if (inliner) dropUnusedValues(tree);
  if (optimizes) simplifyTests(tree);
  prepareFrames(tree, unit);
  inliner?.confirm();
  const guarded = placeGuards(tree, interruptible);
  const ready = inliner ? markRegions(guarded, unit) : guarded;
  noteFates(ready);
  return ready;
}

/** A macro that calls itself while it is expanded starts one unit within another, far too slowly to fill the stack. */
const MOST_UNITS_UNDER_WAY = 2000;

/** Works on a unit until it needs no restart. */
function inUnit<Result>(vm: Interpreter, work: (unit: Unit) => Result): Result {
  if (vm.unitsUnderWay >= MOST_UNITS_UNDER_WAY) throw new TooDeep();
  for (let unit: Unit | undefined; ;) {
    vm.unitsUnderWay++;
    try {
      return work((unit = new Unit(vm, { compileFunction, compileForm, resolveOnly }, unit)));
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw thrown;
    } finally {
      vm.unitsUnderWay--;
    }
  }
}

function functionTree({ around, parameters, forms }: Lambda, unit: Unit): Node<'scope'> {
  const { names, variadic } = parameters;
  const args = names.map((_, index): Node => ({ kind: 'parameter', at: around, parts: [], index }));
  const exit = new Exit('lambda', undefined, names.length - Number(variadic), variadic);
  return resolveFunction(parameters, forms, args, exit, newContext(around, unit)) as Node<'scope'>;
}

export function translateFunction(lambda: Lambda): Translation {
  const { vm, globals } = lambda.around;
  const { epoch } = globals;
  return inUnit(vm, (unit) => {
    const top = functionTree(lambda, unit);
    const tree = improve(top, unit);
    return { tree, assembly: emitFunction(tree, top, lambda, unit, epoch) };
  });
}

/** `finish` gets the tree, and what writes its JavaScript. */
function withFormTree<Result>(
  form: Value,
  spot: Spot,
  runsOnce: boolean,
  finish: (tree: Node, emit: () => Assembly) => Result,
): Result {
  const { vm, globals, returns, tailCalls } = spot;
  const { epoch } = globals;
  return inUnit(vm, (unit) => {
    const boundary = new Exit('boundary', undefined);
    const [fn, body] = [returns ? boundary : undefined, tailCalls ? boundary : undefined];
    const resolved = resolve(form, { ...newContext(spot, unit), fn, body, runsOnce });
    if (isModern(spot)) Divisions.ofTopLevel(spot).check(resolved);
    const tree = improve(resolved, unit);
    return finish(tree, () => emitForm(tree, boundary, spot, unit, epoch));
  });
}

/** All of a top-level form at once, to be shown rather than run. */
export function translateForm(form: Value, spot: Spot): Translation {
  return withFormTree(form, spot, false, (tree, emit) => ({ tree, assembly: emit() }));
}

type Resolvable = Lambda | { readonly form: Value; readonly around: Spot };

function treeOf(code: Resolvable, unit: Unit): Node {
  return 'parameters' in code ? functionTree(code, unit) : resolve(code.form, newContext(code.around, unit));
}

/** The first stage alone, for the analyses. */
export function resolveOnly(code: Resolvable): Node {
  return inUnit(code.around.vm, (unit) => treeOf(code, unit));
}

/** The tree that JavaScript would be written from. */
export function finishedTree(code: Resolvable): Node {
  return inUnit(code.around.vm, (unit) => improve(treeOf(code, unit), unit));
}

export function compileFunction(lambda: Lambda): EntryPoints {
  const { assembly } = translateFunction(lambda);
  return link(lambda.around.vm, assembly, { name: lambda.name, owner: lambda.owner });
}

export function compileForm(form: Pair, spot: Spot): Run {
  const { vm, runsOnce = false } = spot;
  const code = withFormTree(
    form,
    spot,
    runsOnce,
    (tree, emit) => (runsOnce && vm.optimizes && asDefinition(tree)) || emit(),
  );
  if (typeof code === 'function') return code;
  const routine = { name: undefined, owner: inLibrary(spot) ? 'library' : 'program' } as const;
  return runsOnce ? link(vm, code, routine) : linkShape(vm, code, routine, spot);
}

export function topLevel(vm: Interpreter, place: Place | undefined, globals = vm.globals): Site {
  return new Site({ vm, globals, scope: null, place, runsOnce: true }, compileForm);
}

/** Where a built-in evaluates forms when it has no lexical scope to use. */
export class GlobalSite extends Site {
  constructor(vm: Interpreter) {
    super({ vm, globals: vm.globals, scope: null, place: undefined }, compileForm);
  }
}

export function builtinFunction(vm: Interpreter, declaration: Builtin): Procedure {
  const compile = (intrinsic: Intrinsic): Code['run'] =>
    link(vm, emitEntry(intrinsic, vm.state(GlobalSite).here(null)), { name: intrinsic.name, owner: 'public' });
  return new Procedure(new Intrinsic(declaration, compile), null);
}
