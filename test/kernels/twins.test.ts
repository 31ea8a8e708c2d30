// Builds and runs the C property tests beside this file, which compare the fast kernels with their scalar twins.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { lacks } from '../tools.mjs';

const CROSS_COMPILER = 'aarch64-linux-gnu-gcc';
const CROSS_HEADER = '/usr/aarch64-linux-gnu/include/stdio.h';
const EMULATOR = 'qemu-aarch64';
const FLAGS = ['-O1', '-Wall', '-Werror', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const SOURCES = ['.', '../../src/os/native/kernels']
  .map((path) => fileURLToPath(new URL(path, import.meta.url)))
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.c'));

const output = mkdtempSync(join(tmpdir(), 'munger-kernels-'));
afterAll(() => rmSync(output, { recursive: true, force: true }));

function run(command, ...args) {
  // The leak checker needs ptrace, which the emulator lacks.
  const env = { PATH: process.env.PATH, ASAN_OPTIONS: 'detect_leaks=0' };
  const { stdout, stderr, status, error } = spawnSync(command, args, { env, encoding: 'utf8', timeout: 55_000 });
  expect(status, error?.message ?? stderr).toBe(0);
  return stdout.trim();
}

function build(compiler, name) {
  run(...compiler.split(' '), ...FLAGS, '-o', join(output, name), ...SOURCES);
  return join(output, name);
}

function nativeSets() {
  if (process.arch !== 'x64') return [process.arch === 'arm64' ? 'neon' : 'scalar'];
  const features = readFileSync('/proc/cpuinfo', 'utf8').split(/\s+/);
  return ['avx2', 'bmi1', 'bmi2', 'popcnt'].every((name) => features.includes(name)) ? ['sse2', 'avx2'] : ['sse2'];
}

test("this CPU's kernels agree with their twins, under the sanitizers", () => {
  expect(run(build(process.env.CC || 'cc', 'native')).split('\n')).toEqual(nativeSets());
});

test.runIf(process.arch === 'x64' && !lacks(CROSS_COMPILER, CROSS_HEADER, EMULATOR))(
  'so do the NEON kernels, in an emulator',
  () => {
    const libraries = dirname(run(CROSS_COMPILER, '-print-file-name=ld-linux-aarch64.so.1'));
    expect(run(EMULATOR, '-L', `${libraries}/..`, build(CROSS_COMPILER, 'aarch64'))).toBe('neon');
  },
);
