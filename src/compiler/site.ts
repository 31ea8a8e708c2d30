/**
 * A spot where code is compiled at run time, in the scope that the spot has: for `eval`, for a callee that turns out
 * to be a macro, and, with no scope, for the top level.
 */
import { Fault } from '../os/fault';
import { ProgramFault } from '../runtime/errors';
import type { Globals } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import type { Here } from '../runtime/parameter-types';
import type { Place } from '../syntax/place';
import { excerpt } from '../syntax/printer';
import { QUOTE } from '../syntax/reader';
import { isEqual } from '../values/lists';
import { Macro, Pair, Procedure, Special, Sym, type Value } from '../values/values';
import { analyze, analyzeUnit } from './analyze';
import { Body, type Context, nextGeneration } from './context';
import { Emitter } from './emitter';
import { assignIn, bindIn, lookUpIn } from './frames';
import type { Lambda } from './lambda';
import { assemble, type Assembly, type Factory, link } from './link';
import { expand } from './macros';
import type { Frame, Scope } from './scope';
import { Return, TailCall } from './support';

type Run = (frame: Frame | null) => Value;

const SHAPES_KEPT = 200;

export interface Spot {
  readonly vm: Interpreter;
  readonly globals: Globals;
  readonly scope: Scope | null;
  readonly place: Place | undefined;
  readonly generation?: number;
  /** Whether the code here can carry out a `return`, and a `tailcall`. */
  readonly returns?: boolean;
  readonly tailCalls?: boolean;
  /** The form here runs once, so nothing about it is worth keeping. */
  readonly runsOnce?: boolean;
  /** The function to compile again if a macro turns up here, because its scopes have no frames of their own. */
  readonly unprepared?: Lambda;
}

export class Site {
  private epoch = -1;
  private compiled = new WeakMap<Pair, Run>();
  /** By their text, so that forms that differ only in their constants are not given to V8 again. */
  private readonly shapes = new Map<string, Factory<Run>>();
  private lastSyntax: Value = null;
  private lastExpansion: Value = null;

  constructor(readonly spot: Spot) {}

  static at(context: Context, more: Partial<Spot>): Site {
    const { unit, scope, place } = context;
    return new Site({ vm: unit.vm, globals: unit.globals, scope, place, generation: nextGeneration(context), ...more });
  }

  here(frame: Frame | null): Here {
    return new Visit(this, frame);
  }

  evaluate(form: Value, frame: Frame | null): Value {
    const { globals, scope } = this.spot;
    if (form instanceof Sym) {
      const local = lookUpIn(scope, frame, form);
      return local === undefined ? globals.cell(form).get() : local;
    }
    if (!(form instanceof Pair)) return form;
    // What `apply` usually builds needs no compiling.
    const args = form.car instanceof Procedure && constantArguments(form);
    if (args) return (form.car as Procedure).code.run(form.car as Procedure, ...args);
    if (this.epoch !== globals.epoch) this.compiled = new WeakMap();
    this.epoch = globals.epoch;
    let run = this.compiled.get(form);
    if (!run) this.compiled.set(form, (run = this.compile(form)));
    return run(frame);
  }

  /** Runs a call whose head has turned out not to be a function. */
  applySyntax(head: Value, form: Pair, frame: Frame | null): Value {
    if (!(head instanceof Macro || head instanceof Special)) {
      const named = form.car instanceof Sym ? `${form.car.name} is not a function: it is ${excerpt(head)}` : undefined;
      throw new ProgramFault(named ?? `${excerpt(head)} is not a function`);
    }
    const { unprepared } = this.spot;
    if (unprepared && !unprepared.expectsMacros) {
      unprepared.expectsMacros = true;
      unprepared.discardCode();
    }
    if (head !== this.lastSyntax) {
      const expansion = head instanceof Macro ? expand(head, form) : new Pair(head, form.cdr);
      // A local macro is a new closure each time, but seldom a new expansion.
      if (!isEqual(expansion, this.lastExpansion)) this.lastExpansion = expansion;
      this.lastSyntax = head;
    }
    return this.evaluate(this.lastExpansion, frame);
  }

