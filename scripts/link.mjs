// Bundles a module of src/ as one function expression, in which each lazily loaded part is a function of its own.
//
// esbuild's own lazy modules share one scope of `var`s. Start-up then makes a closure for every function of every
// module, and V8 can treat none of the variables as a constant. So esbuild only cuts the source into chunks, as it does
// for dynamic imports, and they are joined here.
//
// With esbuild's bundle as it is, start-up takes 1.1 times as long, and a line job on 100 MB 1.15 times.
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

/** The pairs in `{ a, b as c }`. */
const renamings = (list) => [...list.matchAll(/([\w$]+)(?: as ([\w$]+))?/g)].map(([, from, to]) => [from, to ?? from]);

/** A chunk that only other chunks import exports an array, since V8 is slow to make an object with many names. */
function asFunction({ text, isEntry }, chunkAt) {
  const loading = (path) => (path.startsWith('./') ? `loadChunk(${chunkAt(path).address})` : `require("${path}")`);
  const importing = (list, path) => {
    const chunk = path.startsWith('./') && chunkAt(path);
    const keyOf = (name) => (chunk && !chunk.isEntry ? chunk.exports.indexOf(name) : name);
    return `const { ${renamings(list).map(([name, local]) => `${keyOf(name)}: ${local}`)} } = `;
  };
  const exporting = (pairs) =>
    isEntry ? `{ ${pairs.map(([local, name]) => `${name}: ${local}`)} }` : `[${pairs.map(([local]) => local)}]`;
  const body = text
    .replace(IMPORT, (_, list, path) => `${list ? importing(list, path) : ''}${loading(path)};`)
    .replace(/\bimport\("([^"]*)"\)/g, (_, path) => loading(path))
    .replace(EXPORT, (_, list) => `return ${exporting(renamings(list))};`)
    .replace(/^var /gm, 'let ');
  return `function () {\n${body}}`;
}

async function cutIntoChunks(entry, settings) {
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
  return outputFiles.map(({ path, text }, address) => {
    const { entryPoint } = metafile.outputs[`chunks/${basename(path)}`];
    const exports = renamings(EXPORT.exec(text)?.[1] ?? '').map(([, name]) => name);
    return { name: basename(path), text, address, entryPoint, isEntry: entryPoint !== undefined, exports };
  });
}

/** Gives the text of a function that takes `require` and `__dirname`, and returns the module's exports. */
export async function link(entry, settings) {
  const chunks = await cutIntoChunks(entry, settings);
  const chunkAt = (path) => chunks.find(({ name }) => name === basename(path));
  const text = `(function (require, __dirname) {
    "use strict";
    const chunks = [${chunks.map((chunk) => asFunction(chunk, chunkAt))}];
    const loaded = [];
    const loadChunk = (address) => (loaded[address] ??= chunks[address]() ?? {});
    return loadChunk(${chunks.find(({ entryPoint }) => entryPoint === entry).address});
  })`;
  // A smaller file starts sooner. Names are kept, for profiles.
  return transformSync(text, { minifyWhitespace: true, target: settings.target }).code.replace(/;\n$/, '');
}
