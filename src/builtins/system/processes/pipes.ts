/** Children on a pipe to one of the standard streams, and the program that takes our place. */
import type { Standard } from '../../../io/streams';
import { describeFailure, orFault } from '../../../os/addon';
import { launch, makePipe } from '../../../os/children';
import { close } from '../../../os/descriptors';
import { processCalls } from '../../../os/process';
import { Children, needOwnProcess, shellCommand } from '../../../runtime/children';
import type { Interpreter } from '../../../runtime/interpreter';
import { terminal } from '../../../terminal/terminal';
import type { Value } from '../../../values/values';

/** The ends of a new pipe for our descriptor `which` and for the child, and the child's descriptor. */
function pipeFor(which: Standard): { ours: number; theirs: number; theirStream: Standard } {
  const { read, write } = makePipe();
  return which === 0 ? { ours: read, theirs: write, theirStream: 1 } : { ours: write, theirs: read, theirStream: 0 };
}

export function pipeTo(vm: Interpreter, which: Standard, command: string): Value {
  const { ours, theirs, theirStream } = pipeFor(which);
  let pid = -1;
  try {
    pid = orFault(
      vm.state(Children).start(shellCommand(command), theirStream === 0 ? [theirs] : [undefined, theirs]),
      command,
    );
  } finally {
    close(theirs);
    if (pid < 0) close(ours);
  }
  vm.state(Children).connect(which, ours, pid, command);
  return 1;
}

export function forkWithPipe(vm: Interpreter, which: Standard): number {
  needOwnProcess(vm);
  vm.streams.flush();
  const { ours, theirs, theirStream } = pipeFor(which);
  const pid = vm.state(Children).fork();
  if (pid !== 0) close(theirs);
  if (pid <= 0) close(ours);
  if (pid === 0) vm.streams.redirect(theirStream, theirs, 'the parent process');
  if (pid > 0) vm.state(Children).connect(which, ours, pid, `process ${pid}`);
  return Math.max(pid, -1);
}

export function replaceProcess(vm: Interpreter, argv: readonly string[]): string {
  needOwnProcess(vm);
  vm.streams.flush();
  vm.streams.stdin.giveBack();
  terminal.restore();
  vm.state(Children).dismissHelpers();
  return describeFailure(launch(argv, processCalls().execv));
}