  /** `whole` asks for all of the form at once, to be shown rather than run. */
  translate(form: Value, whole = false): { assembly: Assembly; inner: readonly Lambda[] } {
    const { vm, globals, scope, place, returns, tailCalls, runsOnce, generation } = this.spot;
    const boundary = new Body('boundary', undefined);
    const { context, node } = analyzeUnit(vm, globals, undefined, (unit) => {
      const exits = { fn: returns ? boundary : undefined, body: tailCalls ? boundary : undefined };
      const inside: Context = { unit, scope, place, generation, ...exits, runsOnce: runsOnce && !whole };
      return { context: inside, node: analyze(form, inside) };
    });
    const out = new Emitter(context.unit, !runsOnce);
    out.leavable(boundary, 'form', { to: 'return' }, () => out.emit(node, { to: 'return' }));
    const shape = { opening: ['return function (env) {'], closing: [], outer: { scope, frame: 'env' } };
    return { assembly: assemble(out, shape), inner: context.unit.lambdas };
  }

  private compile(form: Pair): Run {
    const { vm, globals } = this.spot;
    const { assembly } = this.translate(form);
    const key = `${assembly.marks.map((mark) => (mark ? `${mark.place?.offset}${mark.builtin}` : '')).join()}${assembly.text}`;
    let factory = this.shapes.get(key);
    if (!factory) {
      if (this.shapes.size >= SHAPES_KEPT) this.shapes.clear();
      factory = link<Run>(vm, assembly, { name: undefined, owner: globals === vm.library ? 'library' : 'program' });
      this.shapes.set(key, factory);
    }
    return factory(assembly.constants);
  }
}

/** Where a built-in evaluates forms when it has no lexical scope to use. */
export class GlobalSite extends Site {
  constructor(vm: Interpreter) {
    super({ vm, globals: vm.globals, scope: null, place: undefined });
  }
}

/** The values of a call's arguments, if each is a constant. */
function constantArguments(form: Pair): Value[] | undefined {
  const args: Value[] = [];
  for (let rest = form.cdr; rest !== null; rest = rest.cdr) {
    const arg = rest.car;
    if (!(arg instanceof Pair || arg instanceof Sym)) args.push(arg);
    else if (arg instanceof Pair && arg.car === QUOTE && arg.cdr?.cdr === null) args.push(arg.cdr.car);
    else return undefined;
  }
  return args;
}

/** A site with the frame that it has this time. */
class Visit implements Here {
  constructor(
    private readonly site: Site,
    private readonly frame: Frame | null,
  ) {}

  get place(): Place | undefined {
    return this.site.spot.place;
  }

  get(symbol: Sym): Value | undefined {
    const local = lookUpIn(this.site.spot.scope, this.frame, symbol);
    return local === undefined ? this.site.spot.globals.cell(symbol).value : local;
  }

  set(symbol: Sym, value: Value): void {
    if (!assignIn(this.site.spot.scope, this.frame, symbol, value)) this.site.spot.globals.cell(symbol).set(value);
  }

  extend(symbol: Sym, value: Value): void {
    const { globals } = this.site.spot;
    let { scope } = this.site.spot;
    let { frame } = this;
    for (; scope?.hidden; scope = scope.parent) frame = frame!.up;
    if (!scope) throw new Fault(NO_SCOPE);
    if (!scope.variables.has(symbol)) globals.cell(symbol).distrust();
    bindIn(scope, frame!, symbol, value);
  }

  evaluate(form: Value): Value {
    return this.site.evaluate(form, this.frame);
  }

  leaves(result: unknown): boolean {
    return result instanceof Return || result instanceof TailCall;
  }
}

export const NO_SCOPE = 'there is no local scope here; use it inside a function, a let or a for';
