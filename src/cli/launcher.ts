/** The `munger` file itself. It stays tiny, and starts the bundle from V8's cached bytecode, which saves parsing it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

const cacheFile = `${__dirname}/cli.cache`;

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

const filename = `${__dirname}/cli.js`;
const cachedData = readCache();
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
// The build runs a typical program this way, so that the cache holds the functions that such a program needs.
const building = !cachedData && process.env.MUNGER_WRITE_CACHE;
script
  .runInThisContext()(require, __dirname)
  .main(building ? () => writeFileSync(cacheFile, script.createCachedData()) : undefined);
