/**
 * The analysis behind `--check`, the warnings and accumulators. The compiler resolves every form and function without running
 * any, while a `Survey` watches. That is done twice: the first time only to learn what the program defines,
 * since a use may come before its definition.
 */
import { argumentRange, type Lambda } from '../../compiler/code/lambda';
import { isLibraryText } from '../../compiler/library';
import { resolveOnly, topLevel } from '../../compiler/pipeline';
import { type Context, inLibrary } from '../../compiler/resolve/context';
import { Divisions } from '../../compiler/resolve/divisions';
import { yieldsSyntax } from '../../compiler/resolve/names';
import { Observation, type Observer } from '../../compiler/resolve/observer';
import { lambdaOf } from '../../compiler/resolve/reach';
import { asTest } from '../../compiler/resolve/tests';
import type { Node } from '../../compiler/tree/node';
import { lambdasIn } from '../../compiler/tree/queries';
import { findVariable, localNames, ownScope } from '../../compiler/tree/scope';
import { canRead, readFile } from '../../io/files';
import { Fault } from '../../os/fault';
import { wrongCountMessage } from '../../runtime/errors';
import { Globals } from '../../runtime/globals';
import type { Interpreter } from '../../runtime/interpreter';
import { findModule } from '../../builtins/language/modules/modules';
import { unboundMessage } from '../../syntax/advice';
import { describePlace, type Place, type Source } from '../../syntax/place';
import { QUOTE, Reader, SyntaxFault } from '../../syntax/reader';
import { readSource } from '../../syntax/source-file';
import { dirname } from '../../text/paths';
import { symbolsIn, toArray } from '../../values/lists';
import { intern, Macro, Pair, Sym, type Value } from '../../values/values';
import type { Options } from '../options';
import type { Finding } from './findings';

/** The built-ins that the check runs itself, to work out the name of a file that is loaded. */
const PATH_BUILDERS = ['join', 'concat', 'stringify', 'libdir'];
const DEFINERS = ['setq', 'set', 'defun', 'defmac', 'extend'];

function nameOf(form: Value | undefined): string | undefined {
  return form instanceof Sym ? form.name : undefined;
}

function isQuoted(form: Value | undefined): form is Pair {
  return form instanceof Pair && form.car === QUOTE;
}

function buildsPath(form: Value): boolean {
  if (!(form instanceof Pair)) return typeof form === 'string';
  return PATH_BUILDERS.includes(nameOf(form.car) ?? '') && toArray(form.cdr).every(buildsPath);
}

/** Some of a program. A one-liner has code for each record, tests of records, and code for before and after. */
export interface Part {
  readonly source: Source;
  readonly role: 'program' | 'begin' | 'test' | 'body' | 'end';
}

export function partsOf({ begin, tests, end, plan }: Options, program: Source | undefined): Part[] {
  const part = (name: string, text: string | undefined, role: Part['role']): Part[] =>
    text === undefined ? [] : [{ source: { name, text, modern: !!plan }, role }];
  return [
    ...part('-b', begin, 'begin'),
    ...tests.flatMap((text) => part('-w', text, 'test')),
    ...(program ? [{ source: program, role: plan ? 'body' : 'program' } as const] : []),
    ...part('-E', end, 'end'),
  ];
}

export class Survey implements Observer {
  /** The top-level forms of each part, and the body of each function. */
  readonly trees = new Map<Part, Node[]>();
  readonly bodies = new Map<Lambda, Node>();
  /** The calls of the program's own macros, which are not expanded. */
  readonly unexpanded: Pair[] = [];
  /** Where each string in double quotes is written, and whether it has a backslash there which is no escape. */
  readonly strings = new Map<string, { readonly place: Place; readonly isLoose: boolean }[]>();
  readonly mistakes: Finding[] = [];
  /** The names that it calls, macros among them. */
  readonly heads = new Set<Sym>();
  /** The names that the program gives to `boundp`. */
  readonly probed = new Set<Sym>();
  /** For each global, what it is given at each assignment. */
  readonly definitions = new Map<Sym, (Node | undefined)[]>();
  /** Names that code which we cannot see into may define. */
  readonly perhapsDefined = new Set<Sym>();
  /** The program makes up names, or loads something unknown, so no name is sure to be unbound. */
  definesAnything = false;
  private within: Lambda | undefined;
  private readonly findings = new Map<string, Place>();
  private readonly references: [Sym, Context][] = [];
  private readonly visited = new Set<string>();
  private readonly toVisit: Part[] = [];
  private readonly openScopes = new Set<Context['scope']>();

