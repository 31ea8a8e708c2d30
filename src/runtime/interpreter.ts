/** An interpreter: the globals, the streams and the other state of one running program. */
import { Streams } from '../io/streams';
import { mayExport } from '../syntax/own-names';
import { type Place, places, type Source } from '../syntax/place';
import { parse, type Parsed, Reader } from '../syntax/reader';
import { terminal } from '../terminal/terminal';
import { isJsonWord, type Procedure, Sym, type Value } from '../values/values';
import { CodeMap, type MarkedRoutine, type Routine } from './code-map';
import { Diagnostics } from './diagnostic';
import { UnboundName } from './errors';
import { dropping, inTurn } from './fate';
import { Globals } from './globals';
import type { Here } from './parameter-types';

/** What the interpreter runs in: the `munger` command, or another program. */
export interface Host {
  /** Whether the process's descriptors, signals and limits are the interpreter's to change. */
  readonly ownsProcess: boolean;
  /** Those that Node has opened for itself. */
  readonly nodeDescriptors?: readonly number[];
  readonly argv: readonly string[];
  exit(status: number): never;
  /** Opens a REPL in the middle of a program. */
  interact(vm: Interpreter, here: Here): Value;
  /** Whether the interpreter will be used again after `exit`, so that what it has open must stay so. */
  survivesExit?(): boolean;
}

export interface Documented {
  readonly signature: string;
  readonly doc: string;
  readonly modern?: { readonly doc?: string };
}

/** The compiler and the original bindings, as the runtime sees them. */
export interface Language {
  /** The built-in functions, as the reference shows them. */
  readonly topics: readonly { readonly title: string; readonly builtins: readonly Documented[] }[];
  evaluate(form: Value, place: Place | undefined): Value;
  /** The value that a name has at start-up, private names of the library included. */
  original(symbol: Sym): Value | undefined;
  isPublic(name: string): boolean;
  publicNames(): string[];
  /** How a call of a public name looks. */
  usageOf(name: string): string | undefined;
  mostArguments(name: string): number | undefined;
  /** A function that applies a macro or special form to its arguments' values. */
  asFunction(syntax: Value): Procedure | undefined;
}

/** What the analysis of a one-liner has found of its globals, for the notes of an error. */
export interface LoopNames {
  /** Those that the code gives a value other than a function. */
  readonly assigned: ReadonlySet<Sym>;
  /** Those that the code uses, and that nothing binds. */
  readonly unbound: ReadonlySet<Sym>;
}

/** Only the command knows how large its stack is. */
export interface StackGauge {
  /** Throws if the stack is too nearly full for clean-up code to run. */
  checkHeadroom(): void;
  /** Whether tens of thousands of calls are under way. */
  isDeep(): boolean;
  /** Gives back the memory that such a recursion has taken, if there has been one. */
  recover(): void;
}

/** `parentEnds` says that the child takes the parent's place, as for `daemonize`. */
type ForkHook = (parentEnds: boolean) => void;

export class Interpreter {
  readonly streams: Streams;
  readonly diagnostics: Diagnostics;
  readonly language: Language;
  readonly codeMap = new CodeMap();
  /** The globals that library code sees, which no program can change. */
  readonly library: Globals = new Globals((symbol) => (isJsonWord(symbol) ? symbol : this.language.original(symbol)));
  readonly globals: Globals = new Globals((symbol) =>
    isJsonWord(symbol) || this.language.isPublic(symbol.name) ? this.library.cell(symbol).value : undefined,
  );
  argv: readonly string[];
  argumentIndex = 0;
  /** A loop over input files has begun, so the arguments that are left are its input too. */
  readsArguments = false;
  /** This process is one of the workers of `-j` or `parallel_fold`. */
  isWorker = false;
  /** The top-level form that is running, for errors that have no better place. */
  place: Place | undefined;
  /** The `FILE:LINE` of the input that a one-liner was at when it failed. */
  inputPosition: string | undefined;
  loopNames: LoopNames | undefined = undefined;
  /** The texts that stand for a missing value, from `--null`. */
  nullTexts: readonly string[] = [];
  /** The globals that `-v` has bound, with their texts. */
  givenTexts: ReadonlyMap<string, string> = new Map();
  /** The encoding of input files, from the command line. */
  inputEncoding: string | undefined;
  /** Whether an error ends a session that reads forms from stdin. */
  fatal = false;
  printsResults = true;
  /** Some of the work was reported as not done, so an exit status of 0 becomes 1. */
  hasFailed = false;
  /** Whether compiled code looks for signals in loops and calls, as the REPL needs and filters do not. */
  interruptible = false;
  /** Off only to test that the optimisations change nothing but speed. */
  readonly optimizes = process.env.MUNGER_OPTIMIZE !== '0';
  /** Under `--profile`, it has each unit's JavaScript tell where it is. */
  profile: { annotate(text: string, marks: MarkedRoutine['marks'], routine: Routine): string } | undefined = undefined;
  /** How many units the compiler is in the middle of. A macro's expander may be compiled for another unit's sake. */
  unitsUnderWay = 0;
  stack: StackGauge = { checkHeadroom: () => {}, isDeep: () => false, recover: () => {} };
  private readonly states = new Map<unknown, unknown>();
  /** A loop tends to ask for the same one on each turn. */
  private lastType: unknown = undefined;
  private lastState: unknown = undefined;
  private readonly forkHooks: Record<'before' | 'after', ForkHook[]> = { before: [], after: [] };
  private readonly exitHooks: ((status?: number) => void)[] = [];

