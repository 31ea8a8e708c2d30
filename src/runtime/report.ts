/** Tells the user of an error that has reached the top level. */
import { BrokenPipe } from '../io/output';
import { terminal } from '../io/terminal';
import { diagnose, formatDiagnosis } from './diagnosis';
import { Died } from './errors';
import type { Interpreter } from './interpreter';

/** First undoes the redirections down to `depths`, so that output is complete and the report can be seen. */
export function report(vm: Interpreter, thrown: unknown, depths?: readonly number[]): void {
  if (thrown instanceof BrokenPipe) throw thrown;
  const failures = [thrown];
  try {
    vm.streams.resumeAll(depths);
  } catch (error) {
    if (!(error instanceof BrokenPipe)) failures.push(error);
  }
  terminal.restore();
  for (const failure of failures)
    if (!(failure instanceof Died)) vm.streams.warn(formatDiagnosis(diagnose(vm, failure)));
}
