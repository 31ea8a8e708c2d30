/**
 * `--check`. The compiler resolves every form and function without running any, while a `Survey` watches. That is done
 * twice: the first time only to learn what the program defines, since a use may come before its definition.
 */
import { argumentRange, type Lambda } from '../compiler/code/lambda';
import { isLibraryText } from '../compiler/library';
import { resolveOnly, topLevel } from '../compiler/pipeline';
import { type Context, inLibrary } from '../compiler/resolve/context';
import { yieldsSyntax } from '../compiler/resolve/names';
import { Observation, type Observer } from '../compiler/resolve/observer';
import { lambdaOf } from '../compiler/resolve/reach';
import type { Node } from '../compiler/tree/node';
import { lambdasIn } from '../compiler/tree/queries';
import { findVariable, localNames, ownScope } from '../compiler/tree/scope';
import { canRead, readFile } from '../io/files';
import { Fault } from '../os/fault';
import { wrongCountMessage } from '../runtime/errors';
import type { Interpreter } from '../runtime/interpreter';
import { findModule } from '../services/modules/modules';
import { unboundMessage } from '../syntax/advice';
import { describePlace, type Place, type Source } from '../syntax/place';
import { QUOTE, Reader, SyntaxFault } from '../syntax/reader';
import { readSource } from '../syntax/source-file';
import { dirname } from '../text/paths';
import { symbolsIn, toArray } from '../values/lists';
import { intern, Macro, Pair, Sym, type Value } from '../values/values';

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

class Survey implements Observer {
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
  private readonly toVisit: Source[] = [];
  private readonly openScopes = new Set<Context['scope']>();

  constructor(
    private readonly vm: Interpreter,
    private readonly earlier?: Survey,
  ) {}

  visit(first: readonly Source[]): void {
    this.toVisit.push(...first);
    for (const { text } of first) this.visited.add(text);
    for (const source of this.toVisit) {
      const library = isLibraryText(source.text);
      const reader = new Reader({ ...source, library });
      try {
        for (let form; (form = reader.read()) !== undefined;) {
          const { spot } = topLevel(this.vm, reader.place, library ? this.vm.library : this.vm.globals);
          const lambdas = lambdasIn(resolveOnly({ form, around: spot }));
          for (const lambda of lambdas) lambdas.push(...lambdasIn(resolveOnly((this.within = lambda))));
          this.within = undefined;
        }
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
        this.note(`syntax error: ${error.message}`, error.place);
        this.definesAnything = true;
      }
    }
  }

  /** One line for each finding, in the order of the source. */
  report(): string[] {
    for (const [symbol, context] of this.references) {
      if (this.mayBeBound(symbol, context)) continue;
      const defined = [...this.definitions.keys()].map(({ name }) => name);
      this.failure(
        unboundMessage(symbol.name, [...localNames(context.scope), ...defined, ...this.vm.boundNames()]),
        context,
      );
    }
    const rank = ({ source }: Place): number => this.toVisit.findIndex(({ name }) => name === source.name);
    return [...this.findings].sort(([, a], [, b]) => rank(a) - rank(b) || a.offset - b.offset).map(([line]) => line);
  }

  failure(message: string, { place }: Context): void {
    if (place) this.note(message, place);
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
    const variable = findVariable(context.scope, head);
    const values = variable || inLibrary(context) ? undefined : this.earlier?.definitions.get(head);
    const global = variable || values ? undefined : context.globals.cell(head).value;
    const isOwnMacro = global instanceof Macro && lambdaOf(global)!.around.globals !== this.vm.library;
    if (variable?.given === 'syntax' || isOwnMacro || values?.some((value) => value && yieldsSyntax(value))) {
      // Its arguments may mean anything, and expanding it would run some of the program.
      for (const symbol of symbolsIn(form)) this.perhapsDefined.add(symbol);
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
    else if (builtin === 'boundp') for (const symbol of symbolsIn(argument)) this.perhapsDefined.add(symbol);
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
      else if (path !== undefined && !this.visited.has(text)) this.toVisit.push(readSource(path));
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
    const defined = this.definitions.has(symbol) || this.perhapsDefined.has(symbol);
    return this.definesAnything || defined || globals.cell(symbol).value !== undefined;
  }

  private note(message: string, place: Place): void {
    this.findings.set(`${describePlace(place)}: ${message}`, place);
  }
}

/** Checks the sources as one program. `given` are globals that the command itself provides. */
export function check(vm: Interpreter, sources: readonly Source[], given: readonly string[]): string[] {
  const survey = (earlier?: Survey): Survey => {
    const current = (vm.state(Observation).observer = new Survey(vm, earlier));
    for (const name of given) current.perhapsDefined.add(intern(name));
    current.visit(sources);
    return current;
  };
  const first = survey();
  if (!sources.some(({ text }) => isLibraryText(text)))
    for (const symbol of first.definitions.keys()) vm.globals.cell(symbol).distrust();
  return survey(first).report();
}
