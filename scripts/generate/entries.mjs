// The reference entries of every public name, from the declarations in the source.
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { bundleLibrary } from '../library-index.mjs';

const PROGRAM = `
  import { createInterpreter } from './src/builtins';
  import { referenceEntries } from './src/builtins/reference';
  export const entries = referenceEntries(createInterpreter({ ownsProcess: false, argv: [] }));`;

export function loadEntries() {
  const { outputFiles } = buildSync({
    stdin: { contents: PROGRAM, resolveDir: process.cwd() },
    bundle: true,
    platform: 'node',
    packages: 'external',
    define: { BUNDLED_LIBRARY: JSON.stringify(bundleLibrary('library')) },
    write: false,
  });
  const module = {};
  new Function('module', 'require', '__dirname', outputFiles[0].text)(module, createRequire(import.meta.url), 'dist');
  return module.exports.entries;
}

/** As [title, entries] pairs, in order of first appearance. */
export function byTopic(entries) {
  const titles = [...new Set(entries.map((entry) => entry.topic))];
  return titles.map((title) => [title, entries.filter((entry) => entry.topic === title)]);
}
