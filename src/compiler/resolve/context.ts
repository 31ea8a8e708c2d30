/** What is known of the spot that resolving has reached. */
import { ProgramFault } from '../../runtime/errors';
import type { Macro, Pair } from '../../values/values';
import type { Surroundings } from '../code/lambda';
import { Where } from '../tree/node';
import type { Unit } from '../tree/unit';

export interface Context extends Where {
  readonly unit: Unit;
  readonly inDynamicExtent?: boolean;
  /** Outside any scope and loop of a top-level form, where code runs once and can be compiled bit by bit. */
  readonly runsOnce?: boolean;
  /** The macro calls whose expansions produced this form, innermost last. */
  readonly expanding?: readonly { readonly macro: Macro; readonly form: Pair }[];
  /** The library macro that is to be named for the errors of the primitives that it expands into. */
  readonly libraryMacro?: string;
}

/** Has every property, so that the copies which change one keep their shape. V8 is slow to make new ones. */
export function newContext({ vm, globals, scope, place, generation }: Surroundings, unit: Unit): Context {
  return {
    vm,
    globals,
    scope,
    place,
    generation,
    unit,
    body: undefined,
    fn: undefined,
    inlined: undefined,
    inDynamicExtent: false,
    runsOnce: false,
    expanding: undefined,
    libraryMacro: undefined,
  };
}

export function inLibrary({ vm, globals }: Where): boolean {
  return globals === vm.library;
}

/** Each generation is compiled afresh, so an endless recursion of them would take many minutes to fill the stack. */
const MOST_GENERATIONS = 5000;

/** The generation of code that will be compiled later, at this spot. */
export function nextGeneration({ generation = 0, expanding = [] }: Partial<Context>): number {
  if (generation <= MOST_GENERATIONS) return generation + Math.max(1, expanding.length);
  throw new ProgramFault(`macro expansions and evals are nested more than ${MOST_GENERATIONS} deep`);
}
