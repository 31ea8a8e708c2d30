/**
 * The bundle and V8's cached bytecode for it. Both are mapped rather than read, since touching fresh memory is most of what
 * start-up costs. So a part can also be loaded after a `chroot`, or when no descriptor is left.
 */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Unlike the addon's other calls, these take a path as JavaScript text. */
export interface BundleCalls {
  /** With `mustBeOwn`, only a file that nobody else can have written. */
  map_bytes(path: string, mustBeOwn: number): ArrayBuffer | undefined;
  map_text(path: string): string | undefined;
  node_build_id(): number;
}

/** Where each part starts in the source, and where the last ends. Written in by the build. */
declare const PART_BOUNDS: readonly number[];

/** Likewise: a hash of the source. */
declare const BUNDLE_HASH: string;

const SOURCE_FILE = `${__dirname}/cli.js`;
/** It starts with numbers: which build of Node made it, and then the bounds of each part's cache. */
const CACHE_FILE = `${__dirname}/cli.cache`;
const HEAD_SIZE = (1 + PART_BOUNDS.length) * Float64Array.BYTES_PER_ELEMENT;

export class Bundle {
  private readonly source: string;
  private readonly caches: Uint8Array[] = [];
  private readonly scripts: Script[] = [];

  constructor(private readonly calls: BundleCalls) {
    this.source = calls.map_text(SOURCE_FILE) ?? readFileSync(SOURCE_FILE, 'latin1');
  }

  /** False if the package has no cache for this Node. */
  useCache(path = CACHE_FILE): boolean {
    const cache = this.calls.map_bytes(path, Number(path !== CACHE_FILE));
    if (!cache || cache.byteLength < HEAD_SIZE) return false;
    const head = new Float64Array(cache, 0, 1 + PART_BOUNDS.length);
    // V8 accepts the cache of a neighbouring release of Node, and then crashes.
    if (head[0] !== this.calls.node_build_id() || head[head.length - 1] !== cache.byteLength) return false;
    for (let at = 2; at < head.length; at++)
      this.caches.push(new Uint8Array(cache, head[at - 1], head[at] - head[at - 1]));
    return true;
  }

  /** `setLazy` says whether V8 is to leave each function until it is called. */
  useUserCache(setLazy: (isLazy: boolean) => void): void {
    const { XDG_CACHE_HOME, HOME } = process.env;
    const folder = `${XDG_CACHE_HOME || `${HOME}/.cache`}/munger`;
    const name = `${BUNDLE_HASH}-${this.calls.node_build_id()}`;
    if (!/^\/(?!\.cache)/.test(folder) || this.useCache(`${folder}/${name}`)) return;
    const { writeUserCache } = require('./user-cache') as typeof import('./user-cache');
    writeUserCache(folder, name, () => {
      setLazy(false);
      this.allScripts();
      setLazy(true);
      return this.cacheBytes();
    });
  }

  script(part: number): Script {
    return (this.scripts[part] ??= new Script(this.source.slice(PART_BOUNDS[part], PART_BOUNDS[part + 1]), {
      filename: SOURCE_FILE,
      cachedData: this.caches[part],
    }));
  }

  allScripts(): Script[] {
    return PART_BOUNDS.slice(1).map((_, part) => this.script(part));
  }

  /** The new cache has what the old one had, and the functions that have run since. */
  saveCache(): void {
    const bytes = this.cacheBytes();
    // It is mapped, so it must not be overwritten.
    rmSync(CACHE_FILE, { force: true });
    writeFileSync(CACHE_FILE, bytes);
  }

  private cacheBytes(): Buffer {
    const caches = this.allScripts().map((script) => script.createCachedData());
    const bounds = caches.reduce((all, { length }) => [...all, all.at(-1)! + length], [HEAD_SIZE]);
    const head = Float64Array.of(this.calls.node_build_id(), ...bounds);
    return Buffer.concat([Buffer.from(head.buffer), ...caches]);
  }
}
