/** Makes the process what Munger needs: a deep stack, no helper threads that a fork would lose, and plain signals. */
import { orFault } from '../os/addon';
import { SIGNALS } from '../os/constants';
import { processCalls, rawArguments, toBytes } from '../os/process';
import { handleSignal } from '../os/signals';
import { TooDeep } from '../runtime/errors';
import type { StackGauge } from '../runtime/interpreter';
import { type Inheritance, restoreEnvironment, restoreInheritance } from './inheritance';
import flags from './node-flags.json';

const KB = 1024;
/** Room below V8's limit, for native code. */
const NATIVE_ROOM = 2048 * KB;
/** Room that clean-up code is sure to have. */
const CLEAN_UP_ROOM = 1024 * KB;
const DEEP_STACK = 4096 * KB;
const STACK_FLAG = '--stack-size=';

function stackSizeIn(options: readonly string[]): number {
  return Number(options.findLast((option) => option.startsWith(STACK_FLAG))?.slice(STACK_FLAG.length) ?? 0) * KB;
}

/** These flags work only on Node's command line, so without them the process starts over. */
function restart(stackSize: number): void {
  const options = [...process.execArgv, ...flags, STACK_FLAG + Math.floor(stackSize / KB)];
  const argv = [process.execPath, ...options, '--', process.argv[1]].map(toBytes);
  orFault(processCalls().execv(argv[0], [...argv, ...rawArguments()]), argv[0]);
}

export function setUpProcess(): Inheritance & { stack: StackGauge } {
  const calls = processCalls();
  // Node would open a debugger port on this one.
  handleSignal(SIGNALS.SIGUSR1, 'default');
  const inheritance = restoreInheritance();
  const stackSize = stackSizeIn(process.execArgv);
  const limit = calls.raise_stack_limit(stackSizeIn(flags) + NATIVE_ROOM);
  const allowed = limit - Math.min(NATIVE_ROOM, limit / 4);
  if (!process.execArgv.includes(flags[0]) || stackSize === 0 || stackSize > allowed) restart(allowed);
  restoreEnvironment();
  Error.stackTraceLimit = 60;
  const base = calls.stack_position();
  const floor = base - stackSize + Math.min(CLEAN_UP_ROOM, stackSize / 4);
  const checkHeadroom = (): void => {
    if (calls.stack_position() < floor) throw new TooDeep();
  };
  const isDeep = (): boolean => base - calls.stack_position() > DEEP_STACK;
  const recover = (): void => calls.recover_from_depth(base - DEEP_STACK);
  return { ...inheritance, stack: { checkHeadroom, isDeep, recover } };
}
