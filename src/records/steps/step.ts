/** What may follow the code of a one-liner: grouping, sorting, or stopping early. A step is more forms in the loop. */
import { builtinFunction } from '../../compiler/pipeline';
import type { Builtin, Traits } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { Effect } from '../../runtime/traits';
import { type Place, places } from '../../syntax/place';
import { list } from '../../values/lists';
import { intern, type Pair, type Value } from '../../values/values';
import type { ShareOutput } from '../parallel/job';

export interface Step {
  /** A form that runs before anything else is done with a record. */
  readonly prelude?: Value;
  /** The form for a record that has come this far. `write` is the one that would have written it. */
  turn(write: Value): Value;
  /** Before the loop, and after it. With `-i`, that is for each file. */
  begin?(): void;
  finish?(): void;
  /** How it takes in the work of other cores, unless that is only output. */
  readonly gathering?: Gathering;
  readonly output?: ShareOutput;
}

export interface Gathering<Part = unknown> {
  /** In a worker: before a share, and after it. */
  begin(): void;
  end(): Part;
  /** In the parent. False, with nothing done, leaves the share to it. */
  merge(part: Part): boolean;
}

/** A form that the user has written, with its place. */
export interface Written {
  readonly form: Value;
  readonly place: Place;
}

/** For the built-ins that keep the state of a step. */
export const OF_STEP: Traits = { effects: Effect.State, suitsWorkers: true };

/** Makes forms whose heads no program can rebind. */
export class Forms {
  constructor(private readonly vm: Interpreter) {}

  of(name: string, ...args: Value[]): Value {
    return list(this.vm.library.cell(intern(name)).get(), ...args);
  }

  call(builtin: Builtin, ...args: Value[]): Value {
    return list(builtinFunction(this.vm, builtin), ...args);
  }

  /** A call whose errors are at the place of its argument. */
  around(builtin: Builtin, { form, place }: Written): Value {
    const call = this.call(builtin, form) as Pair;
    places.set(call, place);
    return call;
  }
}
