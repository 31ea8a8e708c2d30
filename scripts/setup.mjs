// Installs the dependencies and builds, each only if it is out of date. All it says goes to stderr, so that
// `npm start` can stand in a pipeline.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);

if (modified('node_modules/.package-lock.json') < modified('package-lock.json') - 5000) run('npm', 'ci');

const sources = ['package.json', ...['src', 'library', 'examples', 'scripts'].flatMap(filesIn)];
if (sources.some((path) => modified(path) > modified('dist/cli.cache'))) run(process.execPath, 'scripts/build.mjs');
