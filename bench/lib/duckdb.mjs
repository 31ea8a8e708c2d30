// DuckDB as a peer, on one thread. It is installed among the benchmark's data on first use.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dataPath } from './data.mjs';
import { jobFile } from './programs.mjs';

const PACKAGE = '@duckdb/node-api';

/** `format` holds the options of COPY. */
export function duckdb(query, format) {
  const folder = dataPath('duckdb');
  if (!existsSync(`${folder}/node_modules/${PACKAGE}`))
    execFileSync('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', PACKAGE], {
      stdio: ['ignore', 2, 2],
    });
  const copy = `COPY (${query}) TO '/dev/stdout' (${format}, USE_TMP_FILE false)`;
  return {
    name: 'DuckDB',
    role: 'peer',
    argv: [process.execPath, jobFile('duckdb.cjs'), `${folder}/node_modules/${PACKAGE}`, copy],
  };
}
