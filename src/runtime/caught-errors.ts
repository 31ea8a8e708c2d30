/** What `try` has caught of late, so that an error which is raised again keeps its first place and calls. */
import type { Place } from '../syntax/place';
import { intern, type Value } from '../values/values';
import { diagnose } from './diagnose';
import { Raised } from './errors';
import { Interpreter } from './interpreter';

/** A handler may catch others while it cleans up. */
const MOST_KEPT = 8;

type Problem = [kind: Value, detail: Value];

export class CaughtErrors {
  private readonly recent: [Problem, Error][] = [];

  constructor(private readonly vm: Interpreter) {}

  /** Gives the arguments of the handler. */
  note(error: Error): Problem {
    const last = this.recent.at(-1);
    if (last?.[1] === error) return last[0];
    const problem: Problem =
      error instanceof Raised ? [error.kind, error.detail] : [intern('error'), diagnose(this.vm, error).message];
    if (this.recent.push([problem, error]) > MOST_KEPT) this.recent.shift();
    return problem;
  }

  /** The earlier error that this one repeats, or else this one. A `raise` that runs a second time repeats nothing. */
  firstOf(raised: Raised): Error {
    const [, earlier] =
      this.recent.findLast(([[kind, detail]]) => kind === raised.kind && detail === raised.detail) ?? [];
    if (!earlier || raised.status !== undefined) return raised;
    // A runaway recursion comes here half a million times.
    return !this.vm.stack.isDeep() && this.originOf(earlier) === this.originOf(raised) ? raised : earlier;
  }

  private originOf(error: Error): Place | undefined {
    return this.vm.codeMap.activations(error)[0]?.mark?.place;
  }
}