  constructor(
    private readonly vm: Interpreter,
    readonly globals: Globals,
    private readonly follows: boolean,
    private readonly earlier?: Survey,
  ) {}

  visit(first: readonly Part[]): void {
    this.toVisit.push(...first);
    for (const { source } of first) this.visited.add(source.text);
    for (const part of this.toVisit) {
      const { source } = part;
      const trees: Node[] = [];
      this.trees.set(part, trees);
      const library = isLibraryText(source.text);
      const reader = new Reader({ ...source, library });
      const divisions = new Divisions();
      reader.onString = (text, place, isLoose) => {
        if (/[$\\]/.test(text)) this.strings.set(text, [...(this.strings.get(text) ?? []), { place, isLoose }]);
      };
      try {
        for (let form; (form = reader.read()) !== undefined;) {
          const { spot } = topLevel(this.vm, reader.place, library ? this.vm.library : this.globals);
          trees.push(resolveOnly({ form, around: spot }));
          divisions.check(trees.at(-1)!);
          const lambdas = lambdasIn(trees.at(-1)!);
          for (const lambda of lambdas) {
            this.bodies.set(lambda, resolveOnly((this.within = lambda)));
            lambdas.push(...lambdasIn(this.bodies.get(lambda)!));
          }
          this.within = undefined;
        }
        if (part.role === 'test' && trees.length > 0) trees.push(asTest(trees.pop()!));
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
        this.note(`syntax error: ${error.message}`, error.place);
        this.definesAnything = true;
      }
    }
  }

  get allTrees(): Node[] {
    return [...[...this.trees.values()].flat(), ...this.bodies.values()];
  }

  /** Whether the program may read or assign a global. */
  mentions(symbol: Sym): boolean {
    const isNamed = ([each, { scope }]: [Sym, Context]): boolean => each === symbol && !findVariable(scope, symbol);
    return this.references.some(isNamed) || this.unexpanded.some((form) => symbolsIn(form).includes(symbol));
  }

  unboundReferences(): [Sym, Context][] {
    return this.references.filter(([symbol, context]) => !this.mayBeBound(symbol, context));
  }

  /** One line for each finding, in the order of the source. */
  report(): string[] {
    for (const [symbol, context] of this.unboundReferences()) {
      const defined = [...this.definitions.keys()].map(({ name }) => name);
      this.failure(
        unboundMessage(symbol.name, [...localNames(context.scope), ...defined, ...this.vm.boundNames()], this.vm.loop),
        context,
      );
    }
    const rank = ({ source }: Place): number => this.toVisit.findIndex((part) => part.source.name === source.name);
    return [...this.findings].sort(([, a], [, b]) => rank(a) - rank(b) || a.offset - b.offset).map(([line]) => line);
  }

  failure(message: string, { place }: Context): void {
    if (place) this.note(message, place);
  }

  mistake(message: string, { place }: Context): void {
    if (place) this.mistakes.push({ message, place, isCertain: true });
  }

  note(message: string, place: Place): void {
    this.findings.set(`${describePlace(place)}: ${message}`, place);
  }

  reference(symbol: Sym, context: Context): void {
    this.references.push([symbol, context]);
  }

  definition(symbol: Sym, value: Node | undefined): void {
    this.definitions.set(symbol, [...(this.definitions.get(symbol) ?? []), value]);
  }

  call(form: Pair, context: Context): boolean {
    const head = form.car;
    if (!(head instanceof Sym)) return true;
    this.heads.add(head);
    const variable = findVariable(context.scope, head);
    const values = variable || inLibrary(context) ? undefined : this.earlier?.definitions.get(head);
    const global = variable || values ? undefined : context.globals.cell(head).value;
    const isOwnMacro = global instanceof Macro && lambdaOf(global)!.around.globals !== this.vm.library;
    if (variable?.given === 'syntax' || isOwnMacro || values?.some((value) => value && yieldsSyntax(value))) {
      // Its arguments may mean anything, and expanding it would run some of the program.
      for (const symbol of symbolsIn(form)) this.perhapsDefined.add(symbol);
      this.unexpanded.push(form);
      return false;
    }
    const only = values?.length === 1 ? values[0] : undefined;
    const lambda = only?.kind === 'closure' ? only.lambda : global instanceof Macro ? undefined : lambdaOf(global);
    if (lambda && !this.earlier?.perhapsDefined.has(head)) this.checkCount(head.name, lambda, form, context);
    if (global !== undefined && form.cdr) this.noteEffects(head.name, form.cdr.car, context);
    return true;
  }

