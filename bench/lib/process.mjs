// Runs one whole process. Output goes to a real file, because some programs skip work when it is /dev/null.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, createReadStream, mkdirSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dataPath } from './data.mjs';

/** The C locale, no ~/.munger, and none of the variables that slow Node's start-up. */
export const ENVIRONMENT = { PATH: process.env.PATH, HOME: dataPath(''), LC_ALL: 'C' };

const OUTPUT = dataPath(`output.${process.pid}`);
const WORDS = dataPath(`words.${process.pid}`);
const FIGURES = dataPath(`figures.${process.pid}`);
/** Where a job that `writesFiles` puts them. It is empty at the start of each run. */
export const FILES = dataPath(`files.${process.pid}`);

const ONE_WORD_A_LINE = String.raw`tr -s '[:space:]' '\n' < "$0" > "$1" && mv "$1" "$0"`;

const remove = (path) => rmSync(path, { force: true, recursive: true });

process.on('exit', () => [OUTPUT, WORDS, FIGURES, FILES].forEach(remove));

function run([command, ...args], stdout) {
  const result = spawnSync(command, args, { env: ENVIRONMENT, stdio: ['ignore', stdout, 'pipe'] });
  if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) throw new Error(`ended with ${result.signal ?? result.status}\n${result.stderr}`);
}

/** Seconds from start to exit, or those that the process and its children spent on a core. */
export function timeProcess(argv, { inCpuTime = false } = {}) {
  if (inCpuTime) {
    timeProcess(['time', '--format=%U %S', `--output=${FIGURES}`, ...argv]);
    const [user, system] = readFileSync(FIGURES, 'latin1').split(' ');
    return Number(user) + Number(system);
  }
  [OUTPUT, FILES].forEach(remove);
  mkdirSync(FILES);
  const output = openSync(OUTPUT, 'w');
  try {
    const start = performance.now();
    run(argv, output);
    return (performance.now() - start) / 1000;
  } finally {
    closeSync(output);
  }
}

/**
 * The peak resident memory of a run under GNU time, and a hash of its output. The hash ignores the order of lines if
 * `unordered`, and where they break if `byWords`. It covers the name and contents of each file if `writesFiles`.
 */
export async function inspectProcess(argv, { unordered = false, byWords = false, writesFiles = false } = {}) {
  timeProcess(['time', '--format=%M', `--output=${FIGURES}`, ...argv]);
  if (byWords) run(['sh', '-c', ONE_WORD_A_LINE, OUTPUT, WORDS], 'ignore');
  if (unordered) run(['sort', '-o', OUTPUT, OUTPUT], 'ignore');
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(OUTPUT)) hash.update(chunk);
  for (const name of writesFiles ? readdirSync(FILES).sort() : [])
    hash.update(`\0${name}\0`).update(readFileSync(`${FILES}/${name}`));
  return { peakMb: (Number(readFileSync(FIGURES, 'latin1')) * 1024) / 1e6, hash: hash.digest('hex') };
}

function proportionalKb(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'latin1').match(/\d+/g) ?? [];
    const own = Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'latin1'))?.[1] ?? 0);
    return children.reduce((sum, child) => sum + proportionalKb(child), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** The most memory that a process and its forks had together, in samples 20 ms apart. A page that they share counts once. */
export async function peakOfAllMb([command, ...args]) {
  const output = openSync(OUTPUT, 'w');
  const child = spawn(command, args, { env: ENVIRONMENT, stdio: ['ignore', output, 'inherit'] });
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, proportionalKb(child.pid))), 20);
  const [status] = await once(child, 'exit');
  clearInterval(timer);
  closeSync(output);
  if (status !== 0) throw new Error(`ended with ${status}`);
  return (peak * 1024) / 1e6;
}
