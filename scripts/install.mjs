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

const WORDS = 'one 1\ntwo 2\n'.repeat(10);
/** Each adds the functions that it needs to the cache. The first string is its input. */
const TYPICAL_RUNS = [
  ['', 'scripts/warm-up.munger'],
  [WORDS, 'dist/lib/grep.munger', '-n', 'o+ [0-9]', '-', 'LICENSE'],
  ['', '-e', '(println (+ 1 2))'],
  [WORDS, '-ne', '(when (~ line "o") (println (field 2) ": " nr))'],
  [WORDS, '-pe', 'line'],
  [WORDS, '-w', 'r`o+ \\d`', '-pe', '(tally n $1 $2) (if (~ line "o") (field 1) ())', '-', '/dev/null'],
  [`name,count\n${WORDS.replaceAll(' ', ',')}`, '--csv', '-w', '(> $count 1)'],
  ['{"user": {"name": "a"}, "ok": true}\n'.repeat(10), '--jsonl', '-w', '$ok', '-pe', '$user'],
  [
    `name,n\n${WORDS.replaceAll(' ', ',')}`,
    '--by',
    '$name',
    '--stats',
    '(count) (sum $n) (median $n)',
    '--sort',
    '$count',
    '--head',
    '1',
  ],
  [`name,n\n${WORDS.replaceAll(' ', ',')}`, '--sort', '(desc $n) $name'],
  ['a=1 b="c"\n', '--by', '$a'],
  ['h - - [12/Mar/2026:08:03:39 -0800] "GET / HTTP/1.1" 200 1 "-" "-"\n', '--by', '$status'],
  ['', '-j', '2', '--by', '$1', '--stats', '(sum 1)', '--head', '1', 'dist/cli.js'],
  ['', '-j', '2', '-w', 'r`tree`', '-ne', '(inc n) (println nr line)', '-E', '(println n)', 'dist/cli.js'],
];

// In a checkout that is being installed, the bundle comes later.
if (existsSync('dist/start.cjs')) {
  // They go through the launcher and look for an init file, as a user's runs do.
  const env = { PATH: dirname(process.execPath), HOME: 'dist', NODE_OPTIONS: '--require ./scripts/write-cache.cjs' };
  rmSync('dist/cli.cache', { force: true });
  for (const [input, ...args] of TYPICAL_RUNS)
    execFileSync(LAUNCHER, args, { env, input, stdio: ['pipe', 'ignore', 'inherit'] });
}
