const TRACE_DEPTH = 60;

/**
 * A failure that the user should read: bad input, a limit, a refused system call. Any layer may throw one. The runtime
 * finds the Munger place and the built-in's name from the JavaScript stack, so the message states only the cause.
 */
export class Fault extends Error {
  constructor(cause: string) {
    const hostLimit = Error.stackTraceLimit;
    Error.stackTraceLimit = TRACE_DEPTH;
    super(cause);
    Error.stackTraceLimit = hostLimit;
  }
}
