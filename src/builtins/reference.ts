/** The entry of every public name, from its declaration. `help`, the manual page and the editor files all use this. */
import { FORM_TOPICS } from '../compiler/compiler';
import type { Lambda } from '../compiler/lambda';
import { libraryEntry, libraryNames } from '../compiler/library';
import { nameOf } from '../runtime/declare';
import type { Interpreter } from '../runtime/interpreter';
import { intern, Macro, type Value } from '../values/values';
import { lambdaOf } from './evaluation';

export interface Entry {
  readonly name: string;
  readonly kind: 'special form' | 'function' | 'macro';
  readonly topic: string;
  /** How a call looks: `(substring text start length)`. */
  readonly usage: string;
  readonly doc: string;
}

function usageOf(signature: string): string {
  const words = signature.split(' -> ')[0].replace(/ \w+:(names|scope)\b/, '');
  return `(${words.replace(/(?<=\w):\w+/g, '')})`;
}

export function closureEntry(name: string, value: Value, lambda: Lambda, topic = ''): Entry {
  const { names, variadic } = lambda.parameters;
  const usage = `(${[name, ...names.map((symbol) => symbol.name)].join(' ')}${variadic ? '...' : ''})`;
  const doc = (lambda.doc ?? '').replace(/\s*\n\s*/g, ' ');
  return { name, kind: value instanceof Macro ? 'macro' : 'function', topic, usage, doc };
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
    declarations.map((each) => ({ name: nameOf(each), kind, topic, usage: usageOf(each.signature), doc: each.doc })),
  );
  const written = libraryNames()
    .filter((name) => vm.language.isPublic(name))
    .map((name) => {
      const value = vm.library.cell(intern(name)).get();
      return closureEntry(name, value, lambdaOf(value)!, libraryEntry(name)!.topic);
    });
  return [...declared.filter(({ name }) => vm.language.isPublic(name)), ...written];
}
