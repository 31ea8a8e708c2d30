const TRACE_DEPTH = 60;

/**
 * A failure that the user should read: bad input, a limit, a refused system call. Any layer may throw one. The runtime
 * finds the Munger place and the built-in's name from the JavaScript stack, so the message states only the cause.
 */
export class Fault extends Error {
  constructor(cause: string, traceDepth = TRACE_DEPTH) {
    const hostLimit = Error.stackTraceLimit;
    Error.stackTraceLimit = traceDepth;
    super(cause);
    Error.stackTraceLimit = hostLimit;
  }
}

/** A fault that has its place in the input, as `FILE:LINE` or `FILE`. */
export class InputFault extends Fault {
  constructor(
    readonly input: string,
    readonly reason: string,
  ) {
    super(`${input}: ${reason}`);
  }
}

/** Runs one of Node's calls, and gives 0 or a negative errno as the addon's do. */
export function errnoOf(call: () => void): number {
  try {
    call();
    return 0;
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    return errno;
  }
}
