/**
 * A spot where code is compiled at run time, in the scope that the spot has: for `eval`, for a callee that turns out
 * to be a macro, and, with no scope, for the top level.
 */
import { Fault } from '../../os/fault';
import { ProgramFault } from '../../runtime/errors';
import type { Here } from '../../runtime/parameter-types';
import { type Place, places } from '../../syntax/place';
import { excerpt } from '../../syntax/printer';
import { QUOTE } from '../../syntax/shorthand';
import { isEqual } from '../../values/lists';
import { isPlainFunction, Macro, Pair, Procedure, Special, Sym, type Value } from '../../values/values';
import { expand, withOwnRules } from '../resolve/macros';
import type { Frame } from '../tree/scope';
import { assignIn, bindIn, lookUpIn } from './frames';
import { Surroundings } from './lambda';
import { Return, TailCall } from './support';

export type Run = (frame: Frame | null) => Value;

export interface Spot extends Surroundings {
  /** Whether the code here can carry out a `return`, and a `tailcall`. */
  readonly returns?: boolean;
  readonly tailCalls?: boolean;
  /** The form here runs once, so nothing about it is worth keeping. */
  readonly runsOnce?: boolean;
}

export class Site {
  private epoch = -1;
  private compiled: WeakMap<Pair, Run> | undefined = undefined;
  private lastSyntax: Value = null;
  private lastExpansion: Value = null;

  constructor(
    readonly spot: Spot,
    private readonly compile: (form: Pair, spot: Spot) => Run,
  ) {}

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
    // What `apply` usually builds needs no compiling, and nor does a plain call that a program has put together.
    const callee = this.plainCallee(form, frame);
    const args = callee && constantArguments(form);
    if (args) return callee.code.run(callee, ...args);
    if (this.epoch !== globals.epoch) this.compiled = new WeakMap();
    this.epoch = globals.epoch;
    let run = this.compiled!.get(form);
    if (!run) this.compiled!.set(form, (run = this.compile(form, this.spot)));
    return run(frame);
  }

  /** A form that was read is compiled all the same, since errors and traces need its place. */
  private plainCallee(form: Pair, frame: Frame | null): Procedure | undefined {
    const { globals, scope } = this.spot;
    const head = form.car;
    const isName = head instanceof Sym && !places.has(form);
    const local = isName ? lookUpIn(scope, frame, head) : head;
    const value = local === undefined ? globals.cell(head as Sym).value : local;
    return isPlainFunction(value) && !(isName && value.code.intrinsic) ? value : undefined;
  }

  /** Runs a call whose head has turned out not to be a function, or to be one that must see the scope. */
  applySyntax(head: Value, form: Pair, frame: Frame | null): Value {
    if (!(head instanceof Macro || head instanceof Special || head instanceof Procedure)) {
      const named = form.car instanceof Sym ? `${form.car.name} is not a function: it is ${excerpt(head)}` : undefined;
      throw new ProgramFault(named ?? `${excerpt(head)} is not a function`);
    }
    if (head !== this.lastSyntax) {
      const expansion =
        head instanceof Macro ? withOwnRules(head, expand(head, form), this.spot) : new Pair(head, form.cdr);
      // A local macro is a new closure each time, but seldom a new expansion.
      if (!isEqual(expansion, this.lastExpansion)) this.lastExpansion = expansion;
      this.lastSyntax = head;
    }
    return this.evaluate(this.lastExpansion, frame);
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
