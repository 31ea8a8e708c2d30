/**
 * The bundle and V8's cached bytecode for it. Both are mapped rather than read, since touching fresh memory is most of what
 * start-up costs.
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Unlike the addon's other calls, these take a path as JavaScript text. */
export interface BundleCalls {
  map_bytes(path: string): ArrayBuffer | undefined;
  map_text(path: string): string | undefined;
  node_build_id(): number;
}

const SOURCE_FILE = `${__dirname}/cli.js`;
/** It starts with two numbers: which build of Node made it, and the size of the rest. */
const CACHE_FILE = `${__dirname}/cli.cache`;
const HEAD_SIZE = 2 * Float64Array.BYTES_PER_ELEMENT;

function cachedCode(calls: BundleCalls): Uint8Array | undefined {
  const cache = calls.map_bytes(CACHE_FILE);
  if (!cache || cache.byteLength < HEAD_SIZE) return undefined;
  const [buildId, size] = new Float64Array(cache, 0, 2);
  // V8 accepts the cache of a neighbouring release of Node, and then crashes.
  const isOurs = buildId === calls.node_build_id() && size === cache.byteLength - HEAD_SIZE;
  return isOurs ? new Uint8Array(cache, HEAD_SIZE) : undefined;
}

export function loadBundle(calls: BundleCalls): Script {
  const source = calls.map_text(SOURCE_FILE) ?? readFileSync(SOURCE_FILE, 'latin1');
  return new Script(source, { filename: SOURCE_FILE, cachedData: cachedCode(calls) });
}

/** The new cache has what the old one had, and the functions that have run since. */
export function saveCache(calls: BundleCalls, bundle: Script): void {
  const code = bundle.createCachedData();
  const head = Float64Array.of(calls.node_build_id(), code.length);
  // It is mapped, so it must not be overwritten.
  rmSync(CACHE_FILE, { force: true });
  writeFileSync(CACHE_FILE, Buffer.concat([Buffer.from(head.buffer), code]));
}
