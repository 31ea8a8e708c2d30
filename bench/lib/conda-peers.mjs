// The peers that come from conda-forge. They are installed among the benchmark's data on first use.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dataPath } from './data.mjs';

const PACKAGES = ['ripgrep', 'sd', 'qsv', 'jaq', 'miller=6.21', 'duckdb-cli'];

function installed(name, command) {
  return (...args) => {
    const path = dataPath(`peers/bin/${command}`);
    const create = ['create', '-y', '-q', '-p', dataPath('peers'), '-c', 'conda-forge', ...PACKAGES];
    if (!existsSync(path)) execFileSync('micromamba', create, { stdio: ['ignore', 2, 2] });
    return { name, role: 'peer', argv: [path, ...args] };
  };
}

export const ripgrep = installed('ripgrep', 'rg');
export const sd = installed('sd', 'sd');
export const qsv = installed('qsv', 'qsv');
export const jaq = installed('jaq', 'jaq');
export const miller = installed('Miller', 'mlr');

/** `format` holds the options of COPY. Without `threads` it takes every core. */
export function duckdb(query, format, threads) {
  const copy = `COPY (${query}) TO '/dev/stdout' (${format}, USE_TMP_FILE false)`;
  return installed('DuckDB', 'duckdb')('-c', threads ? `SET threads = ${threads}; ${copy}` : copy);
}
