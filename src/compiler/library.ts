/**
 * The definitions in library/. The build bundles their text and notes where each starts, so start-up reads nothing,
 * and a definition is parsed when its name is first mentioned.
 */
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { Reader } from '../syntax/reader';
import { toArray } from '../values/lists';
import { intern, Macro, Pair, Procedure, type Sym, type Value } from '../values/values';
import { Lambda, type Parameters } from './code/lambda';
import { compileFunction, topLevel } from './pipeline';
import { parseParameters } from './resolve/scopes';

export interface LibraryEntry {
  readonly source: Source;
  readonly offset: number;
  readonly public: boolean;
  /** The section of the reference. */
  readonly topic: string;
}

interface BundledLibrary {
  readonly files: readonly { readonly name: string; readonly text: string }[];
  readonly topics: readonly string[];
  /** In JSON, which V8 reads sooner than a literal. */
  readonly index: string;
}

/** Written in by scripts/build.mjs. */
declare const BUNDLED_LIBRARY: BundledLibrary;

/** By name: the file, the offset, and the topic, which is -1 for a private name. */
const INDEX: Readonly<Record<string, readonly [number, number, number]>> = JSON.parse(BUNDLED_LIBRARY.index);

export function libraryNames(): string[] {
  return Object.keys(INDEX);
}

export function isLibraryText(text: string): boolean {
  return BUNDLED_LIBRARY.files.some((file) => file.text === text);
}

export function libraryEntry(name: string): LibraryEntry | undefined {
  const { files, topics } = BUNDLED_LIBRARY;
  if (!Object.hasOwn(INDEX, name)) return undefined;
  const [file, offset, topic] = INDEX[name];
  return { source: { ...files[file], library: true }, offset, public: topic >= 0, topic: topics[topic] };
}

/** In the library, the parameters after a `?` may be left out, and are then (). */
function withOptionals(parameters: Parameters): Parameters {
  const { names } = parameters;
  const mark = names.indexOf(intern('?'));
  return mark < 0
    ? parameters
    : { names: names.toSpliced(mark, 1), variadic: false, optional: names.length - mark - 1 };
}

export function loadDefinition(vm: Interpreter, { source, offset }: LibraryEntry): Value {
  const form = new Reader(source, offset).read() as Pair;
  const [definer, name, value] = toArray(form) as [Sym, Sym, Value];
  const around = { vm, globals: vm.library, scope: null, place: { source, offset } };
  if (definer.name === 'setq') return topLevel(vm, around.place, vm.library).evaluate(value, null);
  const isMacro = definer.name === 'defmac';
  const expression = new Pair(intern(isMacro ? 'macro' : 'lambda'), form.cdr!.cdr);
  const lambda = new Lambda(expression, withOptionals(parseParameters(value)), around, compileFunction);
  lambda.name = name.name;
  const procedure = new Procedure(lambda, null);
  return isMacro ? new Macro(procedure) : procedure;
}
