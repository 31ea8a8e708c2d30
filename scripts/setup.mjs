// Installs the dependencies and builds, each only if it is out of date. All it says goes to stderr, so that
// `npm start` can stand in a pipeline. The arguments name the native packages that are wanted.
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Each package that is compiled for one major version of Node, and code that fails unless it has been. */
const NATIVE_PACKAGES = { 'better-sqlite3': "new (require('better-sqlite3'))().close()", re2: "require('re2')" };

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, ...args) => execFileSync(command, args, { stdio: ['ignore', 2, 2] });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
const say = (text) => console.error(`munger: ${text}`);

/** A stamp holds the version of Node for which something was last made. */
const stampOf = (name) => `node_modules/.munger-${name}`;
const isCurrent = (name) => existsSync(stampOf(name)) && readFileSync(stampOf(name), 'utf8') === process.version;

async function buildPackage(name) {
  await promisify(execFile)('npm', ['rebuild', name], { env: { JOBS: 'max', ...process.env }, maxBuffer: Infinity });
  say(`${name} is ready after ${Math.round(process.uptime())} s.`);
}

/** They are built side by side, since most of SQLite is one file, which keeps only one core busy. */
async function buildNativePackages(wanted) {
  const works = (name) => spawnSync(process.execPath, ['-e', NATIVE_PACKAGES[name]]).status === 0;
  const names = wanted.filter((name) => !works(name));
  if (names.length === 0) return;
  say(
    `fetching ${names.join(' and ')} for Node ${process.version}, or else compiling on ${availableParallelism()} cores.`,
  );
  say('compiling takes a minute or two, and is done only once.');
  const failures = (await Promise.allSettled(names.map(buildPackage))).filter(({ reason }) => reason);
  for (const { reason } of failures) console.error(reason.message);
  if (failures.length === 0) return;
  say('a package did not build. That needs g++, make and Python.');
  // A filter can do without SQLite, and says how to build it when it cannot.
  if (process.env.npm_lifecycle_event !== 'start') process.exit(1);
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json') - 5000) {
  say('installing the packages that it depends on.');
  run('npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund');
}

const unchecked = process.argv.slice(2).filter((name) => !isCurrent(name));
await buildNativePackages(unchecked);
for (const name of isCurrent('node') ? unchecked : [...unchecked, 'node'])
  writeFileSync(stampOf(name), process.version);

const sources = [
  'package.json',
  stampOf('node'),
  ...['src', 'library', 'modules', 'examples', 'scripts'].flatMap(filesIn),
];
if (sources.some((path) => modified(path) > modified('dist/cli.cache'))) run(process.execPath, 'scripts/build.mjs');