  private checkCount(name: string, { parameters }: Lambda, form: Pair, context: Context): void {
    const [least, most] = argumentRange(parameters);
    const given = toArray(form.cdr).length;
    if (given < least || given > most) this.failure(wrongCountMessage(name, least, most, given), context);
  }

  /** The built-ins that bring names into being. */
  private noteEffects(builtin: string, argument: Value, context: Context): void {
    if (builtin === 'load' || builtin === 'require') this.follow(builtin, argument, context);
    else if (builtin === 'quote' || builtin === 'qquote') this.noteDefinitionsIn(argument);
    else if (builtin === 'boundp') for (const symbol of symbolsIn(argument)) this.probed.add(symbol);
    else if (builtin === 'extend' && !isQuoted(argument)) this.openScopes.add(ownScope(context.scope));
    else if (builtin === 'set' && !isQuoted(argument)) this.definesAnything = true;
    else if (builtin === 'intern' && this.within?.form.car === intern('macro')) this.definesAnything = true;
    else if (/eval_string$/.test(builtin) && typeof argument === 'string') this.noteWords(argument);
  }

  /** Quoted code may be evaluated. */
  private noteDefinitionsIn(datum: Value): void {
    if (!(datum instanceof Pair)) return;
    const elements = toArray(datum);
    if (DEFINERS.includes(nameOf(elements[0]) ?? ''))
      for (const symbol of symbolsIn(elements[1] ?? null)) this.perhapsDefined.add(symbol);
    for (const element of elements) this.noteDefinitionsIn(element);
  }

  private noteWords(text: string): void {
    for (const word of text.match(/\w+/g) ?? []) this.perhapsDefined.add(intern(word));
  }

  private follow(builtin: 'load' | 'require', argument: Value, context: Context): void {
    if (!this.follows) return void (this.definesAnything = true);
    const from = context.place!.source;
    try {
      const name = isQuoted(argument)
        ? nameOf(argument.cdr?.car)
        : buildsPath(argument) && this.vm.language.evaluate(argument, undefined);
      const beside = `${dirname(from.name)}/${name}`;
      const path =
        typeof name !== 'string'
          ? undefined
          : builtin === 'require'
            ? findModule(name, from)
            : [name, beside].find(canRead);
      // A file that is not there yet may be written before it is loaded.
      if (path === undefined) this.definesAnything = true;
      const text = path === undefined ? '' : readFile(path);
      if (path?.endsWith('.cjs')) this.noteWords(text);
      else if (path !== undefined && !this.visited.has(text))
        this.toVisit.push({ source: readSource(path), role: 'program' });
      this.visited.add(text);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.failure(`${builtin}: ${error.message}`, context);
      this.definesAnything = true;
    }
  }

  private mayBeBound(symbol: Sym, { scope, globals }: Context): boolean {
    for (let each = scope; each; each = each.parent)
      if (each.variables.has(symbol) || this.openScopes.has(each)) return true;
    const defined = this.definitions.has(symbol) || this.perhapsDefined.has(symbol) || this.probed.has(symbol);
    return this.definesAnything || defined || globals.cell(symbol).value !== undefined;
  }
}

/** `follows` says to look into the files that the program loads. `given` are globals that the command provides. */
export function survey(
  vm: Interpreter,
  parts: readonly Part[],
  follows: boolean,
  given: readonly string[] = [],
): Survey {
  // What resolving learns about globals must not reach the code that is to run.
  const globals = new Globals((symbol) => vm.globals.cell(symbol).value);
  const observation = vm.state(Observation);
  const pass = (earlier?: Survey): Survey => {
    const current = (observation.observer = new Survey(vm, globals, follows, earlier));
    for (const name of given) current.perhapsDefined.add(intern(name));
    current.visit(parts);
    return current;
  };
  try {
    const first = pass();
    if (!follows && first.bodies.size === 0) return first;
    if (!parts.some(({ source }) => isLibraryText(source.text)))
      for (const symbol of first.definitions.keys()) globals.cell(symbol).distrust();
    return pass(first);
  } finally {
    observation.observer = undefined;
  }
}
