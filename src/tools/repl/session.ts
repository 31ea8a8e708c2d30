/** The top level: reads forms, evaluates them and prints their values, until input ends. */
import { screenOf } from '../../builtins/io/line-editing/edited-line';
import { isOwnTerminal } from '../../builtins/io/terminal/screen';
import { orFault } from '../../os/addon';
import { FILE } from '../../os/constants';
import { open } from '../../os/descriptors';
import { dropping, using } from '../../runtime/fate';
import type { Interpreter } from '../../runtime/interpreter';
import type { Here } from '../../runtime/parameter-types';
import { report } from '../../runtime/report';
import { asOwn } from '../../syntax/own-names';
import { isModern, type Place } from '../../syntax/place';
import { show } from '../../syntax/printer';
import { StreamReader } from '../../syntax/stream-reader';
import { intern, type Value } from '../../values/values';
import { TerminalConsole } from './terminal-console';

/** Where a session gets its forms and shows its results. */
export interface Console {
  readonly place: Place | undefined;
  /** Undefined at the end. */
  read(): Value | undefined;
  evaluate(form: Value): Value;
  remember?(result: Value): void;
  print(result: Value): void;
  /** Comes before an error's report. */
  failed?(): void;
  close?(): void;
}

type Evaluator = (form: Value, place: Place | undefined) => Value;

function plainConsole(vm: Interpreter, run: Evaluator, here: Here | undefined): Console {
  const reader = new StreamReader(vm.streams.stdin, undefined, here && isModern(here));
  return {
    get place() {
      return reader.place;
    },
    read: () => reader.read(),
    evaluate: (form) => run(form, reader.place),
    print: (result) => vm.streams.stdout.write(`${show(result)}\n`),
  };
}

/** With `here`, it is in the middle of a program: `_` ends it, and `fatal` does not. So does a `return`, which it gives. */
export function runSession(vm: Interpreter, here?: Here): Value | undefined {
  const { streams, place } = vm;
  const nested = !!here;
  const run: Evaluator = (form, at) => (here ? here.evaluate(asOwn(form, here.place)) : vm.language.evaluate(form, at));
  const depths = streams.depths();
  const screen = isOwnTerminal(vm, streams.stdin) && screenOf(vm);
  const console: Console = screen ? new TerminalConsole(vm, screen, run, here) : plainConsole(vm, run, here);
  try {
    for (;;) {
      try {
        const form = console.read();
        if (form === undefined || (nested && form === intern('_'))) return undefined;
        vm.place = console.place;
        const result = (vm.printsResults ? using : dropping)(() => console.evaluate(form));
        streams.resumeAll(depths);
        if (here?.leaves(result)) return result;
        console.remember?.(result);
        if (vm.printsResults) console.print(result);
        streams.flush();
      } catch (thrown) {
        console.failed?.();
        report(vm, thrown, depths);
        if (vm.fatal && !nested) vm.exit(1);
      }
    }
  } finally {
    console.close?.();
    vm.place = place;
  }
}

class Interaction {
  running = false;
}

/** In a loop over input, stdin has data, which must never be run. */
function turnToTerminal({ globals, readsArguments, streams, argv }: Interpreter): boolean {
  const hasData = globals.loop || (readsArguments && (streams.depth(0) > 0 || argv.length <= 2 || argv.includes('-')));
  if (!hasData || streams.stdin.isTerminal) return false;
  streams.redirect(
    0,
    orFault(open('/dev/tty', FILE.O_RDONLY), 'stdin has the data, so this needs a terminal'),
    'terminal',
  );
  return true;
}

export function interact(vm: Interpreter, here: Here): Value {
  const interaction = vm.state(Interaction);
  if (interaction.running) return 'interact is already running';
  const isRedirected = turnToTerminal(vm);
  interaction.running = true;
  try {
    return runSession(vm, here) ?? 1;
  } finally {
    interaction.running = false;
    if (isRedirected) vm.streams.resume(0);
  }
}
