/** What is compiled at one time: a function's body, a top-level form, or a form given to `eval`. */
import type { Interpreter } from '../../runtime/interpreter';
import type { Pair, Sym } from '../../values/values';
import type { EntryPoints, Lambda } from '../code/lambda';
import type { Run, Spot } from '../code/site';
import type { Node } from './node';
import { Scope } from './scope';

/** Thrown to start on a unit again, when something that was taken for granted turns out to be wrong. */
export class Restart {}

/** The whole compiler, for the functions and forms that a unit leaves to be compiled later. */
export interface Later {
  compileFunction(lambda: Lambda): EntryPoints;
  compileForm(form: Pair, spot: Spot): Run;
  resolveOnly(lambda: Lambda): Node;
}

export class Unit {
  /** The globals that the unit assigns, and the locals that it adds. Outlives a restart. */
  readonly rebound: Set<Sym>;
  /** The `lambda` expressions that have been found unfit to be written in place. Outlives a restart. */
  readonly notInlined: Set<Pair | null>;
  /** The names whose present global value has shaped the code. */
  readonly reliedOn = new Set<Sym>();
  /** The names that functions written in place assign, each with such a function. */
  readonly reboundInline = new Map<Sym, Lambda>();
  private scopes = 0;

  constructor(
    readonly vm: Interpreter,
    readonly later: Later,
    earlier?: Unit,
  ) {
    this.rebound = earlier?.rebound ?? new Set();
    this.notInlined = earlier?.notInlined ?? new Set();
  }

  newScope(parent: Scope | null): Scope {
    return new Scope(parent, this, ++this.scopes);
  }

  noteRebinding(symbol: Sym, inlined: Lambda | undefined): void {
    if (inlined) return void this.reboundInline.set(symbol, inlined);
    this.rebound.add(symbol);
    if (this.reliedOn.has(symbol)) throw new Restart();
  }

  /** A `Lambda` is made afresh at a restart, but its parameters and forms are the same list. */
  giveUpInlining(lambda: Lambda): never {
    this.notInlined.add(lambda.form.cdr);
    throw new Restart();
  }
}
