import { ERRNO } from '../../../os/constants';
import { dispatchSignals } from '../../../os/signals';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { harmlessIf } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { block, millisecondsIn, signal, sleep, Termination, trap } from './dispositions';

const SIGNALLING = { effects: Effect.Waits | Effect.Outside, fails: harmlessIf(ERRNO.ESRCH) };

export const signalTopic: Topic = {
  title: 'Signals',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'kill pid:int signal:atom',
      'Sends signal, a number or a name such as "TERM", to process pid. Returns 1, or a string that describes the failure.',
      signal,
      SIGNALLING,
    ),
    builtin(
      'killpg group:count signal:atom',
      'As kill, for every process in a process group.',
      (vm, group, number) => {
        if (group === 1) throw wrongArgument(1, 'a process group other than 1, which would mean every process', group);
        return signal(vm, 0 - group, number);
      },
      SIGNALLING,
    ),
    builtin(
      'trap signal:string handler:any',
      'Calls handler, with no arguments, when the signal with that name ("INT", "TERM", "HUP" and so on) arrives: at the ' +
        'latest when the program next does I/O or sleeps. A handler of () removes the trap. Returns 1.\n' +
        'What handler prints does not go into a with_ redirection that it interrupts. A server passes the signal on to its workers, and treats an error in handler as one in its own.',
      trap,
      { effects: Effect.RunsCode, fails: BY_TEXT },
    ),
    builtin(
      'block',
      'Ignores SIGINT, SIGQUIT, SIGHUP, SIGTSTP, SIGTTIN and SIGTTOU, and starts catching SIGTERM. Programs that are ' +
        'started still get the defaults. Returns 1.',
      (vm) => block(vm, true),
    ),
    builtin('unblock', 'Stops ignoring the signals that block ignores. Returns 1.', (vm) => block(vm, false)),
    builtin(
      'sigtermp -> bool',
      'Returns 1 if SIGTERM has come since the last call, else 0. SIGTERM kills a program until it has called this, ' +
        'block, listen, listen_unix or daemonize.',
      (vm) => {
        const termination = vm.state(Termination);
        dispatchSignals();
        const { requested } = termination;
        termination.requested = termination.announced = false;
        return requested;
      },
    ),
    builtin(
      'sleep seconds:number -> int',
      'Waits for seconds, which may have a fraction. Returns 0, or the whole seconds that were left when a caught signal ended the wait. A timer does not end it.',
      (vm, seconds) => {
        const milliseconds = millisecondsIn(seconds);
        vm.streams.flush();
        return Math.round(sleep(milliseconds) / 1000);
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
  ],
};
