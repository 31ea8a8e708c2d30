/**
 * A `lambda` or `let`, which `tailcall` can leave or enter again. Entering it again is a loop. A call to another function
 * becomes a `TailCall` value, which travels up to a trampoline; only bodies that make one have a trampoline.
 */
export class Exit {
  /** Something leaves it before its end. */
  used = false;
  reentered = false;
  /** A tail call to another function is made somewhere inside. */
  bounces = false;

  /** A `boundary` is the edge of code compiled at run time: what leaves it is handed to the code that ran it. */
  constructor(
    readonly kind: 'lambda' | 'inlined' | 'let' | 'boundary',
    readonly outer: Exit | undefined,
    readonly required = 0,
    readonly variadic = false,
  ) {}

  noteTailCall(toOtherFunction: boolean): void {
    this.reentered = this.used = true;
    if (!toOtherFunction && this.kind !== 'boundary') return;
    this.bounces = true;
    for (let each = this.outer; each; each = each.outer) each.bounces = true;
  }
}
