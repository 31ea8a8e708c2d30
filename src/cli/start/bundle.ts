/**
 * The bundle and V8's cached bytecode for it. Both are mapped rather than read, since touching fresh memory is most of what
 * start-up costs. So a part can also be loaded after a `chroot`, or when no descriptor is left.
 */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** Unlike the addon's other calls, these take a path as JavaScript text. */
export interface BundleCalls {
  /** With `mustBeOwn`, only a file that nobody else can have written. */
  map_bytes(path: string, mustBeOwn: number): ArrayBuffer | undefined;
  map_text(path: string): string | undefined;
  node_build_id(): number;
  set_v8_flags(flags: string): void;
}

/** Where each part starts in the source, and where the last ends. Written in by the build. */
declare const PART_BOUNDS: readonly number[];

/** Likewise: a hash of the source. */
declare const BUNDLE_HASH: string;

const SOURCE_FILE = `${__dirname}/cli.js`;
/** It starts with numbers: which build of Node made it, and then the bounds of each part's cache. */
const CACHE_FILE = `${__dirname}/cli.cache`;
const HEAD_SIZE = (1 + PART_BOUNDS.length) * Float64Array.BYTES_PER_ELEMENT;

const cacheFiles = (): typeof import('./cache-files') => require('./cache-files');

export class Bundle {
  private readonly source: string;
  private readonly caches: Uint8Array[] = [];
  private readonly scripts: Script[] = [];

  constructor(private readonly calls: BundleCalls) {
    this.source = calls.map_text(SOURCE_FILE) ?? readFileSync(SOURCE_FILE, 'latin1');
  }

  /** The package's, or where no install script has made one for this Node, the user's own. */
  findCache(): void {
    if (this.useCache(CACHE_FILE)) return;
    const { XDG_CACHE_HOME, HOME } = process.env;
    const folder = `${XDG_CACHE_HOME || `${HOME}/.cache`}/munger`;
    const path = `${folder}/${BUNDLE_HASH}-${this.calls.node_build_id()}`;
    if (/^\/(?!\.cache)/.test(folder) && !this.useCache(path))
      cacheFiles().offerUserCache(path, () => this.compileAll());
  }

  savePackageCache(): void {
    cacheFiles().replaceCache(CACHE_FILE, 0o644, () => this.compileAll());
  }

  private useCache(path: string): boolean {
    const cache = this.calls.map_bytes(path, Number(path !== CACHE_FILE));
    if (!cache || cache.byteLength < HEAD_SIZE) return false;
    const head = new Float64Array(cache, 0, 1 + PART_BOUNDS.length);
    // V8 accepts the cache of a neighbouring release of Node, and then crashes.
    if (head[0] !== this.calls.node_build_id() || head[head.length - 1] !== cache.byteLength) return false;
    for (let at = 2; at < head.length; at++)
      this.caches.push(new Uint8Array(cache, head[at - 1], head[at] - head[at - 1]));
    return true;
  }

  script(part: number): Script {
    return (this.scripts[part] ??= new Script(this.source.slice(PART_BOUNDS[part], PART_BOUNDS[part + 1]), {
      filename: SOURCE_FILE,
      cachedData: this.caches[part],
    }));
  }

  /** Gives a cache that has every function. */
  private compileAll(): Buffer {
    this.calls.set_v8_flags('--no-lazy');
    const scripts = PART_BOUNDS.slice(1).map((_, part) => this.script(part));
    this.calls.set_v8_flags('--lazy');
    const caches = scripts.map((script) => script.createCachedData());
    const bounds = caches.reduce((all, { length }) => [...all, all.at(-1)! + length], [HEAD_SIZE]);
    const head = Float64Array.of(this.calls.node_build_id(), ...bounds);
    return Buffer.concat([Buffer.from(head.buffer), ...caches]);
  }
}
