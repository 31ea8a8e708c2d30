/** Tells the user of an error that has reached the top level. */
import { BrokenPipe } from '../io/output';
import { Fault } from '../os/fault';
import { display } from '../syntax/printer';
import { terminal } from '../terminal/terminal';
import { diagnose } from './diagnose';
import { formatDiagnostic } from './diagnostic';
import { Died, Raised } from './errors';
import type { Interpreter } from './interpreter';

/** First undoes the redirections down to `depths`, so that output is complete and the report can be seen. */
export function report(vm: Interpreter, thrown: unknown, depths?: readonly number[], goesOn = false): void {
  if (thrown instanceof BrokenPipe) throw thrown;
  const failures = [thrown];
  try {
    vm.streams.resumeAll(depths, goesOn);
  } catch (error) {
    // A stream that has failed is likely to fail again when it is finished.
    const isRepeated = error instanceof Fault && thrown instanceof Fault && thrown.message.endsWith(error.message);
    if (!(error instanceof BrokenPipe) && !isRepeated) failures.push(error);
  }
  terminal.restore();
  for (const failure of failures) vm.streams.warn(describeError(vm, failure));
}

/** The text for stderr. */
export function describeError(vm: Interpreter, thrown: unknown): string {
  if (thrown instanceof Raised && thrown.status !== undefined)
    return thrown.detail ? `${display(thrown.detail)}\n` : '';
  return thrown instanceof Died ? '' : formatDiagnostic(diagnose(vm, thrown));
}

export function exitStatusFor(thrown: unknown): number {
  return (thrown instanceof Raised ? thrown.status : undefined) ?? 1;
}
