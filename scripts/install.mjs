// The steps that depend on the machine: compiles the addon, and saves V8's code cache for this version of Node.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -1;
const nativeFiles = ['scripts/build-addon.mjs', ...readdirSync('src/os/native').map((name) => `src/os/native/${name}`)];
if (
  !process.argv.includes('--if-changed') ||
  nativeFiles.some((path) => modified(path) > modified('dist/syscalls.node'))
) {
  await import('./build-addon.mjs');
}

// In a checkout that is being installed, the bundle comes later.
if (existsSync('dist/munger.js')) {
  const flags = /node (.*)/.exec(readFileSync('dist/munger.js', 'utf8'))[1].split(' ');
  rmSync('dist/cli.cache', { force: true });
  execFileSync(process.execPath, [...flags, 'dist/munger.js', 'scripts/warm-up.munger'], {
    env: { MUNGER_WRITE_CACHE: '1' },
    input: 'one 1\ntwo 2\n',
    stdio: ['pipe', 'ignore', 'inherit'],
  });
}
