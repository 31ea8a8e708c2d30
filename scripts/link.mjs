// Bundles a module of src/ as one function expression, in which each lazily loaded part is a function of its own.
//
// esbuild's own lazy modules share one scope of `var`s. Start-up then makes a closure for every function of every
// module, and V8 can treat none of the variables as a constant. So esbuild only cuts the source into chunks, as it does
// for dynamic imports, and they are joined here.
//
// Reading V8's code cache takes time by its size. So the chunks can be grouped in parts, which are scripts of their own,
// and a program reads the cache of only those that it needs.
//
// With esbuild's bundle as it is, a line job on 100 MB takes 1.15 times as long, and so does an empty script. Half of the
// second figure is from the parts.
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
  return outputFiles.map(({ path, text }) => {
    const { entryPoint, imports } = metafile.outputs[`chunks/${basename(path)}`];
    return {
      name: basename(path),
      text,
      entryPoint,
      isEntry: entryPoint !== undefined,
      needs: imports.filter(({ kind, external }) => kind === 'import-statement' && !external).map(({ path }) => path),
      exports: renamings(EXPORT.exec(text)?.[1] ?? '').map(([, name]) => name),
    };
  });
}

/**
 * Gives the text of each part. Without `groups`, which are lists of lazy modules, there is one. With them, there is a part
 * for the entry, one for what several groups need, one for each group, and one for the rest.
 *
 * The first is a function that takes `require`, `__dirname` and `evaluatePart`, and returns the module's exports.
 * `evaluatePart` takes the number of a later part, and gives the value of its text.
 */
export async function link(entry, settings, groups = []) {
  const chunks = await cutIntoChunks(entry, settings);
  const chunkAt = (path) => chunks.find(({ name }) => name === basename(path));
  const chunkOf = (module) => chunks.find(({ entryPoint }) => entryPoint === module);
  const withNeeds = (roots) => {
    const found = new Set(roots);
    for (const chunk of found) for (const path of chunk.needs) found.add(chunkAt(path));
    return [...found];
  };
  const wanted = groups.map((modules) => withNeeds(modules.map(chunkOf)));
  const shared = chunks.filter((chunk) => wanted.filter((members) => members.includes(chunk)).length > 1);
  const parts = (groups.length ? [withNeeds([chunkOf(entry)]), shared, ...wanted, chunks] : [chunks]).map(
    (list, part) =>
      list.filter(({ address }) => !address).map((chunk, index) => Object.assign(chunk, { address: [part, index] })),
  );
  const [first, ...later] = parts.map((members) => `[${members.map((chunk) => asFunction(chunk, chunkAt))}]`);
  const texts = [
    `(function (require, __dirname, evaluatePart) {
      "use strict";
      const parts = [${first}];
      const loaded = [${parts.map(() => '[]')}];
      const chunksOf = (part) => (parts[part] ??= evaluatePart(part)(require, __dirname, loadChunk));
      const loadChunk = (part, index) => (loaded[part][index] ??= chunksOf(part)[index]() ?? {});
      return loadChunk(${chunkOf(entry).address});
    })`,
    ...later.map((list) => `(function (require, __dirname, loadChunk) { "use strict"; return ${list}; })`),
  ];
  // A smaller file starts sooner. Names are kept, for profiles.
  return texts.map((text) =>
    transformSync(text, { minifyWhitespace: true, target: settings.target }).code.replace(/;\n$/, ''),
  );
}
