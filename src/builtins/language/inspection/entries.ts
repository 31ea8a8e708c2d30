/** The entry of every public name, from its declaration. `help`, the manual page and the editor files all use this. */
import { type Lambda, usageWith } from '../../../compiler/code/lambda';
import { libraryEntry, libraryNames } from '../../../compiler/library';
import { FORM_TOPICS } from '../../../compiler/originals';
import { builtinsNamedIn, intrinsicOf, lambdaOf } from '../../../compiler/resolve/reach';
import { fullDoc, nameOf, usageOf } from '../../../runtime/declare';
import type { Interpreter } from '../../../runtime/interpreter';
import { Effect } from '../../../runtime/traits';
import { OwnName } from '../../../syntax/own-names';
import { display } from '../../../syntax/printer';
import { parse } from '../../../syntax/reader';
import { readSource } from '../../../syntax/source-file';
import { basename } from '../../../text/paths';
import { toArray } from '../../../values/lists';
import { intern, type List, Macro, Pair, type Value } from '../../../values/values';
import { libraryFolder } from '../modules/library-folder';

export interface Entry {
  readonly name: string;
  readonly kind: 'special form' | 'function' | 'macro';
  readonly topic: string;
  /** How a call looks: `(substring text start length)`. */
  readonly usage: string;
  /** Each line is a paragraph, or after a hyphen an item of a list. */
  readonly doc: string;
}

/** Joins the lines of each paragraph of a doc string. A line that starts with a hyphen is an item of a list. */
export function unwrapped(doc: string): string {
  return doc.replace(/[ \t]*\n\s*(- )?/g, (gap, item) => (item ? '\n- ' : /\n.*\n/s.test(gap) ? '\n' : ' '));
}

/** The functions of a module that have doc strings. They are read, and not run. */
function moduleEntries(name: string): Entry[] {
  return toArray(parse(readSource(`${libraryFolder()}/${name}.munger`)).forms).flatMap((form): Entry[] => {
    const [definer, symbol, parameters, doc, ...body] = form instanceof Pair ? toArray(form) : [];
    if (definer !== intern('defun') || symbol instanceof OwnName || typeof doc !== 'string' || body.length === 0)
      return [];
    const words = toArray(parameters as List).map((each) =>
      each instanceof Pair ? `${display(each.car)}...` : display(each),
    );
    const usage = `(${[display(symbol), ...words].join(' ')})`;
    return [{ name: display(symbol), kind: 'function', topic: `The module ${name}`, usage, doc: unwrapped(doc) }];
  });
}

/** Written in by the build: the modules in (libdir) that have such functions. */
declare const BUNDLED_MODULES: readonly string[];

export function modules(): Map<string, Entry[]> {
  return new Map(BUNDLED_MODULES.map((name) => [name, moduleEntries(name)]));
}

export function closureEntry(name: string, value: Value, lambda: Lambda, topic = ''): Entry {
  const usage = usageWith(name, lambda.parameters);
  const doc = unwrapped(lambda.doc ?? '');
  return { name, kind: value instanceof Macro ? 'macro' : 'function', topic, usage, doc };
}

export function rootOf(path: string): string {
  return basename(path).replace(/\.munger$/, '');
}

/** The functions and macros with doc strings that the program and its modules have defined so far. */
export function programEntries(vm: Interpreter): Entry[] {
  return vm.globals.boundNames().flatMap((name) => {
    const value = vm.globals.cell(intern(name)).get();
    const lambda = lambdaOf(value);
    const source = lambda?.doc ? lambda.around.place?.source : undefined;
    if (!source || source.library) return [];
    return closureEntry(
      name,
      value,
      lambda!,
      source.workingFolder ? `The module ${rootOf(source.name)}` : 'This program',
    );
  });
}

/** What a call of an original name may do. For one written in Munger, that is what the built-ins that it uses may do. */
export function effectsOf(vm: Interpreter, name: string): Effect {
  const value = vm.library.cell(intern(name)).get();
  const lambda = lambdaOf(value);
  const builtins = lambda ? builtinsNamedIn(lambda, Infinity) : [intrinsicOf(value)];
  return builtins.reduce((all, builtin) => all | (builtin?.effects ?? 0), Effect.Pure);
}

export function referenceEntries(vm: Interpreter): Entry[] {
  const sections = [
    ...FORM_TOPICS.map(({ title, forms }) => ({ topic: title, kind: 'special form' as const, declarations: forms })),
    ...vm.language.topics.map(({ title, builtins }) => ({
      topic: title,
      kind: 'function' as const,
      declarations: builtins,
    })),
  ];
  const declared = sections.flatMap(({ topic, kind, declarations }) =>
    declarations.map((each) => ({ name: nameOf(each), kind, topic, usage: usageOf(each), doc: fullDoc(each) })),
  );
  const written = libraryNames()
    .filter((name) => vm.language.isPublic(name))
    .map((name) => {
      const value = vm.library.cell(intern(name)).get();
      return closureEntry(name, value, lambdaOf(value)!, libraryEntry(name)!.topic);
    });
  return [...declared.filter(({ name }) => vm.language.isPublic(name)), ...written];
}
