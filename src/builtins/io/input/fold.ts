/** `parallel_fold`: each worker folds one stretch of the input. */
import { availableParallelism } from 'node:os';
import { divideFiles, MAX_WORKERS, SMALLEST_SHARE } from '../../../io/file-ranges';
import { InputFiles } from '../../../records/input-files';
import { canRunInParallel, runInParallel } from '../../../records/parallel/team';
import type { Interpreter } from '../../../runtime/interpreter';
import { call, type Procedure, type Value } from '../../../values/values';

function fold(vm: Interpreter, inputs: { advance(): boolean }, make: Procedure, step: Procedure): Value {
  let state = call(make);
  while (inputs.advance()) {
    const { stdin } = vm.streams;
    for (let line; (line = stdin.readLine()) !== '';) state = step.code.run(step, state, line);
  }
  return state;
}

export function parallelFold(vm: Interpreter, make: Procedure, step: Procedure, merge: Procedure): Value {
  const workers = Math.min(availableParallelism(), MAX_WORKERS);
  const paths = canRunInParallel(vm) ? vm.argv.slice(vm.argumentIndex + 1) : [];
  const shares = divideFiles(paths, (total) => Math.max(Math.ceil(total / workers), SMALLEST_SHARE));
  if (shares && shares.length > 1) {
    vm.argumentIndex = vm.argv.length - 1;
    const states = runInParallel(vm, { shares, workers, work: (worker) => fold(vm, worker, make, step) })!;
    return states.reduce((a, b) => call(merge, a, b));
  }
  const inputs = new InputFiles(vm);
  try {
    return fold(vm, inputs, make, step);
  } finally {
    inputs.close();
  }
}
