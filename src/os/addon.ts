/** Loads the C addon. Each file of this folder declares the calls that it wraps, and gets them from `addon()`. */
import { Fault } from './fault';

interface Calls {
  strerror(errno: number): string;
}

let loaded: object | undefined;

function load(): object {
  const holder = { exports: {} };
  try {
    process.dlopen(holder, `${__dirname}/syscalls.node`);
  } catch (error) {
    throw new Fault(
      `the system-call addon did not load (${(error as Error).message}).\n` +
        `Build it with a C compiler installed: node ${__dirname.replace(/\/dist$/, '')}/scripts/build-addon.mjs`,
    );
  }
  return holder.exports;
}

export function addon<Wrapped>(): Wrapped {
  return (loaded ??= load()) as Wrapped;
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