  constructor(
    readonly host: Host,
    makeLanguage: (vm: Interpreter) => Language,
  ) {
    this.argv = host.argv;
    this.streams = new Streams(host.ownsProcess);
    this.diagnostics = new Diagnostics(this.streams);
    this.language = makeLanguage(this);
  }

  /** This interpreter's one instance of a class, made on first use. */
  state<State>(type: new (vm: Interpreter) => State): State {
    return type === this.lastType ? (this.lastState as State) : this.findState(type);
  }

  private findState<State>(type: new (vm: Interpreter) => State): State {
    let state = this.states.get(type) as State | undefined;
    if (state === undefined) this.states.set(type, (state = new type(this)));
    this.lastType = type;
    return (this.lastState = state);
  }

  /** Evaluates each form of a source in the global scope, and returns the last value. */
  run(source: Source): Value {
    // Which names are a file's own cannot be told until all of it has been read.
    if (mayExport(source)) return this.runParsed(parse(source));
    const reader = new Reader(source);
    let result: Value = null;
    while (!reader.isAtEnd) {
      const form = reader.read()!;
      const { place } = reader;
      result = inTurn(reader, () => this.runForm(form, place));
    }
    return result;
  }

  /** A syntax error is raised once the forms before it have run. */
  runParsed({ forms, errors }: Parsed): Value {
    let result: Value = null;
    for (let rest = forms; rest !== null; rest = rest.cdr) {
      const [form, place] = [rest.car, places.get(rest)];
      result = inTurn({ isAtEnd: rest.cdr === null }, () => this.runForm(form, place));
    }
    if (errors.length > 0) throw errors[0];
    return result;
  }

  runForm(form: Value, place: Place | undefined): Value {
    const outerPlace = this.place;
    this.place = place;
    if (form instanceof Sym && this.globals.cell(form).value === undefined) throw new UnboundName(form, place);
    const result = this.language.evaluate(form, place);
    this.place = outerPlace;
    return result;
  }

  /** Runs a source for what it does, and not for its last value. */
  perform(source: Source): void {
    dropping(() => this.run(source));
  }

  /** Compiled code is discarded, so that functions from before take notice too. */
  setInterruptible(interruptible: boolean): void {
    this.interruptible = interruptible;
    this.globals.epoch++;
    this.library.epoch++;
  }

  /** Every global that a program could use now. */
  boundNames(): string[] {
    return [...new Set([...this.language.publicNames(), ...this.globals.boundNames()])];
  }

  /** Registers what must be done before a fork. It may refuse the fork by throwing. */
  beforeFork(hook: ForkHook): void {
    this.forkHooks.before.push(hook);
  }

  /** Registers what a forked child must do before it carries on. */
  afterFork(hook: ForkHook): void {
    this.forkHooks.after.push(hook);
  }

  runForkHooks(moment: 'before' | 'after', parentEnds: boolean): void {
    for (const hook of this.forkHooks[moment]) hook(parentEnds);
  }

  /** Registers a clean-up for `finish`. The newest runs first. */
  atExit(hook: (status?: number) => void): void {
    this.exitHooks.push(hook);
  }

  /** Undoes all redirections, flushes, and runs the exit hooks. */
  finish(status?: number): void {
    try {
      this.streams.resumeAll();
    } finally {
      terminal.restore();
      for (let hook; (hook = this.exitHooks.pop());) hook(status);
    }
  }

  exit(status: number): never {
    if (!this.host.survivesExit?.()) this.finish(status);
    return this.host.exit(status === 0 && this.hasFailed ? 1 : status);
  }
}
