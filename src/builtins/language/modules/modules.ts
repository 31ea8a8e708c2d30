/** Finds modules, and loads each once. */
import { resolvePath } from '../../../io/file-names';
import { FILE } from '../../../os/constants';
import { Fault } from '../../../os/fault';
import { fileStatus } from '../../../os/filesystem';
import { processCalls } from '../../../os/process';
import type { Interpreter } from '../../../runtime/interpreter';
import type { Source } from '../../../syntax/place';
import { excerpt } from '../../../syntax/printer';
import { readSource } from '../../../syntax/source-file';
import { basename, dirname } from '../../../text/paths';
import { libraryFolder } from './library-folder';
import { PlugIns } from './plug-ins';

/** The real path of a regular file. */
export function realFile(path: string): string | undefined {
  const status = fileStatus(path);
  const real =
    typeof status !== 'number' &&
    status.type === FILE.S_IFREG &&
    resolvePath(path.startsWith('/') ? path : `./${path}`);
  return typeof real === 'string' ? real : undefined;
}

export function realSource({ name, workingFolder }: Source): string | undefined {
  return workingFolder === undefined ? undefined : realFile(name.startsWith('/') ? name : `${workingFolder}/${name}`);
}

/** Code that is in no file looks in the current folder. A bundle has all that it needs, but for what is installed. */
function foldersFor(from: Source | undefined): string[] {
  if (from?.bundled) return [libraryFolder()];
  // An editor's file may not have been saved yet.
  const requiring = from && (realSource(from) ?? (from.workingFolder && from.name.startsWith('/') && from.name));
  const onPath = (processCalls().getenv('MUNGER_PATH') ?? '').split(':').filter((folder) => folder !== '');
  return [requiring ? dirname(requiring) : '.', ...onPath, libraryFolder()];
}

/** The real path of the module that code in `from` means by the name. */
export function findModule(name: string, from: Source | undefined): string {
  const folders = name.startsWith('/') ? [''] : foldersFor(from);
  const files = /\.(munger|cjs)$/.test(name) ? [name] : [`${name}.munger`, `${name}.cjs`];
  for (const folder of folders) {
    const found = files.map((file) => realFile(`${folder}/${file}`)).find((path) => path !== undefined);
    if (found) return found;
  }
  throw new Fault(`no module ${excerpt(name)}: there is no ${files.join(' or ')} in ${folders.join(', ') || '/'}`);
}

export class Modules {
  private readonly loaded = new Set<string>();
  /** Outermost first. */
  private readonly loading: string[] = [];

  constructor(private readonly vm: Interpreter) {}

  require(name: string, from: Source | undefined): void {
    const bundled = from?.bundled?.get(name);
    const path = bundled?.name ?? findModule(name, from);
    if (this.loaded.has(path)) return;
    const depth = this.loading.length;
    const running = depth === 0 && this.vm.place && realSource(this.vm.place.source);
    if (running) this.loading.push(running);
    try {
      const cycle = this.loading.indexOf(path);
      if (cycle >= 0)
        throw new Fault(`a module requires itself: ${[...this.loading.slice(cycle), path].map(basename).join(' -> ')}`);
      this.loading.push(path);
      if (path.endsWith('.cjs')) this.vm.state(PlugIns).load(path, bundled);
      else this.vm.perform(bundled ?? readSource(path));
      this.loaded.add(path);
    } finally {
      this.loading.length = depth;
    }
  }
}
