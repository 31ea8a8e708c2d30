/**
 * The `munger` file itself. It stays tiny, and starts the bundle from V8's cached bytecode. Both are mapped rather than
 * read, since touching fresh memory is most of what start-up costs.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { loadAddon } from '../os/addon-file';

interface Calls {
  map_bytes(path: string): ArrayBuffer | undefined;
  map_text(path: string): string | undefined;
}

function loadOrExit(): Calls {
  try {
    return loadAddon() as Calls;
  } catch (error) {
    console.error(`munger: ${(error as Error).message}`);
    return process.exit(1);
  }
}

const calls = loadOrExit();
const filename = `${__dirname}/cli.js`;
const cacheFile = `${__dirname}/cli.cache`;
const asBytes = (path: string): string => Buffer.from(path).toString('latin1');
const cache = calls.map_bytes(asBytes(cacheFile));
const source = calls.map_text(asBytes(filename)) ?? readFileSync(filename, 'latin1');
const script = new Script(source, { filename, cachedData: cache && new Uint8Array(cache) });
// The build runs a typical program this way, so that the cache holds the functions that such a program needs.
const writeCache =
  !cache && process.env.MUNGER_WRITE_CACHE ? () => writeFileSync(cacheFile, script.createCachedData()) : undefined;
script.runInThisContext()(require, __dirname).main(calls, writeCache);
