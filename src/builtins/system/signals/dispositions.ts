/** The signals that a program has caught, blocked or trapped. */
import { SIGNALS } from '../../../os/constants';
import { descriptorCalls, now } from '../../../os/descriptors';
import {
  dispatchSignals,
  handleSignal,
  pendingSignals,
  sendSignal,
  type SignalHandling,
  signalHandling,
} from '../../../os/signals';
import { needOwnProcess } from '../../../runtime/children';
import { wrongArgument } from '../../../runtime/errors';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { oneOrFailure, processId } from '../../../runtime/system-results';
import { call, isTrue, Procedure, type Value } from '../../../values/values';

const BLOCKED = ['SIGINT', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGTTIN', 'SIGTTOU'] as const;
const UNTRAPPABLE = [SIGNALS.SIGKILL, SIGNALS.SIGSTOP, SIGNALS.SIGSEGV, SIGNALS.SIGBUS, SIGNALS.SIGILL, SIGNALS.SIGFPE];
const LONGEST_POLL = 2 ** 30;

/** SIGTERM is caught from the moment that a program first needs this. An embedded one leaves the host's signals alone. */
export class Termination {
  /** A SIGTERM has come since `sigtermp` last asked. */
  requested = false;
  /** `accept` has returned -1 for it. */
  announced = false;

  constructor(vm: Interpreter) {
    if (!vm.host.ownsProcess) return;
    const earlier = signalHandling(SIGNALS.SIGTERM);
    handleSignal(SIGNALS.SIGTERM, () => {
      this.requested = true;
      if (typeof earlier === 'function') earlier();
    });
  }
}

/** Returns the milliseconds that were left when a signal was caught, or 0. The end of a child does not count. */
export function sleep(milliseconds: number): number {
  const deadline = now() + milliseconds;
  dispatchSignals();
  for (let left; (left = deadline - now()) > 0;) {
    descriptorCalls().poll(new Int32Array(2), 0, Math.min(Math.ceil(left), LONGEST_POLL));
    const caught = pendingSignals.some((flag, signal) => flag !== 0 && signal !== 0 && signal !== SIGNALS.SIGCHLD);
    dispatchSignals();
    if (caught) return Math.max(0, deadline - now());
  }
  return 0;
}

export function signal(vm: Interpreter, pid: number, number: number): Value {
  // The signal may be for this very process.
  vm.streams.flush();
  const result = sendSignal(processId(1, pid), processId(2, number));
  dispatchSignals();
  return oneOrFailure(result);
}

class Blocking {
  readonly replaced = BLOCKED.map((name) => signalHandling(SIGNALS[name]));
  active = false;
}

export function block(vm: Interpreter, on: boolean): Value {
  needOwnProcess(vm);
  const blocking = vm.state(Blocking);
  if (on) vm.state(Termination);
  if (on === blocking.active) return 1;
  blocking.active = on;
  BLOCKED.forEach((name, index) => {
    if (on) blocking.replaced[index] = signalHandling(SIGNALS[name]);
    handleSignal(SIGNALS[name], on ? 'ignore' : blocking.replaced[index]);
  });
  return 1;
}

export class Traps {
  /** Is told of each trapped signal before its handler runs. */
  relay: ((signal: number) => void) | undefined = undefined;
  /** By signal: the handling from before its trap. */
  readonly traps = new Map<number, SignalHandling>();
}

export function trap(vm: Interpreter, name: string, handler: Value): Value {
  const number = (SIGNALS as Record<string, number | undefined>)[`SIG${name.toUpperCase().replace(/^SIG/, '')}`];
  if (typeof number !== 'number' || UNTRAPPABLE.includes(number))
    throw wrongArgument(1, 'the name of a signal that can be caught', name);
  if (isTrue(handler) && !(handler instanceof Procedure))
    throw wrongArgument(2, 'a function, or () to remove the trap', handler);
  needOwnProcess(vm);
  const { traps } = vm.state(Traps);
  // Node ignores SIGPIPE, and Munger counts on that.
  const earlier = traps.get(number) ?? (number === SIGNALS.SIGPIPE ? 'ignore' : signalHandling(number));
  traps.delete(number);
  if (!(handler instanceof Procedure)) return oneOrFailure(handleSignal(number, earlier));
  traps.set(number, earlier);
  if (!vm.interruptible) vm.setInterruptible(true);
  const run = (): void => {
    // What we do for these two goes on: noting SIGTERM for accept, and reaping children.
    if (typeof earlier === 'function' && number !== SIGNALS.SIGINT) earlier();
    if (number !== SIGNALS.SIGCHLD) vm.state(Traps).relay?.(number);
    vm.streams.outsideConfinement(() => dropping(() => call(handler)));
  };
  return oneOrFailure(handleSignal(number, run));
}
