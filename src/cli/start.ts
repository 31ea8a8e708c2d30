/**
 * The script that the launcher gives to Node. It stays tiny, and starts the bundle from V8's cached bytecode. Both are mapped rather than
 * read, since touching fresh memory is most of what start-up costs.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { loadAddon } from '../os/addon-file';

interface Calls {
  map_bytes(path: string): ArrayBuffer | undefined;
  map_text(path: string): string | undefined;
  node_build_id(): number;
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
// V8 accepts the cache of a neighbouring release of Node, and then crashes. So the file starts with whose it is.
const owner = Float64Array.of(calls.node_build_id());
const cache = calls.map_bytes(asBytes(cacheFile));
const isOurs = cache && cache.byteLength > owner.byteLength && new Float64Array(cache, 0, 1)[0] === owner[0];
const source = calls.map_text(asBytes(filename)) ?? readFileSync(filename, 'latin1');
const script = new Script(source, {
  filename,
  cachedData: isOurs ? new Uint8Array(cache, owner.byteLength) : undefined,
});
// The build runs a typical program this way, so that the cache holds the functions that such a program needs.
const writeCache =
  !cache && process.env.MUNGER_WRITE_CACHE
    ? () => writeFileSync(cacheFile, Buffer.concat([Buffer.from(owner.buffer), script.createCachedData()]))
    : undefined;
script.runInThisContext()(require, __dirname).main(calls, writeCache);
