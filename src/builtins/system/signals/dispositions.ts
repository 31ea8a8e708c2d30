/** The signals that a program has caught, blocked or trapped. */
import { SIGNALS } from '../../../os/constants';
import {
  caughtSignals,
  dispatchSignals,
  handleSignal,
  sendSignal,
  type SignalHandling,
  signalHandling,
} from '../../../os/signals';
import { attend, now, waitOnce } from '../../../os/waiting';
import { needOwnProcess } from '../../../runtime/children';
import { wrongArgument } from '../../../runtime/errors';
import { dropping } from '../../../runtime/fate';
import type { Interpreter } from '../../../runtime/interpreter';
import { oneOrFailure, processId } from '../../../runtime/system-results';
import { call, isTrue, type Numeric, Procedure, Real, type Value } from '../../../values/values';

const BLOCKED = ['SIGINT', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGTTIN', 'SIGTTOU'] as const;
const UNTRAPPABLE = [SIGNALS.SIGKILL, SIGNALS.SIGSTOP, SIGNALS.SIGSEGV, SIGNALS.SIGBUS, SIGNALS.SIGILL, SIGNALS.SIGFPE];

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

export function millisecondsIn(seconds: Numeric): number {
  const milliseconds = 1000 * (seconds instanceof Real ? seconds.value : Number(seconds));
  if (!(milliseconds >= 0)) throw wrongArgument(1, 'a number of seconds that is not negative', seconds);
  return milliseconds;
}

/** Returns the milliseconds that were left when a signal was caught, or 0. The end of a child does not count. */
export function sleep(milliseconds: number): number {
  const deadline = now() + milliseconds;
  attend();
  for (let left; (left = deadline - now()) > 0;) {
    waitOnce([], left);
    const caught = caughtSignals();
    attend();
    if (caughtSignals() !== caught) return Math.max(0, deadline - now());
  }
  return 0;
}

function signalNamed(name: string): number | undefined {
  const number = (SIGNALS as Record<string, unknown>)[`SIG${name.toUpperCase().replace(/^SIG/, '')}`];
  return typeof number === 'number' ? number : undefined;
}

export function signal(vm: Interpreter, pid: number, given: Value): Value {
  const number = typeof given === 'string' ? (/^\d+$/.test(given) ? Number(given) : signalNamed(given)) : given;
  if (typeof number !== 'number') throw wrongArgument(2, 'the number or the name of a signal', given);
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
  /** Runs the handler. A server keeps an error there from ending it. */
  guard = (handler: () => unknown): unknown => handler();
  /** By signal: the handling from before its trap. */
  readonly traps = new Map<number, SignalHandling>();
}

export function trap(vm: Interpreter, name: string, handler: Value): Value {
  const number = signalNamed(name);
  if (number === undefined || UNTRAPPABLE.includes(number))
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
    vm.streams.outsideConfinement(() => vm.state(Traps).guard(() => dropping(() => call(handler))));
  };
  return oneOrFailure(handleSignal(number, run));
}
