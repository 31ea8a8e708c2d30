/**
 * Maps JavaScript stack traces back to Munger. Compiled code does no bookkeeping for errors: each routine has a script
 * name and one operation per line, and the trace that V8 captures anyway says which operations were under way.
 */
import type { Place } from '../syntax/place';
import { Fate, fateOfFrame } from './fate';

/** What a line of compiled code does. */
export interface Mark {
  readonly place: Place | undefined;
  /** The built-in that it runs. */
  readonly builtin?: string;
  /** What becomes of the value of the code that it runs. Unless this says otherwise, it is used. */
  readonly fate?: Fate;
  /** The names in scope, of which an unbound one may be a misspelling. */
  readonly locals?: () => string[];
  /** Set if the line is part of a function that was written in place of its call. */
  readonly inlined?: Inlined;
}

export interface Inlined extends Routine {
  readonly call: Mark;
}

export interface Routine {
  /** The function's name; undefined for a top-level or evaluated form. */
  readonly name: string | undefined;
  /** A public function of the library, a private one, or the program's own code. */
  readonly owner: 'public' | 'library' | 'program';
}

export interface MarkedRoutine extends Routine {
  readonly marks: readonly (Mark | undefined)[];
}

export interface Activation {
  readonly routine: Routine;
  readonly mark: Mark | undefined;
}

const SCRIPT_PREFIX = 'munger-code-';
/** Forms that are not functions finish, and `eval` can make any number of them, so only the newest are kept. */
const FORMS_KEPT = 20_000;

const USUAL_DEPTH = 12;

function callsUnderWay(most: number): NodeJS.CallSite[] {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Error.stackTraceLimit = most;
  Error.prepareStackTrace = (_, calls) => calls;
  try {
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}

export class CodeMap {
  private readonly routines = new Map<number, MarkedRoutine>();
  private readonly forms: number[] = [];
  private count = 0;
  private formCount = 0;

  /** Returns the script name to compile the routine under. */
  add(routine: MarkedRoutine): string {
    this.routines.set(++this.count, routine);
    if (routine.name === undefined && !routine.marks.some((mark) => mark?.place)) {
      const slot = this.formCount++ % FORMS_KEPT;
      this.routines.delete(this.forms[slot]);
      this.forms[slot] = this.count;
    }
    return SCRIPT_PREFIX + this.count;
  }

  /** What will become of the value of the built-in that is running, once it has left the functions that return it. */
  fateOfResult(): Fate {
    for (let most = USUAL_DEPTH; ; most *= USUAL_DEPTH) {
      const calls = callsUnderWay(most);
      let tested = Fate.Dropped;
      for (const call of calls) {
        const fate = this.fateAt(call);
        if (!(fate & Fate.Returned)) return fate | tested;
        tested |= fate & Fate.Tested;
      }
      if (calls.length < most) return Fate.Used;
    }
  }

  private fateAt(call: NodeJS.CallSite): Fate {
    const script = call.getFileName();
    if (!script?.startsWith(SCRIPT_PREFIX)) return fateOfFrame(call.getFunctionName());
    const routine = this.routines.get(Number(script.slice(SCRIPT_PREFIX.length)));
    const mark = routine?.marks[call.getLineNumber()! - 1];
    // A line with no mark only hands a call on, as a trampoline does.
    return routine && !mark ? Fate.Returned : (mark?.fate ?? Fate.Used);
  }

  /** Innermost first. Code that `isInterrupted` may be at the head of a loop or a function, which has no mark of its own. */
  activations(error: Error, isInterrupted = false): Activation[] {
    const found: Activation[] = [];
    for (const [, id, line] of (error.stack ?? '').matchAll(/^ +at .*munger-code-(\d+):(\d+):\d+\)?$/gm)) {
      const routine = this.routines.get(Number(id));
      if (!routine) continue;
      let mark = routine.marks[Number(line) - 1];
      if (isInterrupted && found.length === 0)
        mark =
          routine.marks.slice(Number(line) - 1).find((each) => each?.place) ??
          routine.marks.findLast((each) => each?.place);
      for (; mark?.inlined; mark = mark.inlined.call) found.push({ routine: mark.inlined, mark });
      found.push({ routine, mark });
    }
    return found;
  }
}
