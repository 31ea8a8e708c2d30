/**
 * Some traps show only in the data. The check of a one-liner says which forms to watch for them, and the compiler passes
 * the values of those forms to the watch.
 */
import type { Place } from '../syntax/place';
import { Opaque, type Value } from '../values/values';
import type { Interpreter } from './interpreter';

/** Gives the warning, if the values call for one. */
export type Judge = (value: Value, other?: Value) => string | false | undefined;

export class Watch extends Opaque {
  /** It warns only once. */
  private isSpent = false;

  /** `name` is that of the variable or the function, since all the forms that a macro makes have one place. */
  constructor(
    private readonly place: Place,
    private readonly name: string,
    private readonly judge: Judge,
    /** Most are spared strings and fixnums, for speed. */
    readonly seesText: boolean,
  ) {
    super();
  }

  get kind(): string {
    return 'WATCH';
  }

  isOn({ offset, source }: Place, name: string | undefined): boolean {
    const { place } = this;
    return offset === place.offset && name === this.name && source.text === place.source.text;
  }

  see(vm: Interpreter, value: Value, other?: Value): void {
    const message = !this.isSpent && this.judge(value, other);
    if (!message) return;
    this.isSpent = true;
    vm.warnAt(this.place, message);
  }
}
