/** The errors that running code raises, and the signals that leave it by other ways. */
import { Fault } from '../os/fault';
import type { Place } from '../syntax/place';
import { excerpt } from '../syntax/printer';
import type { Sym, Value } from '../values/values';

/** A fault whose message is whole: it does not get the name of the built-in that was running. */
export class ProgramFault extends Fault {}

export class UnboundName extends ProgramFault {
  /** `place` is for a name that stands alone at top level, where no compiled code can tell the place. */
  constructor(
    readonly symbol: Sym,
    readonly place?: Place,
  ) {
    super(`${symbol.name} is not bound`);
  }
}

/** A fault in the input, whose message has the place there. No place in the program would help. */
export class DataFault extends ProgramFault {}

/** It would spoil the result, so `--skip-bad` does not go past it. */
export class LastingFault extends ProgramFault {}

export function asDataFault(error: unknown): unknown {
  return error instanceof Fault ? new DataFault(error.message) : error;
}

/** `usage` is how a call should look, for a name that comes with the language. */
export class BadCall extends ProgramFault {
  constructor(
    message: string,
    readonly usage: string | undefined,
  ) {
    super(message);
  }
}

/** From `raise`. */
export class Raised extends ProgramFault {
  constructor(
    readonly kind: Value,
    readonly detail: Value,
    /** If set, this is a message for the program's user, who needs no place or trace. */
    readonly status?: number,
    traceDepth?: number,
  ) {
    super(
      `${typeof kind === 'string' ? kind : excerpt(kind)}: ${typeof detail === 'string' ? detail : excerpt(detail)}`,
      traceDepth,
    );
  }
}

export const USAGE_STATUS = 2;

/** The command's options or operands make no sense. */
export class UsageFault extends Raised {
  constructor(cause: string) {
    super('usage', `munger: ${cause}\nTry 'munger --help'.`, USAGE_STATUS);
  }
}

/** What `die` throws, having said all that there is to say. */
export class Died extends ProgramFault {}

/** Ctrl-C in the REPL. Not a `Fault`, so that a program which catches errors still stops. */
export class Interrupted extends Error {}

export class TooDeep extends ProgramFault {
  constructor() {
    super('calls are nested too deeply (out of stack)');
  }
}

export function isTooDeep(thrown: unknown): boolean {
  return thrown instanceof TooDeep || (thrown instanceof RangeError && thrown.message.includes('call stack'));
}

/** The kinds of value that another can be converted into. */
export type Wanted = 'string' | 'fixnum' | 'number' | 'sort key' | 'atom' | 'table';

export class WrongArgument extends Fault {
  constructor(
    cause: string,
    readonly value: Value,
    readonly wanted: Wanted | undefined,
  ) {
    super(cause);
  }
}

export function wrongArgument(position: number, description: string, value: Value, wanted?: Wanted): Fault {
  return new WrongArgument(`argument ${position} must be ${description}, got ${excerpt(value)}`, value, wanted);
}

export function wrongCountMessage(name: string, least: number, most: number, given: number): string {
  const count =
    least === most
      ? `${least}`
      : most === Infinity
        ? `at least ${least}`
        : `${least} ${most === least + 1 ? 'or' : 'to'} ${most}`;
  const one = (most === Infinity ? least : most) === 1;
  return `${name}: takes ${count} argument${one ? '' : 's'}, got ${given}`;
}

/** A `throw`, `break` or `continue` whose target is in another function. Not an Error, so no stack is captured. */
export class Jump {
  constructor(
    readonly kind: 'throw' | 'break' | 'continue',
    readonly value: Value,
    readonly place: Place | undefined,
  ) {}
}

/** How a form has ended: at its end, by an error or a `throw`, or by a `return`, `break` or the like before its end. */
export enum Conclusion {
  Complete,
  Failed,
  LeftEarly,
}

/** Whether `try` and `eval_string` treat this as an error. The others are V8 or Node refusing a size or a depth. */
export function isError(thrown: unknown): thrown is Fault | RangeError {
  if (thrown instanceof Fault || thrown instanceof RangeError) return true;
  return thrown instanceof Error && (thrown as NodeJS.ErrnoException).code === 'ERR_STRING_TOO_LONG';
}
