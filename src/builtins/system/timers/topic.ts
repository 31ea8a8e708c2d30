import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { Effect } from '../../../runtime/traits';
import { millisecondsIn } from '../signals/dispositions';
import { Following } from './following';
import { Timer, Timers } from './timers';

export const timerTopic: Topic = {
  title: 'Timers',
  traits: { effects: Effect.RunsCode | Effect.Outside },
  builtins: [
    builtin(
      'every seconds:number function:function',
      'Has function called, with no arguments, each time that seconds have passed. Returns a timer, for cancel.\n' +
        "It runs only while the program waits: in sleep, a read, select or the wait for a child, and between a server's handlers, never inside one. A timer does not keep a program from ending. Times do not drift, and missed turns are not made up.\n" +
        'What function prints does not go into a with_ redirection that it interrupts. An error in it is reported on stderr, and the program goes on. Outside a server, die and throw still do their work. A fork or a worker does not inherit a timer, but the process that daemonize leaves does.',
      (vm, seconds, callback) => {
        const period = millisecondsIn(seconds);
        if (period === 0) throw wrongArgument(1, 'a number of seconds above 0', seconds);
        return vm.state(Timers).start(period, callback, true);
      },
    ),
    builtin(
      'after seconds:number function:function',
      'As every, but function is called once.',
      (vm, seconds, callback) => {
        const delay = millisecondsIn(seconds);
        return vm.state(Timers).start(delay, callback, false);
      },
    ),
    builtin(
      'follow file:path function:function [options:any]',
      'Has function called with each whole line that is added to file, without its line end. It runs as that of every does. Returns a timer, for cancel.\n' +
        'It goes on when file is rotated or truncated, and waits for one that is absent. It starts at the end, unless options, a table or an alist, has a true "from_start".',
      (vm, path, callback, options) => vm.state(Following).follow(path, callback, options),
    ),
    builtin(
      'cancel timer:any -> bool',
      'Stops what every, after or follow has started. Returns 1, or 0 if it had ended already.',
      (vm, timer) => {
        if (!(timer instanceof Timer)) throw wrongArgument(1, 'a timer', timer);
        return vm.state(Timers).cancel(timer);
      },
      { effects: Effect.State },
    ),
  ],
};
