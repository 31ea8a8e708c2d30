// What every bundle of src/ has in common: the settings, and the constants that the build writes in.
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { bundleLibrary, documentedModules } from './library-index.mjs';

function settingsWith(names) {
  const define = {
    BUNDLED_LIBRARY: JSON.stringify(bundleLibrary('library')),
    SQLITE_PACKAGE: JSON.stringify(
      `better-sqlite3@${createRequire(import.meta.url)('../package.json').optionalDependencies['better-sqlite3']}`,
    ),
    BUNDLED_NAMES: JSON.stringify(names),
    BUNDLED_MODULES: JSON.stringify(documentedModules('modules')),
  };
  return { bundle: true, platform: 'node', target: 'node20', packages: 'external', logLevel: 'warning', define };
}

/** Bundles and runs a module that imports from ./src, and returns its exports. */
export function runWithSource(contents, settings) {
  const { outputFiles } = buildSync({ ...settings, stdin: { contents, resolveDir: process.cwd() }, write: false });
  const module = {};
  new Function('module', 'require', '__dirname', outputFiles[0].text)(
    module,
    createRequire(import.meta.url),
    resolve('dist'),
  );
  return module.exports;
}

export function bundleSettings() {
  const { CATALOG } = runWithSource(`export { CATALOG } from './src/builtins';`, settingsWith([]));
  const namesIn = ({ builtins }) => ` ${builtins.map(({ signature }) => signature.split(' ')[0]).join(' ')} `;
  return settingsWith(CATALOG.topics().map(namesIn));
}
