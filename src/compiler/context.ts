/** What analysis knows: about the unit as a whole, and about the spot that it has reached. */
import type { Mark } from '../runtime/code-map';
import { ProgramFault } from '../runtime/errors';
import type { Globals } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import type { Place } from '../syntax/place';
import type { Macro, Pair, Sym } from '../values/values';
import type { Lambda } from './lambda';
import { type Node, Target } from './node';
import { Observation, type Observer } from './observer';
import { localNames, type Scope } from './scope';

/** Thrown to analyse a unit again, when it turns out to rebind a name whose meaning was already used. */
export class Restart {}

/** What is compiled at one time: a function's body, a top-level form, or a form given to `eval`. */
export class Unit {
  /** The globals that the unit assigns, and the locals that it adds, with what they are given. Outlives a restart. */
  readonly rebound: Map<Sym, 'function' | 'other'>;
  /** The names whose present global value has shaped the code. */
  readonly reliedOn = new Set<Sym>();
  readonly lambdas: Lambda[] = [];
  readonly observer: Observer | undefined;
  /** Counts the calls that might run any code. Comparing two readings tells whether a form has one. */
  unknownCalls = 0;
  globalAssignments = 0;
  /** Counts what might look at a global other than by a plain reference. */
  revealingCalls = 0;
  /** Each mention of a name that may mean a global. */
  readonly globalUses: { readonly symbol: Sym; readonly assigns: boolean }[] = [];

  /** `lambda` is the function whose body this is. */
  constructor(
    readonly vm: Interpreter,
    readonly globals: Globals,
    readonly lambda: Lambda | undefined,
    earlier: Unit | undefined,
  ) {
    this.observer = vm.state(Observation).observer;
    this.rebound = earlier?.rebound ?? new Map();
  }

  get isLibrary(): boolean {
    return this.globals === this.vm.library;
  }

  noteRebinding(symbol: Sym, value: Node): void {
    const kind = value.yields === 'function' && this.rebound.get(symbol) !== 'other' ? 'function' : 'other';
    this.rebound.set(symbol, kind);
    if (this.reliedOn.has(symbol)) throw new Restart();
  }
}

/** A `lambda` or `let`, which `tailcall` can leave or enter again. */
export class Body extends Target {
  reentered = false;
  /** A tail call to another function is made somewhere inside. */
  bounces = false;
  /** Set when it is written: its loop, and the variables that take the next arguments. */
  loopLabel = '';
  nextArguments: string[] = [];

  /** A `boundary` is the edge of code compiled at run time: what leaves it is handed to the code that ran it. */
  constructor(
    readonly kind: 'lambda' | 'inlined' | 'let' | 'boundary',
    readonly outer: Body | undefined,
    readonly required = 0,
    readonly variadic = false,
  ) {
    super();
  }
}

export class Loop extends Target {
  /** One turn, which `continue` leaves. */
  readonly turn = new Target();
}

export interface Context {
  readonly unit: Unit;
  readonly scope: Scope | null;
  /** The innermost form of the program's own text. */
  readonly place: Place | undefined;
  readonly loop?: Loop;
  readonly catcher?: Target;
  /** What `tailcall` leaves, and what `return` leaves. */
  readonly body?: Body;
  readonly fn?: Body;
  readonly inDynamicExtent?: boolean;
  /** Outside any scope and loop of a top-level form, where code runs once and can be compiled bit by bit. */
  readonly runsOnce?: boolean;
  /** How many expansions and compilations, each of code that the one before produced, led to this unit. */
  readonly generation?: number;
  /** The macro calls whose expansions produced this form, innermost last. */
  readonly expanding?: readonly { readonly macro: Macro; readonly form: Pair }[];
  /** The library macro that is to be named for the errors of the primitives that it expands into. */
  readonly libraryMacro?: string;
}

/** Each generation is compiled afresh, so an endless recursion of them would take many minutes to fill the stack. */
const MOST_GENERATIONS = 5000;

/** The generation of code that will be compiled later, at this spot. */
export function nextGeneration({ generation = 0, expanding = [] }: Context): number {
  if (generation <= MOST_GENERATIONS) return generation + Math.max(1, expanding.length);
  throw new ProgramFault(`macro expansions and evals are nested more than ${MOST_GENERATIONS} deep`);
}

export function markOf(context: Context, builtin?: string): Mark {
  return { place: context.place, builtin };
}

/** For a line that may find a name unbound. */
export function markWithLocals({ place, scope }: Context): Mark {
  return { place, locals: () => localNames(scope) };
}
