/** The C addon. Each file of this folder declares the calls that it wraps, and gets them from `addon()`. */
import { loadAddon } from './addon-file';
import { Fault } from './fault';

interface Calls {
  strerror(errno: number): string;
}

let loaded: object | undefined;

/** For cli/start/, which has opened the addon already. */
export function useAddon(calls: object): void {
  loaded = calls;
}

export function addon<Wrapped>(): Wrapped {
  return (loaded ??= loadAddon()) as Wrapped;
}

/** The C library's text for a call's negative result. */
export function describeFailure(result: number): string {
  return addon<Calls>().strerror(-result);
}

/** Passes a call's result through, or throws "`what`: cause" if it is a failure. */
export function orFault(result: number, what: string): number {
  if (result < 0) throw new Fault(`${what}: ${describeFailure(result)}`);
  return result;
}
