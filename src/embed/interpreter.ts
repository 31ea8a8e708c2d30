import { createInterpreter } from '../builtins';
import { Input } from '../io/input';
import { ProgramFault } from '../runtime/errors';
import type { Interpreter as Machine } from '../runtime/interpreter';
import { fromText } from '../values/javascript';
import { call, intern, Procedure, type Value } from '../values/values';
import { Capture } from './capture';
import { MungerExit } from './exceptions';
import { HostBorder } from './host-border';

const session = (): typeof import('../tools/repl/session') => require('../tools/repl/session');

export interface InterpreterOptions {
  /** What the program reads as stdin. Without it, it reads the process's own. */
  readonly input?: string | Uint8Array;
  /** Each receives what the program writes. Without one, that goes to the process's own stream. */
  readonly stdout?: (text: string) => void;
  readonly stderr?: (text: string) => void;
  /** What `(arguments)` returns, and `foreach_line` reads. */
  readonly args?: readonly string[];
}

/**
 * A Munger interpreter with its own globals, streams and buffers. It is no sandbox: a program can do whatever the
 * process can. Methods that run Munger code throw `MungerError` or `MungerExit`, and can be called again afterward.
 */
export class Interpreter {
  private readonly vm: Machine;
  private readonly border: HostBorder;

  constructor({ input, stdout, stderr, args = [] }: InterpreterOptions = {}) {
    const exit = (status: number): never => {
      throw new MungerExit(status);
    };
    const vm = (this.vm = createInterpreter({
      ownsProcess: false,
      argv: ['munger', '-e', ...args.map(fromText)],
      exit,
      interact: (vm, here) => session().interact(vm, here),
    }));
    const captures = [stdout && new Capture('stdout', stdout), stderr && new Capture('stderr', stderr)];
    vm.streams.stdout = captures[0] ?? vm.streams.stdout;
    vm.streams.stderr = captures[1] ?? vm.streams.stderr;
    this.border = new HostBorder(vm, () => captures.forEach((capture) => capture?.release()));
    if (input !== undefined) this.setInput(input);
  }

  /** Evaluates the forms in `code`, and returns the last value. `name` stands for the file in error messages. */
  evaluate(code: string, name: string = 'code'): unknown {
    return this.run(() => this.vm.run({ name: fromText(name), text: fromText(code) }));
  }

  /** Calls the global function with this name. */
  call(name: string, ...args: unknown[]): unknown {
    return this.run(() => {
      const value = this.vm.globals.cell(intern(fromText(name))).get();
      const callee = value instanceof Procedure ? value : this.vm.language.asFunction(value);
      if (!callee) throw new ProgramFault(`${fromText(name)} is not a function`);
      return call(callee, ...args.map((arg) => this.border.converter.toMunger(arg)));
    });
  }

  /** Binds a global. A JavaScript function becomes a built-in. */
  define(name: string, value: unknown): void {
    const { converter } = this.border;
    const bytes = fromText(name);
    this.border.enter(() => {
      const converted =
        typeof value === 'function' ? converter.procedure(value as () => unknown, bytes) : converter.toMunger(value);
      this.vm.globals.cell(intern(bytes)).set(converted);
    });
  }

  /** Replaces stdin. */
  setInput(input: string | Uint8Array): void {
    this.vm.streams.stdin.finish();
    this.vm.streams.stdin = Input.ofText(this.border.converter.toMunger(input) as string, 'stdin');
  }

  /** Closes what the program has left open, such as databases. */
  close(): void {
    this.vm.streams.stdin.finish();
    this.border.enter(() => this.vm.finish());
  }

  private run(action: () => Value): unknown {
    return this.border.enter(() => this.border.converter.toJavaScript(action()));
  }
}
