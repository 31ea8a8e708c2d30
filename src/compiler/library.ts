/**
 * The definitions in library/. The build bundles their text and notes where each starts, so start-up reads nothing,
 * and a definition is parsed when its name is first mentioned.
 */
import type { Interpreter } from '../runtime/interpreter';
import type { Source } from '../syntax/place';
import { Reader } from '../syntax/reader';
import { toArray } from '../values/lists';
import { intern, Macro, Pair, Procedure, type Sym, type Value } from '../values/values';
import { Lambda } from './lambda';
import { Site } from './site';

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
  /** By name: the file, the offset, and the topic, which is -1 for a private name. */
  readonly index: Readonly<Record<string, readonly [number, number, number]>>;
}

/** Written in by scripts/build.mjs. */
declare const BUNDLED_LIBRARY: BundledLibrary;

export function libraryNames(): string[] {
  return Object.keys(BUNDLED_LIBRARY.index);
}

export function isLibraryText(text: string): boolean {
  return BUNDLED_LIBRARY.files.some((file) => file.text === text);
}

export function libraryEntry(name: string): LibraryEntry | undefined {
  const { files, topics, index } = BUNDLED_LIBRARY;
  if (!Object.hasOwn(index, name)) return undefined;
  const [file, offset, topic] = index[name];
  return { source: { ...files[file], library: true }, offset, public: topic >= 0, topic: topics[topic] };
}

export function loadDefinition(vm: Interpreter, { source, offset }: LibraryEntry): Value {
  const form = new Reader(source, offset).read() as Pair;
  const [definer, name, value] = toArray(form) as [Sym, Sym, Value];
  const around = { vm, globals: vm.library, scope: null, place: { source, offset } };
  if (definer.name === 'setq') return new Site({ ...around, runsOnce: true }).evaluate(value, null);
  const isMacro = definer.name === 'defmac';
  const lambda = new Lambda(new Pair(intern(isMacro ? 'macro' : 'lambda'), form.cdr!.cdr), around);
  lambda.name = name.name;
  const procedure = new Procedure(lambda, null);
  return isMacro ? new Macro(procedure) : procedure;
}
