// The reference entries of every public name, from the declarations in the source.
import { bundleSettings, runWithSource } from '../bundle.mjs';

const PROGRAM = `
  import { createInterpreter } from './src/builtins';
  import { referenceEntries } from './src/builtins/reference';
  export const entries = referenceEntries(createInterpreter({ ownsProcess: false, argv: [] }));`;

export const loadEntries = () => runWithSource(PROGRAM, bundleSettings()).entries;

/** As [title, entries] pairs, in order of first appearance. */
export function byTopic(entries) {
  const titles = [...new Set(entries.map((entry) => entry.topic))];
  return titles.map((title) => [title, entries.filter((entry) => entry.topic === title)]);
}
