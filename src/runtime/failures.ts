/** The failures that built-ins report by their value. One that nobody looks at is an error. */
import { Fault } from '../os/fault';
import { isTrue, type Value } from '../values/values';
import type { Builtin, Failing, Signature } from './declare';
import { Fate } from './fate';
import type { Interpreter } from './interpreter';

export const BY_TEXT: Failing = {};

export class UnheededFailure extends Fault {}

interface Callee {
  readonly declaration: Builtin;
  readonly signature: Signature;
}

/** Gives the result back, unless it is a failure that would be lost. */
export function heed(vm: Interpreter, callee: Callee, args: readonly Value[], result: Value): Value {
  const { codes, isHarmless } = callee.declaration.fails!;
  const cause = typeof result === 'string' ? result : typeof result === 'number' ? codes?.[result] : undefined;
  if (cause === undefined) return result;
  const fate = vm.codeMap.fateOfResult();
  if (fate & Fate.Used || (fate & Fate.Tested ? !isTrue(result) : isHarmless?.(result, args[0]))) return result;
  const paths = args.filter((arg, index) => arg && callee.signature.parameters[index]?.type === 'path').join(', ');
  const text = typeof cause === 'string' ? cause : cause(vm);
  throw new UnheededFailure(text.startsWith(paths) ? text : `${paths}: ${text}`);
}
