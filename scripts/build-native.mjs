// Compiles the C: `addon` makes dist/syscalls-ARCH.node, and `launcher` makes dist/munger-ARCH. CC and CFLAGS are honoured.
// TARGET_ARCH names the processor that CC compiles for, if that is not this one.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const arch = process.env.TARGET_ARCH ?? process.arch;

function runCompiler(output, args, stdio) {
  const [compiler, ...compilerArgs] = (process.env.CC || 'cc').split(' ');
  const flags = ['-O2', '-Wall', ...(process.env.CFLAGS?.match(/\S+/g) ?? [])];
  mkdirSync('dist', { recursive: true });
  rmSync(output, { force: true });
  return { compiler, ...spawnSync(compiler, [...compilerArgs, ...flags, '-o', output, ...args], { stdio }) };
}

function compile(output, args) {
  const { compiler, status, error } = runCompiler(output, args, 'inherit');
  if (status === 0) return;
  console.error(`munger: building ${output} needs a C compiler; ${compiler} ${error ? 'did not start' : 'failed'}.`);
  process.exit(1);
}

const TARGETS = {
  addon() {
    const sources = readdirSync('src/os/native', { recursive: true }).filter((name) => name.endsWith('.c'));
    const require = createRequire(import.meta.url);
    const headers = require('node-api-headers').include_dir;
    const sqliteHeaders = `${dirname(require.resolve('better-sqlite3/package.json'))}/deps/sqlite3`;
    const flags = ['-shared', '-fPIC', '-fvisibility=hidden', '-I', headers, '-I', sqliteHeaders];
    compile(`dist/syscalls-${arch}.node`, [...flags, ...sources.map((name) => `src/os/native/${name}`)]);
  },
  launcher() {
    const nodeFlags = JSON.parse(readFileSync('src/cli/node-flags.json', 'utf8'));
    const [output, args] = [
      `dist/munger-${arch}`,
      [`-DNODE_FLAGS=${JSON.stringify(nodeFlags).slice(1, -1)}`, 'src/cli/launcher.c'],
    ];
    // A static program starts sooner and needs no glibc, but not every system has a static C library.
    if (runCompiler(output, ['-static', '-s', ...args], 'ignore').status !== 0) compile(output, args);
  },
};

for (const target of process.argv.slice(2)) TARGETS[target]();
