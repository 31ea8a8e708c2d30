/** How Munger code ends, when it does not return. */

/** An error that the program did not catch. `cause` is set if it began as an exception in a host function. */
export class MungerError extends Error {
  override readonly name: string = 'MungerError';

  constructor(
    message: string,
    /** What `try` would have given its handler: `'error'` and the message, unless the program called `raise`. */
    readonly kind: string,
    readonly detail: unknown,
    readonly place: { readonly file: string; readonly line: number; readonly column: number } | undefined,
    /** As the `munger` command would print it, with the source line and the calls. */
    readonly report: string,
  ) {
    super(message);
  }
}

/** The program called `exit`. */
export class MungerExit extends Error {
  override readonly name: string = 'MungerExit';

  constructor(readonly status: number) {
    super(`the program exited with status ${status}`);
  }
}
