/** The `munger` file itself. It stays tiny, and starts the bundle from V8's cached bytecode, which saves parsing it. */
import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type { ByteBuffer } from '../text/bytes';

const filename = `${__dirname}/cli.js`;
const cacheFile = `${__dirname}/cli.cache`;

/** Both files go through one buffer, since touching fresh memory costs more than reading them does. */
let buffer = Buffer.allocUnsafeSlow(0) as ByteBuffer;

function readIntoBuffer(path: string): number {
  const fd = openSync(path, 'r');
  const { size } = fstatSync(fd);
  if (size > buffer.length) buffer = Buffer.allocUnsafeSlow(size) as ByteBuffer;
  for (let done = 0, count = 1; done < size && count > 0; done += count)
    count = readSync(fd, buffer, done, size - done, null);
  closeSync(fd);
  return size;
}

function readCache(): Buffer | undefined {
  try {
    const size = readIntoBuffer(cacheFile);
    return buffer.subarray(0, size);
  } catch {
    return undefined;
  }
}

const size = readIntoBuffer(filename);
const source = buffer.latin1Slice(0, size);
const cachedData = readCache();
const script = new Script(source, { filename, cachedData });
// The build runs a typical program this way, so that the cache holds the functions that such a program needs.
const building = !cachedData && process.env.MUNGER_WRITE_CACHE;
script
  .runInThisContext()(require, __dirname)
  .main(building ? () => writeFileSync(cacheFile, script.createCachedData()) : undefined);
