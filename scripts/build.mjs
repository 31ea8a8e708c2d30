// Builds dist/: the command, the embedding API, the HTTP client's helper, the addon,
// the folder that (libdir) names, and V8's code cache.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleSettings } from './bundle.mjs';
import { link } from './link.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const EVERYDAY = 'builtins/language/predicates/topic builtins/io/output/topic builtins/text/fields/topic';
/** What programs tend to need together: scripts, one-liners, patterns, CSV, JSON, steps, logs, other cores, files, times, and text. */
const COMMAND_PARTS = [
  `builtins/language/evaluation builtins/language/modules/topic builtins/data/lists builtins/data/sorting builtins/data/arithmetic/topic
   builtins/data/conversions builtins/data/tables builtins/data/stacks builtins/text/strings/topic builtins/io/input/topic
   builtins/io/redirection/topic builtins/system/arguments ${EVERYDAY}`,
  `cli/code builtins/text/shorthand ${EVERYDAY}`,
  'builtins/text/regex/topic values/patterns',
  'formats/detection formats/csv/recognition formats/csv/source formats/csv/writer formats/lines/writer builtins/io/rows/topic',
  'formats/json/source formats/json/writer records/number-columns',
  'records/steps/steps records/steps/describing/description',
  'formats/logfmt/parser formats/access/parser formats/matches/parser',
  'records/parallel/loop-job',
  'builtins/system/filesystem builtins/system/environment/topic builtins/io/named-files/topic',
  'builtins/data/time builtins/data/written-times/topic',
  'builtins/text/formatting/topic builtins/text/utf8 builtins/text/patterns builtins/data/mathematics builtins/data/statistics',
].map((modules) => modules.split(/\s+/).map((name) => `src/${name}.ts`));

const nodeFlags = JSON.parse(readFileSync('src/cli/node-flags.json', 'utf8'));
// A running Munger has these two mapped, so they are replaced rather than overwritten.
for (const name of ['cli.js', 'cli.cache']) rmSync(`dist/${name}`, { force: true });

const common = bundleSettings();

// Node finds the names that `import` can take from a CommonJS module by reading its text.
const api = '{ Interpreter, MungerError, MungerExit }';
mkdirSync('dist', { recursive: true });
const [library] = await link('src/index.ts', common);
writeFileSync('dist/index.js', `const ${api} = ${library}(require, __dirname);\nmodule.exports = ${api};\n`);
// start.cjs compiles each part as a script, so they are function expressions rather than modules.
const parts = (await link('src/cli/main.ts', common, COMMAND_PARTS)).map((text) => `${text};\n`);
writeFileSync('dist/cli.js', parts.join(''));
const partBounds = parts.reduce((bounds, text) => [...bounds, bounds.at(-1) + Buffer.byteLength(text)], [0]);
// For a name that ends in .js, Node would first find and read package.json.
buildSync({
  ...common,
  define: {
    PART_BOUNDS: JSON.stringify(partBounds),
    BUNDLE_HASH: JSON.stringify(createHash('sha256').update(parts.join('')).digest('hex').slice(0, 16)),
  },
  entryPoints: ['src/cli/start/start.ts'],
  outfile: 'dist/start.cjs',
  minify: true,
});
// This is for those who start a script, and not the launcher.
writeFileSync('dist/munger.js', `#!/usr/bin/env -S node ${nodeFlags.join(' ')} --\nrequire('./start.cjs');\n`);
chmodSync('dist/munger.js', 0o755);
buildSync({ ...common, entryPoints: ['src/net/client/helper.ts'], outfile: 'dist/http-helper.js' });

rmSync('dist/lib', { recursive: true, force: true });
// (libdir) is one flat folder, whose file names are promised.
for (const folder of ['library', 'modules', 'examples'])
  for (const path of readdirSync(folder, { recursive: true }).filter((name) => name.includes('.')))
    cpSync(`${folder}/${path}`, `dist/lib/${basename(path)}`, { force: false, errorOnExist: true });

// These files are the whole public surface, and their declarations mention no others.
const ts = createRequire(import.meta.url)('typescript');
mkdirSync('dist/types/embed', { recursive: true });
for (const name of ['index', 'embed/interpreter', 'embed/exceptions']) {
  writeFileSync(
    `dist/types/${name}.d.ts`,
    ts.transpileDeclaration(readFileSync(`src/${name}.ts`, 'utf8'), {}).outputText,
  );
}

execFileSync(process.execPath, ['scripts/install.mjs', '--if-changed'], { stdio: 'inherit' });
