/**
 * Signal handling. The C handler only sets a flag; `dispatchSignals` runs our handlers later, at points where the
 * interpreter is about to wait or has been woken from waiting. Signals belong to the process, so this state does too.
 */
import { addon } from './addon';
import { SIGNALS } from './constants';
import { keepingSlot } from './sampling';

interface Calls {
  share_signal_flags(flags: Int32Array): void;
  sigaction(signal: number, action: number): number;
  ignore_in_children(signal: number): void;
  defer_ending_signals(): void;
  deliver_ending_signals(): void;
  kill(pid: number, signal: number): number;
  getpid(): number;
  report_on(signal: number, report: () => string, ends: number): void;
}

const ACTIONS = { default: 0, ignore: 1, record: 2 };
const SIGNAL_COUNT = 128;

/** Nonzero at a signal's number while it awaits dispatch, and at 0 while any does. */
export const pendingSignals = new Int32Array(new ArrayBuffer(4 * SIGNAL_COUNT));

export type SignalHandling = 'default' | 'ignore' | (() => void);

const handlings = new Map<number, SignalHandling>();
let flagsShared = false;
let caught = 0;

/** How many signals have been dispatched, other than for the end of a child. */
export function caughtSignals(): number {
  return caught;
}

export function signalHandling(signal: number): SignalHandling {
  return handlings.get(signal) ?? 'default';
}

/** Returns 0, or a negative errno for a signal that cannot be handled. */
export function handleSignal(signal: number, handling: SignalHandling): number {
  const calls = addon<Calls>();
  if (typeof handling === 'function' && !flagsShared) {
    calls.share_signal_flags(pendingSignals);
    flagsShared = true;
  }
  const result = calls.sigaction(signal, ACTIONS[typeof handling === 'function' ? 'record' : handling]);
  if (result === 0) handlings.set(signal, handling);
  return result;
}

/** For a signal that was ignored when the process started, as under `nohup`. Programs that we start ignore it too. */
export function inheritIgnoring(signal: number): void {
  handleSignal(signal, 'ignore');
  addon<Calls>().ignore_in_children(signal);
}

/**
 * Has a signal write a report to stderr at once, even in a tight loop, and then end the process. If it was ignored at the start,
 * as SIGQUIT is for a script's background job, the process goes on. `report` must change nothing, since other code is in mid-step.
 */
export function reportOn(signal: number, report: () => string): void {
  addon<Calls>().report_on(signal, report, Number(signalHandling(signal) !== 'ignore'));
}

/** Runs the handlers of the signals that have arrived. A handler may throw. */
export function dispatchSignals(): void {
  while (pendingSignals[0] !== 0) {
    pendingSignals[0] = 0;
    const signal = pendingSignals.indexOf(1, 1);
    if (signal < 0) continue;
    pendingSignals[signal] = 0;
    pendingSignals[0] = 1;
    if (signal !== SIGNALS.SIGCHLD) caught++;
    const handling = signalHandling(signal);
    if (typeof handling === 'function') keepingSlot(handling);
  }
}

/** Keeps the signals that ask a process to end waiting until `work` is done. */
export function uninterrupted(work: () => void): void {
  addon<Calls>().defer_ending_signals();
  try {
    work();
  } finally {
    addon<Calls>().deliver_ending_signals();
  }
}

export const OWN_GROUP = 0;

export function sendSignal(pid: number, signal: number): number {
  return addon<Calls>().kill(pid, signal);
}

/** Gives this process a signal's default fate, so that its parent sees the usual status. */
export function sufferSignal(signal: number): void {
  handleSignal(signal, 'default');
  sendSignal(addon<Calls>().getpid(), signal);
}
