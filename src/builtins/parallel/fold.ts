import { availableParallelism } from 'node:os';
import { divideFiles, MAX_WORKERS, SMALLEST_SHARE } from '../../io/pieces';
import { builtin, type Topic } from '../../runtime/declare';
import type { Interpreter } from '../../runtime/interpreter';
import { call, type Procedure, type Value } from '../../values/values';
import { InputFiles } from '../input-files';
import { canRunInParallel, runInParallel } from './team';

function fold(vm: Interpreter, inputs: { advance(): boolean }, make: Procedure, step: Procedure): Value {
  let state = call(make);
  while (inputs.advance()) {
    const { stdin } = vm.streams;
    for (let line; (line = stdin.readLine()) !== '';) state = step.code.run(step, state, line);
  }
  return state;
}

function parallelFold(vm: Interpreter, make: Procedure, step: Procedure, merge: Procedure): Value {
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

export const parallelTopic: Topic = {
  title: 'Input',
  builtins: [
    builtin(
      'parallel_fold make:function step:function merge:function',
      'Folds the lines that foreach_line would read, on every core. Each process takes one stretch of them, starts from ' +
        '(make), and replaces its state with (step state line). The states are combined in order with (merge a b), and ' +
        'may hold anything but functions and open resources. Input that is small or cannot be split is folded here.',
      parallelFold,
    ),
  ],
};
