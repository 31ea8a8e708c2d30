// How tests run Munger. All text is bytes, one latin1 character each.
import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const LIB = join(ROOT, 'dist/lib');
const require = createRequire(import.meta.url);
const interpreters = new Map();

/** The size of a block is fixed when the package is loaded, so each size has its own copy. */
function interpreterClass(blockSize = '') {
  if (!interpreters.has(blockSize)) {
    delete require.cache[require.resolve('../dist/index.js')];
    process.env.MUNGER_BLOCK_SIZE = blockSize;
    interpreters.set(blockSize, require('../dist/index.js').Interpreter);
    delete process.env.MUNGER_BLOCK_SIZE;
  }
  return interpreters.get(blockSize);
}

const base = mkdtempSync(join(tmpdir(), 'munger-test-'));
afterAll(() => rmSync(base, { recursive: true, force: true }));

/** The command, under its usual name. */
export const MUNGER = join(base, 'bin/munger');
mkdirSync(dirname(MUNGER));
symlinkSync(join(ROOT, 'dist/munger'), MUNGER);

export const ENV = {
  PATH: `${dirname(MUNGER)}:${process.env.PATH}`,
  HOME: base,
  LC_ALL: 'C',
  TZ: 'UTC',
  TERM: 'xterm',
  // For scripts/test-sanitized.sh.
  LD_PRELOAD: process.env.LD_PRELOAD,
  ASAN_OPTIONS: process.env.ASAN_OPTIONS,
  LIB,
};

/** The two sets of rules, and what a program starts with to have each. */
export const RULES = [
  ["the manual's", ''],
  ['modern', '(use modern) '],
];

export const bytes = (text) => Buffer.from(text).toString('latin1');

/** A new folder with these files in it. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(base, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, 'latin1');
  }
  return folder;
}

function execute(command, args, { input = '', cwd = scratch(), env = {} } = {}) {
  const options = { input, cwd, env: { ...ENV, ...env }, encoding: 'latin1', maxBuffer: 2 ** 30, timeout: 55_000 };
  const { stdout, stderr, status } = spawnSync(command, args, { ...options, killSignal: 'SIGKILL' });
  return { stdout, stderr, status };
}

export const munger = (args, options?) => execute(MUNGER, args, options);

/** As `munger`, for a test that has to serve it meanwhile. */
export function mungerAsync(args, { cwd = scratch(), env = {} } = {}) {
  const options = { cwd, env: { ...ENV, ...env }, encoding: 'latin1', maxBuffer: 2 ** 30, timeout: 55_000 };
  return new Promise((resolve) => {
    const child = execFile(MUNGER, args, options, (_, stdout, stderr) =>
      resolve({ stdout, stderr, status: child.exitCode }),
    );
    child.stdin.end();
  });
}

/** Runs bash, with `munger` on PATH and $LIB set. */
export const shell = (script, options?) => execute('bash', ['-c', script], options);

/** The embedding API gives text, in which a byte that is not UTF-8 is a lone surrogate. */
const backToBytes = (text) =>
  text.replace(/[^\0-\x7f]/gu, (character) =>
    /[\udc80-\udcff]/u.test(character) ? String.fromCharCode(character.charCodeAt(0) & 0xff) : bytes(character),
  );

/** It has what it needs as locals, since the forms may rebind any global. */
const RUNNER = `(letn ((run load_string) (show print) (wrap list))
  (lambda (text) (letn ((value (run text "text"))) (with_output_string (show (wrap value))))))`;

/** Runs forms in a fresh interpreter in this process and an empty folder: `{ value or error, stdout, stderr }`. */
export function evaluate(forms, { input = '', argv = [], cwd = scratch(), blockSize = undefined } = {}) {
  const output = { stdout: '', stderr: '' };
  const capture = (name) => (text) => (output[name] += backToBytes(text));
  const interpreter = new (interpreterClass(blockSize))({
    input: Buffer.from(input, 'latin1'),
    args: argv,
    stdout: capture('stdout'),
    stderr: capture('stderr'),
  });
  process.chdir(cwd);
  try {
    const run = interpreter.evaluate(RUNNER, 'runner');
    // The arguments start at the script's place, as they do after a script's first (next).
    interpreter.evaluate('(next)');
    return { value: backToBytes(run(forms)).slice(1, -1), ...output };
  } catch (error) {
    return { error: backToBytes(error.message), ...output };
  } finally {
    interpreter.close();
    process.chdir(ROOT);
  }
}

/** As `evaluate`, but in the real command: for forms that fork, signal, recurse deeply or change the process. */
function evaluateInCommand(forms, { input }) {
  const { stdout, stderr, status } = munger(['-e', `(print (list (progn ${forms}\n)))`], { input });
  return status === 0 ? { value: stdout.slice(1, -1) } : { error: stderr.split('\n')[0] || `status ${status}` };
}

/** A row maps forms to what is expected of them, or to `[input, expected]` if they read stdin. */
function testRows(rows, { command = false } = {}, suffix, check) {
  for (const [forms, row] of Object.entries(rows)) {
    const [input, expected] = Array.isArray(row) ? row : ['', row];
    test(forms + suffix, () => check((command ? evaluateInCommand : evaluate)(forms, { input }), bytes(expected)));
  }
}

/** One test for each row: forms, and how the value of the last one prints. */
export function values(rows, options?) {
  testRows(rows, options, '', ({ value, error }, expected) => {
    expect(error === undefined ? value : `error: ${error}`).toBe(expected);
  });
}

/** A name, a position or a single word would be found in many different errors. */
const VAGUE = /^(\S+: )*(\S*|argument \d+( must be)?|must be)$/;

/** One test for each row: forms, and a part of the message that they must fail with, which has to give the cause. */
export function errors(rows, options?) {
  testRows(rows, options, ' fails', ({ value, error }, expected) => {
    if (expected !== error) expect(expected, 'what a row expects must give the cause').not.toMatch(VAGUE);
    expect(error ?? `no error, but ${value}`).toContain(expected);
  });
}
