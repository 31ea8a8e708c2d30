// Builds dist/: the command, the embedding API, the addon, the folder that (libdir) names, and V8's code cache.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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
for (const folder of ['library', 'examples']) cpSync(folder, 'dist/lib', { recursive: true });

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
