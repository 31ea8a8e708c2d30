// The steps that depend on the machine: compiles the addon and the launcher, and saves V8's code cache for this Node.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -1;

function compile(target, output, sources) {
  const isStale = ['scripts/build-native.mjs', ...sources].some((path) => modified(path) > modified(output));
  if (isStale || !process.argv.includes('--if-changed'))
    execFileSync(process.execPath, ['scripts/build-native.mjs', target], { stdio: 'inherit' });
}

const nativeFiles = readdirSync('src/os/native', { recursive: true }).map((name) => `src/os/native/${name}`);
compile('addon', 'dist/syscalls.node', nativeFiles);
compile('launcher', 'dist/munger', ['src/cli/launcher.c', 'src/cli/node-flags.json']);

// In a checkout that is being installed, the bundle comes later.
if (existsSync('dist/munger.js')) {
  const flags = JSON.parse(readFileSync('src/cli/node-flags.json', 'utf8'));
  rmSync('dist/cli.cache', { force: true });
  const oneLiner = [
    '-b',
    '(load "scripts/warm-up.munger")',
    '-w',
    'r`o+ \\d`',
    '-pe',
    '(tally n $1 $2) (if (~ line "o") (field 1) ())',
  ];
  execFileSync(process.execPath, [...flags, '--', 'dist/munger.js', ...oneLiner], {
    env: { MUNGER_WRITE_CACHE: '1' },
    input: 'one 1\ntwo 2\n'.repeat(10),
    stdio: ['pipe', 'ignore', 'inherit'],
  });
}
