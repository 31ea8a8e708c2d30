// The steps that depend on the machine: compiles what has no binary that fits, puts the launcher in place, and saves V8's code
// cache for this Node. Munger also runs if this never does. With --if-changed, it compiles what is older than its source.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const isBuilding = process.argv.includes('--if-changed');
const [ADDON, LAUNCHER] = [`dist/syscalls-${process.arch}.node`, `dist/munger-${process.arch}`];
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -1;
const loads = (path) =>
  spawnSync(process.execPath, ['-e', 'process.dlopen({ exports: {} }, process.argv[1])', resolve(path)]).status === 0;

function compile(target, output, sources, fits) {
  const isStale = ['scripts/build-native.mjs', ...sources].some((path) => modified(path) > modified(output));
  if (isBuilding ? isStale : !fits(output))
    execFileSync(process.execPath, ['scripts/build-native.mjs', target], { stdio: 'inherit' });
}

const nativeFiles = readdirSync('src/os/native', { recursive: true }).map((name) => `src/os/native/${name}`);
compile('addon', ADDON, nativeFiles, loads);
compile('launcher', LAUNCHER, ['src/cli/launcher.c', 'src/cli/node-flags.json'], existsSync);

// pnpm and Yarn may have written a wrapper that hands the packed command to sh.
const mayReplace = isBuilding
  ? modified(LAUNCHER) > modified('dist/munger')
  : !/^(pnpm|yarn)/.test(process.env.npm_config_user_agent);
if (mayReplace || !existsSync('dist/munger')) {
  rmSync('dist/munger', { force: true });
  copyFileSync(LAUNCHER, 'dist/munger');
}
rmSync('dist/node', { force: true });
symlinkSync(process.execPath, 'dist/node');

// In a checkout that is being installed, the bundle comes later. The launcher gives V8 the flags that a user's run has.
if (existsSync('dist/start.cjs')) {
  const env = { PATH: dirname(process.execPath), NODE_OPTIONS: '--require ./scripts/write-cache.cjs' };
  execFileSync(LAUNCHER, ['--version'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}
