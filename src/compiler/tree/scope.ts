/**
 * Lexical scopes. A variable is a JavaScript local unless something compiled later can see it: a `lambda`, which is
 * compiled at its first call, or `eval`. Then its scope, with all those around it, lives in frames: plain objects
 * chained by `up`.
 */
import { Holds } from '../../runtime/traits';
import type { Sym, Value } from '../../values/values';

export interface Variable {
  readonly scope: Scope;
  /** Its name as a JavaScript local, and as a property of a frame. */
  readonly js: string;
  /** Made by `extend`, so undefined until that runs. */
  readonly optional: boolean;
  assigned: boolean;
  /** What the code so far is seen to give it: only functions that it makes, a macro or special form, or anything else. */
  given: 'closure' | 'syntax' | 'other' | undefined;
  /** Only a library macro can name it, and that has made sure that it is a function. */
  isFunction: boolean;
  /** It has been given something that is worked out from the current record, or that may be. */
  isFromRecord: boolean;
  holds: Holds;
}

/** Besides these, a frame has a property for each variable. */
export interface Frame {
  readonly up: Frame | null;
  /** Variables added at run time under names that the compiler did not know. */
  extra?: Map<Sym, Value | undefined>;
  /** While in a `dynamic_extent`: the bindings that `extend` has replaced. */
  undo?: [Sym, Value | undefined][];
}

export function slotsOf(frame: Frame): Record<string, Value | undefined> {
  return frame as unknown as Record<string, Value | undefined>;
}

export function javascriptName(name: string): string {
  return /^[A-Za-z_]\w{0,40}$/.test(name) ? name : 'op';
}

export class Scope {
  readonly variables = new Map<Sym, Variable>();
  /** In order of declaration, shadowed ones included. */
  readonly all: Variable[] = [];
  readonly depth: number;
  framed = false;
  /** Whether its frames may have `extra` variables. */
  extensible = false;
  /** It only holds a library macro's temporary, so `extend` passes through it to the program's own scope. */
  hidden = false;

  /** `owner` is the unit that creates the scope at run time, and `id` tells it from that unit's other scopes. */
  constructor(
    readonly parent: Scope | null,
    readonly owner: object,
    readonly id: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 1;
  }

  /** A repeated name shadows the earlier one. */
  declare(symbol: Sym, optional = false): Variable {
    const base = `${javascriptName(symbol.name)}$${this.id}`;
    const taken = this.all.some(({ js }) => js === base);
    const js = taken ? `${base}_${this.all.length}` : base;
    const variable: Variable = {
      scope: this,
      js,
      optional,
      assigned: optional,
      given: undefined,
      isFunction: false,
      isFromRecord: false,
      holds: Holds.Value,
    };
    this.variables.set(symbol, variable);
    this.all.push(variable);
    return variable;
  }
}

/** From the innermost outward. */
export function chainOf(innermost: Scope | null): Scope[] {
  const chain: Scope[] = [];
  for (let scope = innermost; scope; scope = scope.parent) chain.push(scope);
  return chain;
}

/** The scope that `extend` adds to. */
export function ownScope(innermost: Scope | null): Scope | null {
  return chainOf(innermost).find(({ hidden }) => !hidden) ?? null;
}

export function localNames(innermost: Scope | null): string[] {
  return chainOf(innermost).flatMap(({ variables }) => [...variables.keys()].map(({ name }) => name));
}

export function findVariable(innermost: Scope | null, symbol: Sym): Variable | undefined {
  for (let scope = innermost; scope; scope = scope.parent) {
    const variable = scope.variables.get(symbol);
    if (variable) return variable;
  }
  return undefined;
}
