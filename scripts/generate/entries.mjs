// The reference entries of every public name, and the command's flags, from the declarations in the source.
import { bundleSettings, runWithSource } from '../bundle.mjs';

const PROGRAM = `
  import { createInterpreter } from './src/builtins';
  import { effectsOf, modules, referenceEntries } from './src/builtins/language/inspection/entries';
  import { Effect } from './src/runtime/traits';
  import { shapesIn } from './src/tools/format/shapes';
  export { FLAGS as flags } from './src/cli/flags';
  export { RUN_TIME_RULES as runTimeRules } from './src/runtime/diagnostic';
  export { RULES as lints } from './src/tools/lint/rules';
  export const moduleEntries = Object.fromEntries(modules());
  const vm = createInterpreter({ ownsProcess: false, argv: [] });
  const declared = vm.language.topics.flatMap(({ builtins }) => builtins.map(({ signature }) => signature.split(' ')[0]));
  export const builtinNames = [...declared, ...vm.language.publicNames()];
  export const entries = referenceEntries(vm).map((entry) => ({
    ...entry,
    shape: shapesIn(vm, [])(entry.name),
    actsOutside: (effectsOf(vm, entry.name) & Effect.Outside) !== 0,
  }));`;

export const NOTICE = 'Written by npm run generate from the declarations in the source. Do not edit.';

/** What the program above exports, which is what each generator is given. */
export const loadDeclarations = () => runWithSource(PROGRAM, bundleSettings());

export const namesOfKind = (entries, kind) =>
  entries
    .filter((entry) => entry.kind === kind)
    .map(({ name }) => name)
    .sort();

/** As [title, entries] pairs, in order of first appearance. */
export function byTopic(entries) {
  const titles = [...new Set(entries.map((entry) => entry.topic))];
  return titles.map((title) => [title, entries.filter((entry) => entry.topic === title)]);
}

/** All that the docs say of a flag, as sentences in Markdown. */
export const explanationOf = ({ doc, more }) => `${doc[0].toUpperCase()}${doc.slice(1)}.${more ? ` ${more}` : ''}`;
