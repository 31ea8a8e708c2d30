/**
 * Lexical scopes. A variable is a JavaScript local unless something compiled later can see it: a `lambda`, which is
 * compiled at its first call, or `eval`. Then its scope, with all those around it, lives in frames: plain objects
 * chained by `up`.
 */
import type { Sym, Value } from '../values/values';
import type { StaticType } from './node';
import type { Demand } from './optimizations/partial-results';

export interface Variable {
  /** Its name as a JavaScript local, and as a property of a frame. */
  readonly js: string;
  /** Made by `extend`, so undefined until that runs. */
  readonly optional: boolean;
  assigned: boolean;
  /** Known to hold a macro or special form, so calls through it are compiled when they run. */
  holdsSyntax: boolean;
  type?: StaticType;
  /** How often it is read. */
  uses: number;
  demand?: Demand;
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

  /** `owner` is the unit that creates the scope at run time. */
  constructor(
    readonly parent: Scope | null,
    readonly owner: object,
  ) {
    this.depth = parent ? parent.depth + 1 : 1;
  }

  /** The JavaScript variable for its frame. */
  get js(): string {
    return `frame${this.depth}`;
  }

  /** A repeated name shadows the earlier one. */
  declare(symbol: Sym, optional = false): Variable {
    const base = `${javascriptName(symbol.name)}$${this.depth}`;
    const taken = this.all.some(({ js }) => js === base);
    const js = taken ? `${base}_${this.all.length}` : base;
    const variable: Variable = { js, optional, assigned: optional, holdsSyntax: false, uses: 0 };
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
