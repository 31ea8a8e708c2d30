/** `parallel_fold`: each worker folds one stretch of the input. What it prints waits until its turn. */
import { divideFiles, type FileRange, MAX_WORKERS, redirectToRange, SMALLEST_SHARE } from '../../../io/file-ranges';
import { BrokenPipe } from '../../../io/output';
import { inputFrom } from '../../../io/rereading';
import { orFault } from '../../../os/addon';
import { statusOf } from '../../../os/children';
import { usableCores } from '../../../os/cores';
import { close, descriptorCalls } from '../../../os/descriptors';
import { Fault, InputFault } from '../../../os/fault';
import { InputFiles } from '../../../records/input-files';
import { Fork, leave } from '../../../records/parallel/fork';
import { diagnose, Relayed } from '../../../runtime/diagnose';
import type { Diagnostic } from '../../../runtime/diagnostic';
import type { Interpreter } from '../../../runtime/interpreter';
import { pack, type Packed, unpack } from '../../../values/packing';
import { call, type Procedure, type Value } from '../../../values/values';

type Outcome = { readonly state: Packed } | { readonly failure: Diagnostic } | 'broken pipe';

interface Worker {
  readonly fork: Fork<never, Outcome>;
  /** The first worker has none, and prints at once. */
  readonly spool: number | undefined;
}

function fold(vm: Interpreter, advance: () => boolean, make: Procedure, step: Procedure): Value {
  let state = call(make);
  while (advance()) {
    const { stdin } = vm.streams;
    for (let line; (line = stdin.readLine()) !== '';) state = step.code.run(step, state, line);
  }
  return state;
}

function overRanges({ streams }: Interpreter, ranges: FileRange[]): () => boolean {
  const depth = streams.depth(0);
  return () => {
    if (streams.depth(0) > depth && streams.stdin.failure)
      throw new InputFault(streams.stdin.name, streams.stdin.failure);
    while (streams.depth(0) > depth) streams.resume(0);
    const range = ranges.shift();
    if (range) redirectToRange(streams, range);
    return !!range;
  };
}

function outcomeOf(vm: Interpreter, spool: number | undefined, work: () => Value): Outcome {
  try {
    try {
      if (spool !== undefined) vm.streams.redirect(1, spool, vm.streams.stdout.name);
      return { state: pack(work()) };
    } finally {
      vm.streams.flush();
    }
  } catch (thrown) {
    return thrown instanceof BrokenPipe ? 'broken pipe' : { failure: diagnose(vm, thrown) };
  }
}

/** Takes the first of the workers, and ends as it has. */
function awaitState(vm: Interpreter, workers: Worker[]): Value {
  const { fork, spool } = workers[0];
  const outcome = fork.receive();
  const printed = spool === undefined ? undefined : inputFrom(spool, 0, 'a temporary file');
  while (printed?.fill()) vm.streams.stdout.write(printed.take(printed.buffered));
  vm.streams.flush();
  workers.shift();
  if (spool !== undefined) close(spool);
  const ending = fork.awaitEnd();
  if (outcome === 'broken pipe') throw new BrokenPipe('stdout: broken pipe');
  if (outcome && 'failure' in outcome) throw new Relayed(outcome.failure);
  if (outcome) return unpack(outcome.state);
  if (ending.manner === 'KILLED') throw new Fault(`a worker was killed by signal ${ending.code}`);
  dismiss(workers);
  return vm.exit(statusOf(ending));
}

function dismiss(workers: Worker[]): void {
  for (const { fork, spool } of workers.splice(0)) {
    fork.kill();
    fork.awaitEnd();
    if (spool !== undefined) close(spool);
  }
}

function foldShares(vm: Interpreter, shares: FileRange[][], make: Procedure, step: Procedure): Value[] {
  const workers: Worker[] = [];
  try {
    for (const ranges of shares) {
      const spool =
        workers.length > 0 ? orFault(descriptorCalls().anonymous_file(), 'cannot start a worker') : undefined;
      const fork = new Fork<Outcome, Outcome>(vm);
      workers.push({ fork, spool });
      if (fork.pid !== 0) continue;
      try {
        fork.send(outcomeOf(vm, spool, () => fold(vm, overRanges(vm, ranges), make, step)));
      } finally {
        leave(1);
      }
    }
    return shares.map(() => awaitState(vm, workers));
  } finally {
    dismiss(workers);
  }
}

export function parallelFold(vm: Interpreter, make: Procedure, step: Procedure, merge: Procedure): Value {
  const cores = Math.min(usableCores(), MAX_WORKERS);
  const canFork = vm.host.ownsProcess && vm.streams.stdout.fd >= 0;
  const paths = canFork && vm.inputEncoding === undefined ? vm.argv.slice(vm.argumentIndex + 1) : [];
  const shares = divideFiles(paths, (total) => Math.max(Math.ceil(total / cores), SMALLEST_SHARE));
  if (shares && shares.length > 1) {
    vm.argumentIndex = vm.argv.length - 1;
    return foldShares(vm, shares, make, step).reduce((a, b) => call(merge, a, b));
  }
  const inputs = new InputFiles(vm);
  try {
    return fold(vm, () => inputs.advance(), make, step);
  } finally {
    inputs.close();
  }
}
