/** The top level: reads forms, evaluates them and prints their values, until input ends. */
import { screenOf } from '../../builtins/io/line-editing/edited-line';
import { isOwnTerminal } from '../../builtins/io/terminal/screen';
import { dropping, using } from '../../runtime/fate';
import type { Interpreter } from '../../runtime/interpreter';
import { report } from '../../runtime/report';
import type { Place } from '../../syntax/place';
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

function plainConsole(vm: Interpreter): Console {
  const reader = new StreamReader(vm.streams.stdin);
  return {
    get place() {
      return reader.place;
    },
    read: () => reader.read(),
    evaluate: (form) => vm.language.evaluate(form, reader.place),
    print: (result) => vm.streams.stdout.write(`${show(result)}\n`),
  };
}

/** A `nested` session is in the middle of a program: `_` ends it, and `fatal` does not. */
export function runSession(vm: Interpreter, nested = false): void {
  const { streams, place } = vm;
  const depths = ([0, 1, 2] as const).map((which) => streams.depth(which));
  const screen = isOwnTerminal(vm, streams.stdin) && screenOf(vm);
  const console: Console = screen ? new TerminalConsole(vm, screen, nested) : plainConsole(vm);
  try {
    for (;;) {
      try {
        const form = console.read();
        if (form === undefined || (nested && form === intern('_'))) return;
        vm.place = console.place;
        const result = (vm.printsResults ? using : dropping)(() => console.evaluate(form));
        streams.resumeAll(depths);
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

export function interact(vm: Interpreter): Value {
  const interaction = vm.state(Interaction);
  if (interaction.running) return 'interact is already running';
  interaction.running = true;
  try {
    runSession(vm, true);
  } finally {
    interaction.running = false;
  }
  return 1;
}
