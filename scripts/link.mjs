// Bundles a module of src/ as one function expression, in which each lazily loaded part is a function of its own.
//
// esbuild's own lazy modules share one scope of `var`s. Start-up then makes a closure for every function of every
// module, and V8 can treat none of the variables as a constant. So esbuild only cuts the source into chunks, as it does
// for dynamic imports, and they are joined here.
import { build, transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

const LAZY_IMPORT = /\brequire\('(\.[^']*)'\)/g;
const IMPORT = /^import (?:(\{[^}]*\}) from )?"([^"]*)";$/gm;
const EXPORT = /^export (\{[^}]*\});$/m;

/** Has esbuild take a `require` of our own source for a place to cut, and keep all that the entry imports in one chunk. */
function lazyImports(entry) {
  const lazy = new Set();
  const load = ({ path }) => {
    const text = readFileSync(path, 'utf8').replace(LAZY_IMPORT, (_, name) => {
      lazy.add(resolve(dirname(path), name));
      return `import('${name}')`;
    });
    const isLazy = lazy.has(path.replace(/\.ts$/, ''));
    return { contents: isLazy ? `${text}\nimport ${JSON.stringify(resolve(entry))};` : text, loader: 'ts' };
  };
  return { name: 'lazy imports', setup: (hooks) => hooks.onLoad({ filter: /\.ts$/ }, load) };
}

function asFunction(text, numberOf) {
  const loading = (path) => (path.startsWith('./') ? `loadChunk(${numberOf(path)})` : `require("${path}")`);
  const body = text
    .replace(
      IMPORT,
      (_, names, path) => `${names ? `const ${names.replaceAll(' as ', ': ')} = ` : ''}${loading(path)};`,
    )
    .replace(/\bimport\("([^"]*)"\)/g, (_, path) => loading(path))
    .replace(EXPORT, (_, names) => `return ${names.replace(/(\w+) as (\w+)/g, '$2: $1')};`)
    .replace(/^var /gm, 'let ');
  return `function () {\n${body}}`;
}

/** The function takes `require` and `__dirname`, and returns the module's exports. */
export async function link(entry, settings) {
  const { outputFiles, metafile } = await build({
    ...settings,
    entryPoints: [entry],
    format: 'esm',
    splitting: true,
    minifySyntax: true,
    outdir: 'chunks',
    write: false,
    metafile: true,
    plugins: [lazyImports(entry)],
  });
  const numberOf = (path) => outputFiles.findIndex((file) => basename(file.path) === basename(path));
  const [first] = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === entry);
  const text = `(function (require, __dirname) {
    "use strict";
    const chunks = [${outputFiles.map((file) => asFunction(file.text, numberOf)).join(',\n')}];
    const loaded = [];
    const loadChunk = (number) => (loaded[number] ??= chunks[number]() ?? {});
    return loadChunk(${numberOf(first)});
  })`;
  // A smaller file starts sooner. Names are kept, for profiles.
  return transformSync(text, { minifyWhitespace: true, target: settings.target }).code.replace(/;\n$/, '');
}
