/** A `lambda` or `macro` expression: the code that its closures share, compiled at the first call. */
import type { Routine } from '../../runtime/code-map';
import type { Globals } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import type { Place } from '../../syntax/place';
import type { Code, List, Pair, Procedure, Sym, Value } from '../../values/values';
import type { Scope } from '../tree/scope';

export interface Parameters {
  /** The rest parameter, if any, is the last. */
  readonly names: readonly Sym[];
  readonly variadic: boolean;
  /** How many of the last ones may be left out. Only library code has any, and then no rest parameter. */
  readonly optional?: number;
}

export function argumentRange({ names, variadic, optional = 0 }: Parameters): [least: number, most: number] {
  return variadic ? [names.length - 1, Infinity] : [names.length - optional, names.length];
}

/** How a call looks: `(take n items)`. */
export function usageWith(name: string, parameters: Parameters): string {
  const [least] = argumentRange(parameters);
  const words = parameters.names.map((symbol, index) =>
    index < least ? symbol.name : parameters.variadic ? `${symbol.name}...` : `[${symbol.name}]`,
  );
  return `(${[name, ...words].join(' ')})`;
}

/** What code that is compiled later must know of the place where it stands. */
export interface Surroundings {
  readonly vm: Interpreter;
  readonly globals: Globals;
  readonly scope: Scope | null;
  readonly place: Place | undefined;
  /** How many expansions and compilations, each of code that the one before produced, led here. */
  readonly generation?: number;
}

export type EntryPoints = Pick<Code, 'run' | 'step'>;

export class Lambda implements Code {
  name = 'lambda';
  readonly intrinsic = false;
  readonly seesScope = false;
  run = this.compileAndRun('run') as Code['run'];
  step = this.compileAndRun('step');
  readonly forms: List;

  /** `form` is the whole expression. */
  constructor(
    readonly form: Pair,
    readonly parameters: Parameters,
    readonly around: Surroundings,
    private readonly compile: (lambda: Lambda) => EntryPoints,
  ) {
    this.forms = form.cdr!.cdr;
  }

  get doc(): string | undefined {
    return typeof this.forms?.car === 'string' && this.forms.cdr !== null ? this.forms.car : undefined;
  }

  get owner(): Routine['owner'] {
    return this.around.globals !== this.around.vm.library ? 'program' : this.doc === undefined ? 'library' : 'public';
  }

  /** Called by code of an older epoch. */
  runAfresh(self: Procedure, ...args: Value[]): Value {
    this.run = this.compileAndRun('run') as Code['run'];
    this.step = this.compileAndRun('step');
    return this.run(self, ...args);
  }

  private compileAndRun(entry: 'run' | 'step'): Code['step'] {
    return (self, ...args) => {
      ({ run: this.run, step: this.step } = this.compile(this));
      return this[entry](self, ...args);
    };
  }
}
