// Builds dist/: the command, the embedding API, the addon, the folder that (libdir) names, and V8's code cache.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleSettings } from './bundle.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const nodeFlags = JSON.parse(readFileSync('src/cli/node-flags.json', 'utf8'));
// A running Munger has these two mapped, so they are replaced rather than overwritten.
for (const name of ['cli.js', 'cli.cache']) rmSync(`dist/${name}`, { force: true });

const common = bundleSettings();

buildSync({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js' });
// The launcher compiles this one as a script, so it is a function expression rather than a module.
buildSync({
  ...common,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/cli.js',
  // A smaller file starts sooner. Names are kept, for profiles.
  minifyWhitespace: true,
  minifySyntax: true,
  banner: { js: '(function (require, __dirname) { "use strict"; const module = {};' },
  footer: { js: 'return module.exports; })' },
});
buildSync({
  ...common,
  entryPoints: ['src/cli/launcher.ts'],
  outfile: 'dist/munger.js',
  banner: { js: `#!/usr/bin/env -S node ${nodeFlags.join(' ')} --` },
});
chmodSync('dist/munger.js', 0o755);

rmSync('dist/lib', { recursive: true, force: true });
for (const folder of ['library', 'examples']) if (existsSync(folder)) cpSync(folder, 'dist/lib', { recursive: true });

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const nativeFiles = ['scripts/build-addon.mjs', ...readdirSync('src/os/native').map((name) => `src/os/native/${name}`)];
if (nativeFiles.some((path) => modified(path) > modified('dist/syscalls.node'))) await import('./build-addon.mjs');

execFileSync(process.execPath, [...nodeFlags, 'dist/munger.js', 'scripts/warm-up.munger'], {
  env: { MUNGER_WRITE_CACHE: '1' },
  input: 'one 1\ntwo 2\n',
  stdio: ['pipe', 'ignore', 'inherit'],
});
