/** The compiler as the runtime sees it, and the values that names have before a program runs. */
import { type Builtin, nameOf, type Topic, usageOf } from '../runtime/declare';
import { ProgramFault } from '../runtime/errors';
import type { Interpreter, Language } from '../runtime/interpreter';
import type { Place } from '../syntax/place';
import { list, toList } from '../values/lists';
import { type Code, intern, Macro, Pair, Procedure, Special, Sym, type Value } from '../values/values';
import { argumentRange, Lambda, usageWith } from './code/lambda';
import { libraryEntry, libraryNames, loadDefinition } from './library';
import { builtinFunction, compileFunction, topLevel } from './pipeline';
import { bindingForms } from './resolve/forms/bindings';
import { conditionalForms } from './resolve/forms/conditionals';
import { controlForms } from './resolve/forms/control';
import { loopForms } from './resolve/forms/loops';
import { shorthandForms } from './resolve/forms/shorthand';
import { intrinsicOf, lambdaOf } from './resolve/reach';
import { MOST_PARAMETERS, parseParameters } from './resolve/scopes';
import { type FormDeclaration, type FormTopic, SpecialForm } from './resolve/special-form';

export const FORM_TOPICS: readonly FormTopic[] = [
  bindingForms,
  conditionalForms,
  loopForms,
  controlForms,
  shorthandForms,
];
const FORMS = new Map(FORM_TOPICS.flatMap(({ forms }) => forms.map((form) => [nameOf(form), form])));

/** The built-in functions. */
export interface Catalog {
  topics(): readonly Topic[];
  topicOf(name: string): Topic | undefined;
}

export class Compiler implements Language {
  private readonly builtins = new Map<string, Builtin | undefined>();
  private readonly adapters = new WeakMap<Macro | Special, Procedure>();

  constructor(
    private readonly vm: Interpreter,
    private readonly catalog: Catalog,
  ) {}

  get topics(): readonly Topic[] {
    return this.catalog.topics();
  }

  evaluate(form: Value, place: Place | undefined): Value {
    return topLevel(this.vm, place).evaluate(form, null);
  }

  original({ name }: Sym): Value | undefined {
    const declaration = this.declarationOf(name);
    if (declaration) {
      return 'resolve' in declaration ? new SpecialForm(declaration) : builtinFunction(this.vm, declaration);
    }
    const entry = libraryEntry(name);
    return entry && loadDefinition(this.vm, entry);
  }

  isPublic(name: string): boolean {
    const declaration = this.declarationOf(name);
    return declaration ? !declaration.internal : (libraryEntry(name)?.public ?? false);
  }

  publicNames(): string[] {
    const declared = [...FORMS.values(), ...this.topics.flatMap(({ builtins }) => builtins)];
    return [...declared.map(nameOf), ...libraryNames()].filter((name) => this.isPublic(name));
  }

  usageOf(name: string): string | undefined {
    if (!this.isPublic(name)) return undefined;
    const declaration = this.declarationOf(name);
    if (declaration) return usageOf(declaration);
    return usageWith(name, lambdaOf(this.vm.library.cell(intern(name)).get())!.parameters);
  }

  mostArguments(name: string): number | undefined {
    const value = this.isPublic(name) ? this.vm.library.cell(intern(name)).value : undefined;
    const lambda = lambdaOf(value);
    return lambda ? argumentRange(lambda.parameters)[1] : intrinsicOf(value)?.signature.most;
  }

  asFunction(syntax: Value): Procedure | undefined {
    if (!(syntax instanceof Macro || syntax instanceof Special)) return undefined;
    let adapter = this.adapters.get(syntax);
    if (!adapter) this.adapters.set(syntax, (adapter = this.adapt(syntax)));
    return adapter;
  }

  private declarationOf(name: string): Builtin | FormDeclaration | undefined {
    if (FORMS.has(name)) return FORMS.get(name);
    if (!this.builtins.has(name)) {
      const topic = this.catalog.topicOf(name);
      this.builtins.set(name, topic && { ...topic.traits, ...topic.builtins.find((each) => nameOf(each) === name)! });
    }
    return this.builtins.get(name);
  }

  /** Compiles `(lambda (a b …) (syntax a b …))` for each count of arguments that turns up. */
  private adapt(syntax: Macro | Special): Procedure {
    const { vm } = this;
    const name = syntax instanceof Macro ? syntax.expander.code.name : syntax.name;
    const isModern = syntax instanceof Macro && syntax.isModern;
    const place = isModern ? { source: { name, text: `(${name} ...)`, modern: true }, offset: 0 } : undefined;
    const byCount: Lambda[] = [];
    const compile = (count: number): Lambda => {
      if (count > MOST_PARAMETERS)
        throw new ProgramFault(`${name}: takes at most ${MOST_PARAMETERS} arguments as a function`);
      const names = toList(Array.from({ length: count }, () => new Sym('argument')));
      const form = list(intern('lambda'), names, new Pair(syntax, names)) as Pair;
      return new Lambda(form, parseParameters(names), { vm, globals: vm.globals, scope: null, place }, compileFunction);
    };
    const run: Code['run'] = (self, ...args) => (byCount[args.length] ??= compile(args.length)).run(self, ...args);
    return new Procedure({ name, intrinsic: true, run, step: run }, null);
  }
}
